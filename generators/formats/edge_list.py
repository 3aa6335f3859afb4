"""Edge lists with no header, as networkx writes them: `a b 9.0`, `a b {'weight': 9.0}` or `a b`."""

import re
import shlex
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from generators.formats.edge_attributes import (
    USUAL_LENGTHS,
    length_in_a_table,
    parse_attributes,
    rival_length,
)
from generators.formats.edge_table import EDGE_COLUMNS, edge_columns
from generators.formats.other_formats import FORMATS_READ
from generators.formats.read_options import ReadOptions
from generators.formats.text.decoding import Source
from generators.formats.text.delimited import SEPARATORS, Header, split_line
from generators.formats.text.headers import Column, find_columns
from generators.formats.text.numerals import is_number
from generators.formats.tuple_nodes import with_tuples_quoted
from generators.output.wording import counted, quoted, warn

_FIRST_LINES = 20
_LONGEST_LINE = 2**16
_MOST_ATTRIBUTES = 100
_REMARK = re.compile(r"[ \t]*+[#%]")
_EDGE_AND_REMARK = re.compile(r"(\s*+(?:\S++\s++){2}[\d.][\d.eE+-]*+)\s++#")
_QUOTED_CELL = re.compile(r'(?<![^,;|\s])"(?>(?:[^"]++|"")*)"')
SPACES_IN_NAMES = (
    "A name with a space cannot be told from two names. Separate the columns with tabs or commas, "
    "as networkx does with delimiter=','"
)


class EdgeTable(NamedTuple):
    """What `read_table` needs. Every edge keeps its line."""

    source: Source
    header: Header
    columns: dict[str, Column]


def as_edge_table(source: Source, best_header: Header, options: ReadOptions) -> EdgeTable | None:
    """`None` unless the first line is an edge. `best_header` is the line most like a header."""
    lines = source.data.decode().replace("\r\n", "\n").split("\n")
    remarks = [number for number, line in enumerate(lines) if _REMARK.match(line)]
    for number in remarks:
        lines[number] = ""
    filled = [number for number, line in enumerate(lines) if line.strip(SEPARATORS)]
    if not filled or len(lines[filled[0]]) > _LONGEST_LINE:
        return None
    first = filled[0]
    is_words = not any(is_number(cell) or "{" in cell for cell in best_header.cells)
    is_header = is_words and len(find_columns(best_header.cells, EDGE_COLUMNS)) > 1
    if is_header and best_header.line > first + 1:
        return None  # a title stands above a header that lacks one column
    place = f"{source.name}, line {first + 1}"
    lines = [with_tuples_quoted(line) if "(" in line else line for line in lines]
    # Between other separators than blanks, ` #` may be part of a name.
    if not _share_a_separator([lines[number] for number in filled[:_FIRST_LINES]]):
        lines = [_without_remark(line) if "#" in line else line for line in lines]
    shape = _shape([lines[number][:_LONGEST_LINE] for number in filled[:_FIRST_LINES]], place)
    if shape is None:
        return None
    separator, third = shape
    nameless = {"u", "v"} if third == "attributes" else {"u", "v", "length"}
    if named := sorted(options.columns.keys() & nameless):
        raise ValueError(
            f"{place} is an edge, not a header, so --column {named[0]} has nothing to name. "
            "Without it, the columns are taken as u, v and length"
        )
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
        _refuse_spaced_names(lines, third, source.name)
    length, titles = "length", ["length"]
    if third == "attributes":
        lines, titles, length = _spread(lines, separator, options, place)
    elif third == "nothing":
        warn(f"{place}: there is no header and no length, so each line is an edge of length 1")
        lines = [line and f"{line.rstrip(separator)}{separator}1" for line in lines]
    else:
        warn(f"{place}: there is no header, so the columns were taken as u, v, length")
    if inner := [number for number in remarks if number > first]:
        remarked = counted(len(inner), "line")
        warn(f"{source.name}, line {inner[0] + 1}: left out {remarked} starting with '#' or '%'")
    header = Header(["u", "v", *titles], separator, line=first, end=first)
    data = "\n" * first + "\n".join(lines[first:])
    columns = edge_columns(ReadOptions(columns={"length": length}))
    return EdgeTable(replace(source, data=data.encode()), header, columns)


def _share_a_separator(lines: list[str]) -> bool:
    """Whether every line has one separator, other than the blank, outside quotes."""
    bare = [_outside_quotes(line) for line in lines]
    return any(all(mark in line for line in bare) for mark in SEPARATORS if mark != " ")


def _outside_quotes(line: str) -> str:
    return _QUOTED_CELL.sub("", line)


def _without_remark(line: str) -> str:
    match = _EDGE_AND_REMARK.match(line)
    return match[1] if match else line


def _shape(lines: list[str], place: str) -> tuple[str, str] | None:
    """The separator, and what follows the two ends: "length", "attributes" or "nothing"."""
    ends, brace, _ = lines[0].partition("{")
    has_attributes = bool(brace) and lines[0].rstrip().endswith("}")
    first = ends if has_attributes else lines[0]
    marks = [mark for mark in SEPARATORS if mark == " " or mark in _outside_quotes(first)]
    splits = {mark: _cells(first, mark) for mark in marks}
    for mark, cells in splits.items():
        if has_attributes and len(cells) == 2:
            return mark, "attributes"
        if len(cells) == 3 and is_number(cells[2]):
            return mark, "length"
    if has_attributes and len(splits[" "]) > 2:
        return " ", "attributes"  # to be refused for the spaces in its names
    for mark, cells in splits.items():
        below = [_cells(line, mark) for line in lines[1:]]
        if any(len(row) != len(cells) for row in below) or find_columns(cells, EDGE_COLUMNS):
            continue
        # Unlike a header, the first edge of a tree has an end that is a number, or that recurs.
        is_edge = any(is_number(cell) or any(cell in row for row in below) for cell in cells[:2])
        if len(cells) == 2 and is_edge:
            return mark, "nothing"
        if len(cells) > 3 and is_edge and all(cells):
            hint = f"If this is no table: {FORMATS_READ}"
            if mark == " " and not is_number(cells[2]):
                hint = f"{SPACES_IN_NAMES}. {hint}"
            raise ValueError(
                f"{place}: there is no header, and {len(cells)} columns do not tell which is the "
                f"length. Add a line of headers that has u, v and length. {hint}"
            )
    rows = [_cells(line, " ") for line in lines]
    if not _share_a_separator(lines) and all(len(row) > 2 and is_number(row[-1]) for row in rows):
        return " ", "length"  # likewise
    return None


def _refuse_spaced_names(lines: list[str], third: str, source: str) -> None:
    """In a list that is separated by spaces, a line with too many cells has a space in a name."""
    most = 3 if third == "length" else 2
    for number, line in enumerate(lines, start=1):
        ends = line.partition("{")[0] if third == "attributes" else line
        if len(ends.split()) > most and len(cells := _cells(ends, " ")) > most:
            raise ValueError(
                f"{source}, line {number}: {len(cells)} cells in {quoted(ends.strip())}, "
                f"not {most}. {SPACES_IN_NAMES}"
            )


def _cells(line: str, separator: str) -> list[str]:
    line = line.replace("\t", " ") if separator == " " else line
    return [cell.strip() for cell in split_line(line.rstrip(separator + " "), separator)]


def _spread(
    lines: list[str], separator: str, options: ReadOptions, place: str
) -> tuple[list[str], list[str], str]:
    """The lines with a cell for each attribute, the attributes' names, and that of the length."""
    parts = [line.partition("{") for line in lines]
    rows = [parse_attributes(text) for _, _, text in parts]
    titles = list(dict.fromkeys(key for row in rows for key in row if key not in ("u", "v")))
    if len(titles) > _MOST_ATTRIBUTES:
        raise ValueError(f"{place}: the edges have more than {_MOST_ATTRIBUTES} attributes")
    length = _length_attribute(titles, rows, options.columns.get("length"), place)
    if length is None:
        warn(f"{place}: the edges have no 'length' or 'weight', so each was taken as 1")
        length, titles = "length", ["length", *titles]
        rows = [row | {length: "1"} for row in rows]
    spread = [
        ends.rstrip(separator + " ") + "".join(f'{separator}"{row.get(key, "")}"' for key in titles)
        if ends.strip()
        else ""
        for (ends, _, _), row in zip(parts, rows, strict=True)
    ]
    return spread, titles, length


def _length_attribute(
    titles: list[str], rows: list[dict[str, str]], named: str | None, place: str
) -> str | None:
    """The attribute that is the length; `None` if no attribute is a number."""
    wanted = [named] if named else USUAL_LENGTHS
    length = next((key for key in wanted if key in titles), None)
    if length and not named and (rival := rival_length(titles)):
        warn(
            f"{place}: the lengths are the attribute {quoted(length)}, and {quoted(rival)} is not "
            f"used. To use it, add --column {shlex.quote(f'length={rival}')}"
        )
    if length or not (named or any(map(is_number, chain(*map(dict.values, rows))))):
        return length
    if not named and (length := length_in_a_table(titles)):
        return length
    raise ValueError(
        f"{place}: no attribute {' or '.join(map(quoted, wanted))} among "
        f"{', '.join(map(quoted, titles)) or 'none'}. Name it with --column length=NAME"
    )
