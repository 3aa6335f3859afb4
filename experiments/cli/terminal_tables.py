"""The one way in which commands print a table."""

from collections.abc import Collection, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from rich.cells import cell_len
from rich.table import Table as Grid
from rich.text import Text

from experiments.cli.console import results

_NARROWEST_WRAPPED = 12


class Heading(NamedTuple):
    """A line between the rows, which takes no part in the widths of the columns."""

    text: str


Cells: TypeAlias = Sequence[str | Text]


def print_table(
    header: Sequence[str],
    rows: Sequence[Cells | Heading],
    *,
    right_aligned: Collection[str] = (),
    wrapping: str | None = None,
    gap: int = 1,
    may_fold: bool = True,
) -> None:
    """Print a table within the terminal's width. Nothing is cut off.

    `right_aligned` and `wrapping` name columns by their headers. If the table is too wide, the
    `wrapping` column is folded first, and then the widest ones. Without `may_fold`, each row
    keeps to one line, so that its names and numbers can be copied.
    """
    widths = _fitted_widths(header, rows, wrapping) if may_fold else _natural_widths(header, rows)

    def print_cells(lines: Sequence[Cells], style: str = "") -> None:
        grid = Grid.grid()
        if not may_fold:
            grid.width = sum(widths) + gap * (len(widths) - 1)
        for name, width in zip(header, widths, strict=True):
            if grid.columns:  # Not padding, which releases of rich count differently.
                grid.add_column(width=gap)
            is_right = name in right_aligned
            grid.add_column(width=width, overflow="fold", justify="right" if is_right else "left")
        for cells in lines:
            spaced = [part for cell in cells for part in ("", _as_text(cell))]
            grid.add_row(*spaced[1:], style=style)
        results.print(grid)

    print_cells([header], "bold")
    for is_heading, lines in groupby(rows, key=lambda row: isinstance(row, Heading)):
        if is_heading:
            for (text,) in lines:
                results.print(Text(f"── {text}", "bold"))
        else:
            print_cells(list(lines))


def fits_terminal(
    header: Sequence[str], rows: Sequence[Cells | Heading], wrapping: str | None = None
) -> bool:
    """Return whether the table can be printed with no column folded but the `wrapping` one."""
    widths = _natural_widths(header, rows)
    if wrapping is not None:
        index = header.index(wrapping)
        widths[index] = min(widths[index], _NARROWEST_WRAPPED)
    return _excess(widths) <= 0


def _as_text(cell: str | Text) -> Text:
    return cell if isinstance(cell, Text) else Text(cell)


def _natural_widths(header: Sequence[str], rows: Sequence[Cells | Heading]) -> list[int]:
    columns = zip(header, *(row for row in rows if not isinstance(row, Heading)), strict=True)
    return [max(cell_len(str(cell)) for cell in column) for column in columns]


def _excess(widths: list[int]) -> int:
    gaps = len(widths) - 1
    return sum(widths) + gaps - results.width


def _fitted_widths(
    header: Sequence[str], rows: Sequence[Cells | Heading], wrapping: str | None
) -> list[int]:
    widths = _natural_widths(header, rows)
    if wrapping is not None:
        index = header.index(wrapping)
        while _excess(widths) > 0 and widths[index] > _NARROWEST_WRAPPED:
            widths[index] -= 1
    while _excess(widths) > 0 and max(widths) > 1:
        widths[widths.index(max(widths))] -= 1
    return widths
