"""Named columns that remember the place that each row came from."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from algorithms.kernels.array_types import Flags, Floats, Ints
from generators.formats.text.numerals import is_number
from generators.output.wording import quoted, warn

_LISTED_VALUES = 10


@dataclass(frozen=True)
class Table:
    """`frame` has each column that was found, under its key: text or floats, null if empty."""

    name: str
    frame: pl.DataFrame
    headers: dict[str, str]
    """What the file calls each column."""
    rows: Ints
    row_word: str = "line"
    others: pl.DataFrame = field(default_factory=pl.DataFrame)
    """The columns that nobody asked for, under the file's headers. They can be cast to text."""

    def place(self, row: int) -> str:
        return self.places()(row)

    def places(self) -> Callable[[int], str]:
        """`place`, as a function that does not keep the cells in memory."""
        prefix, rows = f"{self.name}, {self.row_word}", self.rows
        return lambda row: f"{prefix} {rows[row]}"

    def refuse(self, bad: Flags | pl.Series, problem: Callable[[int], str]) -> None:
        """Raise a `ValueError` for the first `bad` row, if any; `problem(row)` gives the cause."""
        if bad.any():
            rows = bad.arg_true().to_numpy() if isinstance(bad, pl.Series) else np.flatnonzero(bad)
            raise ValueError(f"{self.place(rows[0])}: {problem(int(rows[0]))}{_more(len(rows))}")

    def filled(self, key: str) -> pl.Series:
        """A column that may have no empty cell."""
        self.refuse(self.frame[key].is_null(), lambda _: f"{self.headers[key]} is empty")
        return self.frame[key]

    def numbers(self, key: str, default: float | None = None) -> Floats:
        """A column of finite numbers. Without a `default`, an empty cell is an error."""
        column = self.filled(key) if default is None else self.frame[key].fill_null(default)
        values = column.to_numpy()
        self.refuse(~np.isfinite(values), lambda row: f"{self.headers[key]} is {values[row]}")
        return values

    def amounts(self, key: str, default: float | None = None) -> Floats:
        """A column of finite numbers, none of them negative."""
        values = self.numbers(key, default)
        self.refuse(values < 0, lambda row: f"{self.headers[key]} is negative: {values[row]}")
        return values

    def only(self, keep: Flags | pl.Series) -> "Table":
        """The rows to `keep`, which still know their places."""
        keep = pl.Series(keep).fill_null(False)
        others = self.others.filter(keep) if self.others.width else self.others
        rows = self.rows[keep.to_numpy()]
        return replace(self, frame=self.frame.filter(keep), rows=rows, others=others)

    def split(self, labels: Iterable[str]) -> dict[str, "Table"]:
        """The rows of each label, given one label for each row."""
        numbers: dict[str, int] = {}
        group = np.array([numbers.setdefault(label, len(numbers)) for label in labels])
        return {label: self.only(group == number) for label, number in numbers.items()}

    def without(self, unusable: Flags | pl.Series, cause: str) -> "Table":
        """The other rows. A warning names the first that is left out, and the `cause`."""
        rows = pl.Series(unusable).arg_true()
        if rows.is_empty():
            return self
        warn(f"{self.place(rows[0])} is left out: {cause}{_more(len(rows))}")
        return self.only(~pl.Series(unusable).fill_null(False))

    def matching(self, header: str, cells: pl.Series, value: str) -> Flags:
        """Which of these `cells` hold `value`. It is an error if none does."""
        cells = cells.fill_null("")
        is_alike = cells.str.to_lowercase() == value.lower()
        found = is_alike if value.lower() in ("true", "false") else cells == value
        if is_number(value):  # 1000 also finds 1000.0, but 7 and 007 are two names
            numbers = pl.concat([cells, pl.Series([value])]).str.replace(r"\.0*$", "")
            found = numbers.head(-1) == numbers[-1]
        wanted = f"{header} = {quoted(value)}"
        if not found.any():
            values = ", ".join(map(quoted, cells.unique().sort().head(_LISTED_VALUES)))
            raise ValueError(f"{self.name} has no row with {wanted}; its values include {values}")
        if len(missed := (is_alike & ~found).arg_true()):
            warn(
                f"{self.place(missed[0])} is left out: it has {quoted(cells[missed[0]])}, not "
                f"{wanted}{_more(len(missed))}"
            )
        return found.to_numpy()


def _more(count: int) -> str:
    return f" (and {count - 1:,} more like it)" if count > 1 else ""
