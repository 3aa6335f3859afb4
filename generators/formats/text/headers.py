"""Find the wanted columns in a table's header, however it is spelled."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from itertools import combinations
from typing import NamedTuple, TypeAlias

from generators.formats.text.numerals import is_number
from generators.output.wording import quoted, warn

_UNIT = re.compile(r"(.*\S)\s*[(\[]([^(\[]*)[)\]]\s*")
_LISTED_HEADERS = 20

Advice: TypeAlias = str | Callable[[list[str]], str]
"""The end of a message about the header; or a function from the keys in question to that."""


class Column(NamedTuple):
    """A column that a reader wants."""

    header: str
    numeric: bool = False
    required: bool = True
    synonyms: tuple[str, ...] = ()
    percentages: bool = False
    """Whether `25%` means 0.25 here."""
    missing: bool = False
    """Whether `NA` and its like stand for an empty cell, in a column of numbers."""
    shared: bool = False
    """Whether one column of the table may serve both as this and as another."""
    beside: tuple[str, tuple[str, ...]] = ("", ())
    """A header, and vague names that mean this column only in a table that has that header."""

    def called(self, header: str | None) -> "Column":
        """The column under the header that the user gave, if any: then it must be there."""
        if not header:
            return self
        return self._replace(header=header.strip(), required=True, synonyms=(), beside=("", ()))


def find_columns(header: Sequence[str], columns: Mapping[str, Column]) -> dict[str, list[int]]:
    """For each column, the places in `header` that fit it best: exactly, loosely, or by synonym."""
    loose = [_folded(cell) for cell in header]
    unitless = [_folded(split_unit(cell)[0]) for cell in header]
    found = {}
    for key, column in columns.items():
        tries = [([cell.strip() for cell in header], {column.header})]
        companion, vague = column.beside
        for spellings in ([column.header], column.synonyms, vague if companion in loose else ()):
            names = set(map(_folded, spellings))
            tries += [(loose, names), (unitless, names)]
        for cells, names in tries:
            if places := [place for place, cell in enumerate(cells) if cell and cell in names]:
                found[key] = places
                break
    return found


def choose_columns(
    header: Sequence[str], columns: Mapping[str, Column], where: str, advice: Advice
) -> dict[str, int]:
    """The one place of each column that is there. A missing or doubled one is an error."""
    found = find_columns(header, columns)
    advise = advice if callable(advice) else lambda _: advice
    missing = [key for key in columns if key not in found]
    if needed := [key for key in missing if columns[key].required]:
        present = [quoted(cell.strip()) for cell in header if cell.strip()]
        if len(present) > _LISTED_HEADERS:
            present[_LISTED_HEADERS:] = ["..."]
        listed = ", ".join(present)
        wanted = " or ".join(quoted(columns[key].header) for key in needed)
        hint = advise(needed)
        if not found and any(map(is_number, header)) and header[0].strip():
            hint = ". This line looks like data, so the table needs a line of headers above it"
        raise ValueError(f"{where}: no column {wanted} among {listed}{hint}")
    for key, places in found.items():
        if len(places) > 1:
            rivals = " and ".join(f"{place + 1} ({quoted(header[place])})" for place in places[:2])
            raise ValueError(f"{where}: columns {rivals} could both be {key}{advise([key])}")
    chosen = {key: places[0] for key, places in found.items()}
    for (key, place), (other, same) in combinations(chosen.items(), 2):
        pair = columns[key], columns[other]
        may_share = all(each.numeric for each in pair) or any(each.shared for each in pair)
        if place == same and not may_share:
            raise ValueError(f"{where}: {quoted(header[place])} cannot be both {key} and {other}")
    unused = [cell for at, cell in enumerate(header) if at not in chosen.values()]
    for key in missing:
        for near in misspellings(columns[key].header, unused):
            ignored = f"column {quoted(near)} is not used as {quoted(columns[key].header)}"
            warn(f"{where}: {ignored}{advise([key])}")
    return chosen


def misspellings(wanted: str, headers: Iterable[str]) -> list[str]:
    """The one of `headers` that is most like `wanted`, if any is near it."""
    written = {_folded(header): header for header in headers}
    return [written[near] for near in get_close_matches(_folded(wanted), written, 1, cutoff=0.75)]


def has_columns(header: Sequence[str], columns: Mapping[str, Column]) -> bool:
    """Whether `header` names every required column."""
    found = find_columns(header, columns)
    return all(key in found for key, column in columns.items() if column.required)


def split_unit(cell: str) -> tuple[str, str]:
    """`length (km)` as `length` and `km`."""
    match = _UNIT.fullmatch(unicodedata.normalize("NFKC", cell[:200]))
    return (match[1], match[2].strip()) if match else (cell, "")


def _folded(cell: str) -> str:
    return re.sub(r"[\s_\-\"#]+", "", unicodedata.normalize("NFKC", cell).casefold())
