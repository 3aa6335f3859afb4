"""A table as text, before it becomes LaTeX, Markdown or HTML, or is printed."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import polars as pl

from experiments.analysis.claims.verdict_words import mood


class Formula(str):
    """Our own mathematics, such as `M log² M`. Any other cell is plain text."""


class Verdict(str):
    """A verdict that knows whether it is the one that its claim should get."""

    mood: str

    def __new__(cls, verdict: str, must_fail: bool) -> "Verdict":
        cell = super().__new__(cls, verdict)
        cell.mood = mood(verdict, must_fail)
        return cell


class Estimate(Formula):
    """A value with its interval."""

    brief: str
    """For a narrow terminal: the value, and the longer side of the interval."""


class Section(NamedTuple):
    heading: str
    rows: list[list[str]]


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    alignment: str
    """`l` or `r` for each column."""
    sections: list[Section]
    note: str = ""
    optional: tuple[str, ...] = ()
    """The columns that may be left out for width, in the order in which they go."""
    numbers: pl.DataFrame = field(default_factory=pl.DataFrame, compare=False)
    """What it shows, unrounded, for a CSV."""
    subject: str = ""
    """What tells it from others of its kind: an experiment, or a pair of solvers."""
    files: tuple[str, ...] = ()
    """Where its pages were written as LaTeX."""

    @property
    def rows(self) -> list[list[str]]:
        return [row for section in self.sections for row in section.rows]

    def without(self, names: Collection[str]) -> "Table":
        kept = [index for index, name in enumerate(self.header) if name not in names]
        return replace(
            self,
            header=[self.header[index] for index in kept],
            alignment="".join(self.alignment[index] for index in kept),
            sections=[
                Section(heading, [[row[index] for index in kept] for row in rows])
                for heading, rows in self.sections
            ],
            optional=tuple(name for name in self.optional if name not in names),
        )

    def without_blanks(self) -> "Table":
        columns = zip(self.header, *self.rows, strict=True)
        return self.without([name for name, *cells in columns if not any(cells)])

    def pages(self, most_lines: int) -> Iterator["Table"]:
        """Parts of at most `most_lines` rows and headings. Only a section too long is split."""
        page: list[Section] = []
        for heading, rows in self.sections:
            for start in range(0, len(rows) or 1, most_lines - 2):
                piece = Section(heading, rows[start : start + most_lines - 2])
                if sum(len(section.rows) + 2 for section in [*page, piece]) > most_lines:
                    yield replace(self, sections=page)
                    page = []
                page.append(piece)
        yield replace(self, sections=page)


def estimate(
    value: float | None, low: float | None, high: float | None, *, doubtful: bool = False
) -> str:
    """A value with its interval, as in `1.02 [0.99, 1.05]`."""
    if value is None or low is None or high is None:
        return ""
    digits = 2 if max(map(abs, (value, low, high))) < 9.995 else 0
    middle, first, last = (f"{round(end, digits) + 0.0:.{digits}f}" for end in (value, low, high))
    cell = Estimate(f"{middle} [{first}, {last}]".replace("-", "−") + "?" * doubtful)
    cell.brief = f"{middle}±{max(high - value, value - low):.{digits}f}" + "?" * doubtful
    return cell
