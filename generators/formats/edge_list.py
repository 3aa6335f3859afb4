"""Edge lists with no header, as networkx writes them: `a b 9.0`, `a b {'weight': 9.0}` or `a b`."""

import re
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from generators.formats.edge_table import EDGE_COLUMNS, edge_columns
from generators.formats.other_formats import FORMATS_READ
from generators.formats.read_options import ReadOptions
from generators.formats.text.decoding import Source
from generators.formats.text.delimited import SEPARATORS, Header, split_line
from generators.formats.text.headers import Column, find_columns
from generators.formats.text.numerals import is_number
from generators.output.wording import counted, quoted, warn

_FIRST_LINES = 20
_LONGEST_LINE = 2**16
_MOST_ATTRIBUTES = 100
_REMARK = re.compile(r"[ \t]*+[#%]")
_EDGE_AND_REMARK = re.compile(r"(\s*+(?:\S++\s++){2}[\d.][\d.eE+-]*+)\s++#")
_TEXT = r"""'(?>(?:[^'\\]++|\\.)*)'|"(?>(?:[^"\\]++|\\.)*)\""""
# numpy 2 prints a number as `np.float64(9.0)`. A nested value is passed over as a whole.
_ATTRIBUTE = re.compile(
    rf"(?P<key>{_TEXT})\s*+:\s*+(?:np\.\w++\()?(?P<value>{_TEXT}|\{{[^{{}}]*+\}}|[^,(){{}}]*+)"
    rf"""|{_TEXT}|['"].*+"""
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
    # Between other separators than blanks, ` #` may be part of a name.
    if not _share_a_separator([lines[number] for number in filled[:_FIRST_LINES]]):
        lines = [_without_remark(line) if "#" in line else line for line in lines]
    shape = _shape([lines[number][:_LONGEST_LINE] for number in filled[:_FIRST_LINES]], place)
    if shape is None:
        return None
    separator, third = shape
    if named := sorted(options.columns.keys() & {"u", "v", *["length"] * (third != "attributes")}):
        raise ValueError(
            f"{place} is an edge, not a header, so --column {named[0]} has nothing to name. "
            "Without it, the columns are taken as u, v and length"
        )
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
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
    """Other than the blank."""
    return any(all(mark in line for line in lines) for mark in SEPARATORS if mark != " ")


def _without_remark(line: str) -> str:
    match = _EDGE_AND_REMARK.match(line)
    return match[1] if match else line


def _shape(lines: list[str], place: str) -> tuple[str, str] | None:
    """The separator, and what follows the two ends: "length", "attributes" or "nothing"."""
    ends, brace, _ = lines[0].partition("{")
    has_attributes = bool(brace) and lines[0].rstrip().endswith("}")
    first = ends if has_attributes else lines[0]
    splits = {mark: _cells(first, mark) for mark in SEPARATORS}
    for mark, cells in splits.items():
        if has_attributes and len(cells) == 2:
            return mark, "attributes"
        if len(cells) == 3 and is_number(cells[2]):
            return mark, "length"
    for mark, cells in splits.items():
        below = [_cells(line, mark) for line in lines[1:]]
        if any(len(row) != len(cells) for row in below) or find_columns(cells, EDGE_COLUMNS):
            continue
        # Unlike a header, the first edge of a tree has an end that is a number, or that recurs.
        is_edge = any(is_number(cell) or any(cell in row for row in below) for cell in cells[:2])
        if len(cells) == 2 and is_edge:
            return mark, "nothing"
        if len(cells) > 3 and is_edge and all(cells):
            raise ValueError(
                f"{place}: there is no header, and {len(cells)} columns do not tell which is the "
                "length. Add a line of headers that has u, v and length. "
                f"If this is no table: {FORMATS_READ}"
            )
    return None


def _cells(line: str, separator: str) -> list[str]:
    line = line.replace("\t", " ") if separator == " " else line
    return [cell.strip() for cell in split_line(line.rstrip(separator + " "), separator)]


def _spread(
    lines: list[str], separator: str, options: ReadOptions, place: str
) -> tuple[list[str], list[str], str]:
    """The lines with a cell for each attribute, the attributes' names, and that of the length."""
    parts = [line.partition("{") for line in lines]
    rows = [_attributes(text) for _, _, text in parts]
    titles = list(dict.fromkeys(key for row in rows for key in row if key not in ("u", "v")))
    if len(titles) > _MOST_ATTRIBUTES:
        raise ValueError(f"{place}: the edges have more than {_MOST_ATTRIBUTES} attributes")
    wanted = [options.columns["length"]] if "length" in options.columns else ["length", "weight"]
    length = next((key for key in wanted if key in titles), None)
    if length is None:
        if "length" in options.columns or any(map(is_number, chain(*map(dict.values, rows)))):
            raise ValueError(
                f"{place}: no attribute {' or '.join(map(quoted, wanted))} among "
                f"{', '.join(map(quoted, titles)) or 'none'}. Name it with --column length=NAME"
            )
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


def _attributes(text: str) -> dict[str, str]:
    """A dictionary as Python prints it, with each value as the text of a quoted cell."""
    pairs = (match.groups() for match in _ATTRIBUTE.finditer(text) if match["key"])
    return {key[1:-1]: value.strip().strip("'\"").replace('"', '""') for key, value in pairs}
