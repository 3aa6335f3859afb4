"""The placements of a jplace file, as columns of numbers."""

import math
from collections.abc import Callable
from itertools import chain, compress
from operator import itemgetter
from typing import Any

import numpy as np

from algorithms.kernels.array_types import Flags, Floats
from generators.output.wording import counted, quoted, warn

_NOWHERE = -1
"""The edge number that APPLES gives a query that it could not place."""


class Placements:
    """The rows of every entry's `p`, one after another."""

    def __init__(self, document: dict[str, Any], source: str) -> None:
        self.source = source
        self.fields = member(document, "fields", list, source)
        self.entries = member(document, "placements", list, source)
        lists: list[Any] = [
            entry.get("p") if type(entry) is dict else None for entry in self.entries
        ]
        if set(map(type, lists)) - {list}:
            entry = next(index for index, rows in enumerate(lists) if type(rows) is not list)
            raise ValueError(f'{self.place(entry)}: it has no list "p"')
        self._take(lists)
        width = len(self.fields)
        if set(map(type, self.rows)) != {list} or set(map(len, self.rows)) != {width}:
            self._take(self._nested(lists))
            odd = np.array([type(row) is not list or len(row) != width for row in self.rows])
            self.refuse(odd, lambda _: f'a row of "p" is not a list of {width} values, one a field')
        self.edge_numbers = self.column("edge_num")
        if (is_nowhere := self.edge_numbers == _NOWHERE).any():
            self._leave_out(np.bincount(self.entry, ~is_nowhere, len(lists)) == 0)
        if not self.rows:
            raise ValueError(f"{source} has no placements")

    def _take(self, lists: list[list[Any]]) -> None:
        self.counts = np.fromiter(map(len, lists), np.int64, len(lists))
        self.entry = np.repeat(np.arange(len(lists)), self.counts)
        self.rows = list(chain.from_iterable(lists))

    def _nested(self, lists: list[list[Any]]) -> list[list[Any]]:
        """Some programs write a single row as `p` itself, and no row as `[[]]`."""
        nested = [[] if rows == [[]] else rows for rows in lists]
        flat = [
            entry
            for entry, row in enumerate(nested)
            if len(row) == len(self.fields) and list not in map(type, row)
        ]
        for entry in flat:
            nested[entry] = [nested[entry]]
        if flat:
            warn(
                f'{self.place(flat[0])}: "p" is one row, not a list of rows; read '
                f"{counted(len(flat), 'entry', 'entries')} like this as one placement each"
            )
        return nested

    def _leave_out(self, is_unplaced: Flags) -> None:
        kept = ~is_unplaced[self.entry]
        self.counts[is_unplaced] = 0
        self.entry, self.edge_numbers = self.entry[kept], self.edge_numbers[kept]
        self.rows = list(compress(self.rows, kept))

    def place(self, entry: int) -> str:
        name = first_name(self.entries[entry]) if type(self.entries[entry]) is dict else ""
        place = f"{self.source}, placement {entry + 1}"
        return f"{place} ({quoted(name)})" if name else place

    def refuse(self, bad: Flags, problem: Callable[[int], str]) -> None:
        if bad.any():
            row = int(bad.argmax())
            raise ValueError(f"{self.place(self.entry[row])}: {problem(row)}")

    def column(self, field: str) -> Floats:
        """One field of every row, as finite numbers."""
        if self.fields.count(field) != 1:
            listed = ", ".join(map(quoted, self.fields[:20]))
            raise ValueError(f'{self.source}: "fields" must name {field} once, but has {listed}')
        cells = list(map(itemgetter(self.fields.index(field)), self.rows))
        plain = set(map(type, cells)) <= {int, float}
        values = np.fromiter(cells if plain else map(as_number, cells), np.float64, len(cells))

        def problem(row: int) -> str:
            shown = "null, nan or infinite" if cells[row] is None else quoted(cells[row])
            return f"{field} is {shown}, and must be a finite number"

        self.refuse(~np.isfinite(values), problem)
        return values


def member(document: dict[str, Any], key: str, kind: type, source: str) -> Any:
    if not isinstance(document.get(key), kind):
        wanted = "text" if kind is str else "a list"
        raise ValueError(f'{source} is not a jplace file: it needs "{key}", which is {wanted}')
    return document[key]


def first_name(entry: dict[str, Any]) -> str:
    name = entry.get("n") or entry.get("nm")
    while type(name) is list and name:
        name = name[0]
    return name if type(name) is str else str(name) if type(name) in (int, float) else ""


def as_number(value: object) -> float:
    """A number, also one stored as text; NaN for anything else."""
    try:
        return math.nan if isinstance(value, bool) else float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return math.nan
