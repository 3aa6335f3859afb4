"""Split delimited text into a header and cells, keeping the line that each row came from."""

import csv
import io
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np
import polars as pl

from algorithms.kernels.array_types import Ints
from generators.formats.text.decoding import Source
from generators.formats.text.headers import Column, find_columns
from generators.formats.text.numerals import is_number
from generators.output.wording import quoted, warn

HEADER_LINES = 1000
"""How far down a file its header may be."""

SEPARATORS = ",\t;| "
ROW_NAMES = "row.names"
"""The header that R's row names get, which is R's own word for them."""

_LONGEST_HEADER = 2**16


class Header(NamedTuple):
    cells: list[str]
    separator: str
    line: int
    end: int
    """The byte at which the rows start."""


def find_header(source: Source, columns: Mapping[str, Column]) -> Header:
    """The first line that names every required column; failing that, the best attempt at one."""
    required = {key for key, column in columns.items() if column.required}
    best, best_score, end = Header([], ",", 1, 0), (-1, False, False), 0
    for number, line in enumerate(islice(io.BytesIO(source.data), HEADER_LINES), start=1):
        end += len(line)
        text = line[:_LONGEST_HEADER].decode(errors="replace").strip("\r\n")
        if not text:
            continue
        splits = [(mark, split_line(text.lstrip("#"), mark)) for mark in SEPARATORS]
        for separator, cells in sorted(splits, key=lambda split: split[0] == " "):
            if separator == " " and not _is_aligned(source, end, cells):
                continue
            found = required.intersection(find_columns(cells, columns))
            header = Header(cells, separator, number, end)
            remark = text.startswith("#") and not _is_commented_header(source, header, columns)
            if found == required and not remark and (len(cells) > 1 or len(columns) == 1):
                return header
            score = (0 if remark else len(found), not remark, len(cells) > 1)
            if score > best_score and any(cells):
                best, best_score = header, score
    return best


def with_row_names(source: Source, header: Header) -> Header:
    """R's write.table starts each row with a name, for which its header has no cell."""
    if header.cells[:1] == [""] and source.data.startswith(b'""'):  # as write.csv has it
        return header._replace(cells=[ROW_NAMES, *header.cells[1:]])
    if not _has_row_names(source, header):
        return header
    warn(
        f"{source.name}, line {header.line}: the header has one field fewer than the rows, so the "
        "first field of each row was taken as a row name, as R writes it"
    )
    return header._replace(cells=[ROW_NAMES, *header.cells])


def read_cells(
    source: Source, header: Header, floats: Collection[int]
) -> tuple[pl.DataFrame, Ints]:
    """The rows as columns "0", "1", ... and their lines. Columns `floats` may come back parsed."""
    if _is_regular(source, header):
        for parsed in (floats, ()) if floats else ((),):
            with suppress(pl.exceptions.PolarsError):
                cells = pl.read_csv(
                    source.data,
                    has_header=False,
                    skip_lines=header.line,
                    separator=header.separator,
                    schema={
                        str(place): pl.Float64 if place in parsed else pl.String
                        for place in range(len(header.cells))
                    },
                )
                if len(cells) == _line_count(source.data, header.end):
                    return cells, np.arange(header.line + 1, header.line + 1 + len(cells))
    return _read_row_by_row(source, header)


def split_line(line: str, separator: str) -> list[str]:
    line = line.strip() if separator == " " else line
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _next_line(source: Source, start: int) -> str:
    ahead = source.data[start : start + _LONGEST_HEADER].lstrip(b"\r\n")
    return ahead.partition(b"\n")[0].decode(errors="replace").rstrip("\r")


def _has_row_names(source: Source, header: Header) -> bool:
    width = len(header.cells) + 1
    if len(split_line(_next_line(source, header.end), header.separator)) != width:
        return False
    ahead = source.data[header.end : header.end + _LONGEST_HEADER].decode(errors="replace")
    lines = ahead.split("\n")[: -1 if len(source.data) > header.end + _LONGEST_HEADER else None]
    lines = [line.rstrip("\r") for line in lines if line.strip() and not line.startswith("#")]
    rows = [split_line(line, header.separator) for line in lines]
    if {len(row) for row in rows} != {width} or len({row[0] for row in rows}) < len(rows):
        return False
    # A separator that ends each row gives one more cell too, and so does a decimal comma.
    may_be_commas = header.separator == "," and all(
        not line.startswith('"') and re.search(r"(?:^|,)[-+]?\d++,\d++(?:,|$)", line)
        for line in lines
    )
    return not may_be_commas and any(row[-1].strip() for row in rows)


def _is_aligned(source: Source, end: int, cells: list[str]) -> bool:
    """Spaces separate columns only if the next line bears it out: titles have spaces too."""
    first = _next_line(source, end)
    second = _next_line(source, source.data.find(b"\n", end + len(first)) + 1)
    below = split_line(first, " ")
    # The row for a root may have no number, and R adds a row name to each row.
    has_number = any(is_number(cell) or cell == "NA" for cell in below + split_line(second, " "))
    return len(below) - len(cells) in (0, 1) and has_number


def _is_commented_header(source: Source, header: Header, columns: Mapping[str, Column]) -> bool:
    """numpy and gnuplot put `#` before the header; a remark may merely name the columns."""
    below = _next_line(source, header.end)
    cells = split_line(below, header.separator)
    return (
        not below.startswith("#")
        and len(cells) == len(header.cells)
        and len(find_columns(cells, columns)) < len(find_columns(header.cells, columns))
    )


def _is_regular(source: Source, header: Header) -> bool:
    """Whether every quote opens or closes a whole cell on one line, as polars takes for granted."""
    if header.separator == " ":
        return False
    if source.data.find(b'"', header.end) < 0:
        return True
    mark = re.escape(header.separator).replace("\\\t", "\t")
    cell = rf'(?:"(?:[^"\n]|"")*"|[^"\n{mark}]*)'
    body = pl.Series([source.data[header.end :]]).cast(pl.String)
    return body.str.contains(rf"\A(?:{cell}(?:{mark}|\r?\n))*{cell}\z").item()


def _line_count(data: bytes, start: int) -> int:
    body = np.frombuffer(data, np.uint8)[start:]
    pieces = np.array_split(body, len(body) // 2**18 + 1)
    return sum(int(np.count_nonzero(piece == 10)) for piece in pieces) + (data[-1] != 10)


def _read_row_by_row(source: Source, header: Header) -> tuple[pl.DataFrame, Ints]:
    """Slower than polars, but it takes ragged rows and loose quoting, and names a bad line."""
    text = source.data[header.end :].decode().replace("\r\n", "\n")
    if '"' in text:
        # The csv module skips spaces before an opening quote, but not after a closing one.
        mark = re.escape(header.separator)
        cell = rf'((?:^|{mark}) *"(?>(?:[^"]|"")*)") *(?={mark}|$)'
        text = text if header.separator == " " else re.sub(cell, r"\1", text, flags=re.MULTILINE)
    rows = csv.reader(
        io.StringIO(text), delimiter=header.separator, skipinitialspace=True, strict=True
    )
    width, line = len(header.cells), header.line + 1
    columns: list[list[str]] = [[] for _ in range(width)]
    lines = []
    try:
        for row in rows:
            if any(cell.strip() for cell in row[width:]) and not row[0].startswith("#"):
                raise ValueError(
                    f"{source.name}, line {line}: {len(row)} cells under a header of {width}; "
                    f"the last is {quoted(row[-1])}. Put quotes around a cell that holds "
                    f"{header.separator!r}"
                )
            for column, cell in zip(columns, row + [""] * (width - len(row)), strict=False):
                column.append(cell)
            lines.append(line)
            line = header.line + rows.line_num + 1
    except csv.Error as error:
        raise ValueError(f"{source.name}, line {line}: a quote is out of place ({error})") from None
    cells = {str(place): pl.Series(column, dtype=pl.String) for place, column in enumerate(columns)}
    return pl.DataFrame(cells), np.array(lines, np.int64)
