"""A table as text, before it becomes LaTeX, Markdown or HTML, or is printed."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from experiments.analysis.claims.verdict_words import severity
from experiments.bound_text import Bound
from experiments.reporting.labels import Labels


class Formula(str):
    """Our own mathematics, such as `M log² M`. Any other cell is plain text."""

    tex: str

    def __new__(cls, text: str, tex: str) -> Self:
        cell = super().__new__(cls, text)
        cell.tex = tex
        return cell

    @classmethod
    def of(cls, bound: Bound) -> Self:
        return cls(bound.label, bound.tex)


class EstimateCell(Formula):
    """A value with its interval."""

    brief: str
    """For a narrow terminal: the value, and the longer side of the interval."""


class VerdictCell(str):
    """A verdict that knows whether it is the one that its claim should get."""

    severity: str

    def __new__(cls, verdict: str, must_fail: bool) -> Self:
        cell = super().__new__(cls, verdict)
        cell.severity = severity(verdict, must_fail)
        return cell


class Section(NamedTuple):
    heading: str
    rows: list[list[str]]


@dataclass(frozen=True, kw_only=True)
class TextTable:
    title: str
    header: list[str]
    alignment: str
    """`l` or `r` for each column."""
    sections: list[Section]
    note: str = ""
    lone_heading: str = ""
    """The sentence by which the note keeps a heading that is left out, if it says anything."""
    optional: tuple[str, ...] = ()
    """The columns that may be left out for width, in the order in which they go."""
    fitted_columns: tuple[str, ...] = ()
    """Those that an author who wants no fits goes without."""
    has_row_names: bool = False
    """Whether the columns after the first can be spread over several tables."""

    @property
    def rows(self) -> list[list[str]]:
        return [row for section in self.sections for row in section.rows]

    @property
    def headings(self) -> list[str]:
        return [section.heading for section in self.sections]

    def with_columns(self, indices: Sequence[int]) -> Self:
        header = [self.header[index] for index in indices]
        return replace(
            self,
            header=header,
            alignment="".join(self.alignment[index] for index in indices),
            sections=[
                Section(heading, [[row[index] for index in indices] for row in rows])
                for heading, rows in self.sections
            ],
            optional=tuple(name for name in self.optional if name in header),
        )

    def without(self, names: Collection[str]) -> Self:
        return self.with_columns([at for at, name in enumerate(self.header) if name not in names])

    def without_blanks(self) -> Self:
        columns = zip(self.header, *self.rows, strict=True)
        return self.without([name for name, *cells in columns if not any(cells)])

    def for_a_paper(self, labels: Labels) -> Self:
        """Return the table with its headings renamed. A lone one is left out, unless it was."""
        sections = [Section(labels.other(heading), rows) for heading, rows in self.sections]
        if len(sections) > 1 or self.headings[0] in labels.others:
            return replace(self, sections=sections)
        ((heading, rows),) = sections
        note = f"{self.lone_heading.format(heading)} {self.note}".strip()
        return replace(self, sections=[Section("", rows)], note=note)

    def side_by_side(self, fits: Callable[[Self], bool]) -> list[Self]:
        """Return tables that each take as many columns as fit, and repeat the rows' names."""
        if not self.has_row_names:
            return [self]
        groups: list[list[int]] = [[]]
        for index in range(1, len(self.header)):
            if groups[-1] and not fits(self.with_columns([0, *groups[-1], index])):
                groups.append([])
            groups[-1].append(index)
        return [self.with_columns([0, *group]) for group in groups]

    def pages(self, most_lines: int) -> Iterator[Self]:
        """Yield parts of at most `most_lines` rows and headings. Only a long section is split."""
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
    """Return a value with its interval, as in `1.02 [0.99, 1.05]`; or nothing."""
    if value is None or low is None or high is None:
        return ""
    digits = 2 if max(map(abs, (value, low, high))) < 9.995 else 0
    middle, first, last = (f"{round(end, digits) + 0.0:.{digits}f}" for end in (value, low, high))
    doubt = "?" if doubtful else ""
    text = f"{middle} [{first}, {last}]{doubt}".replace("-", "−")
    cell = EstimateCell(text, tex=rf"{middle}\;[{first}, {last}]{doubt}")
    cell.brief = f"{middle}±{max(high - value, value - low):.{digits}f}{doubt}"
    return cell
