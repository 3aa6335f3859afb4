"""A figure as a grid of panels, one for each value in its table's `panel` column."""

import math
import re
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.transforms import Bbox

from experiments.reporting import figure_text, notation, style, venues
from experiments.reporting.choices import Choices
from experiments.reporting.drawing import legends
from experiments.reporting.labels import Labels
from generators.output.wording import counted

_NARROWEST_PANEL, _NARROWEST_WIDE_PANEL = 21.5, 32  # letters
# Inches, with type of 8 pt.
_LOWEST_PANEL = 0.9
_HIGHEST_ROW = 2.15
_TITLE_LINE = 0.15
_LETTERS_PER_INCH = {venues.SANS: 14, venues.COMPUTER_MODERN: 16, venues.TIMES: 17}


@dataclass(frozen=True)
class Canvas:
    """Where and how a table is drawn."""

    ax: Axes | None = None
    choices: Choices = field(default_factory=Choices)
    labels: Labels = field(default_factory=Labels)

    def styled(self) -> AbstractContextManager[None]:
        return style.styled(self.ax, self.choices.page)


@dataclass
class Grid:
    figure: Figure
    panels: list[tuple[Axes, pl.DataFrame]]
    columns: int
    letters: int
    """How many fit across a panel."""
    key: dict[str, Artist] = field(default_factory=dict)
    """What the one legend shows, by label."""

    def label_y(self, text: str, *, shared: bool) -> None:
        for index, (ax, _) in enumerate(self.panels):
            if index % self.columns == 0:
                ax.set_ylabel(text)
            elif shared:
                ax.tick_params(labelleft=False)

    def drop_repeated_x_labels(self) -> None:
        if len({ax.get_xlabel() for ax, _ in self.panels}) == 1:
            for ax, _ in self.panels[: -self.columns]:
                ax.set_xlabel("")


@contextmanager
def panels(
    table: pl.DataFrame,
    canvas: Canvas,
    *,
    title: Callable[[pl.DataFrame], str] | None = None,
    height: float | None = None,
    lowest_row: float = 1.4,
    wide: bool = False,
) -> Iterator[Grid]:
    """Yield titled panels to draw on, and then add the legend and settle the layout.

    With several panels, the user's `ax` becomes the first and shares its place with the others.
    Unless a width was chosen, one panel is a column wide, or with a `height` of its own, two.
    Fewer `wide` panels stand in a row.
    """
    ax, page = canvas.ax, canvas.choices.page
    parts = table.partition_by("panel", maintain_order=True)
    width, chosen_height = canvas.choices.inches()
    width = width or (page.column if len(parts) == 1 and not height else page.full)
    if ax is not None:
        width = ax.bbox.width / ax.figure.dpi + 0.5
    with canvas.styled():
        density = _LETTERS_PER_INCH[page.font] * style.TYPE_SIZE / rcParams["font.size"]
        narrowest = _NARROWEST_WIDE_PANEL if wide else _NARROWEST_PANEL
        columns = max(1, min(len(parts), 3, int(width * density / narrowest)))
        columns = min(columns, 2) if len(parts) == 4 else columns
        rows = math.ceil(len(parts) / columns)
        letters = max(8, int((width / columns - 0.35) * density))
        titles = [
            wrapped(title(part) if title else canvas.labels.other(part["panel"][0]), letters)
            for part in parts
        ]
        if ax is None:
            row = min(max(0.79 * width / columns, lowest_row), _HIGHEST_ROW)
            row += _TITLE_LINE * max(text.count("\n") for text in titles)
            figure = style.new_figure(width, chosen_height or height or row * rows + 0.25)
            axes = [figure.add_subplot(rows, columns, 1 + index) for index in range(len(parts))]
        else:
            figure, place = style.figure_of(ax), ax.get_subplotspec()
            axes = _divided(ax, rows, columns, len(parts))
        for panel, text in zip(axes, titles, strict=True):
            panel.set_title(text, **style.LITERAL)
            for label in (panel.xaxis.label, panel.yaxis.label):
                label.set_parse_math(True)  # a user may rewrite them
        grid = Grid(figure, list(zip(axes, parts, strict=True)), columns, letters)
        yield grid
        grid.drop_repeated_x_labels()
        if page.font != venues.SANS or canvas.choices.math:
            for panel in axes:
                figure_text.for_matplotlib(panel, page.font)
        if ax is None:
            _finish(grid, canvas.choices, rows)
        else:
            _fit_in(grid, place, rows)
        style.settle(figure)


def wrapped(text: str, letters: int) -> str:
    """Break lines, but never within a formula or an equation such as `M = 256`."""

    def broken(line: str) -> str:
        tied = re.sub(" ([=≤]) ", "\0\\1\0", line)
        if notation.FORMULA in line:
            return line
        return textwrap.fill(tied, letters, break_on_hyphens=False).replace("\0", " ")

    return "\n".join(broken(style.legible(line, 3 * letters)) for line in text.split("\n"))


def _finish(grid: Grid, choices: Choices, rows: int) -> None:
    """The figure grows by its legend, unless its height was chosen."""
    figure, count = grid.figure, counted(len(grid.panels), "panel")
    legend = legends.above_figure(figure, grid.key, choices.page.font) if grid.key else 0
    if choices.height is None:
        figure.set_figheight(round(figure.get_figheight() + legend, 2))
    elif figure.get_figheight() < (least := legend + rows * _LOWEST_PANEL):
        raise ValueError(f"with {count} and a legend, the least height is {25.4 * least + 1:.0f}mm")
    if choices.venue and figure.get_figheight() > 0.95 * choices.page.page_height:
        warnings.warn(f"with {count}, the figure is taller than a page: choose fewer", stacklevel=2)


def _divided(ax: Axes, rows: int, columns: int, count: int) -> list[Axes]:
    if count == 1:
        return [ax]
    place = ax.get_subplotspec()
    if place is None:
        raise ValueError(f"the frame fills {count} panels: filter it, or give a subplot to divide")
    first, *others = _cells(style.figure_of(ax), place, rows, columns)[:count]
    ax.set_subplotspec(first)
    return [ax, *map(ax.figure.add_subplot, others)]


def _fit_in(grid: Grid, place: SubplotSpec | None, rows: int) -> None:
    """In a user's figure. With no layout engine, the panels shrink so that nothing is cut off."""
    figure, axes = grid.figure, [ax for ax, _ in grid.panels]

    def shrink(legend: float) -> None:
        nonlocal place
        if place is None or figure.get_layout_engine():
            return
        inner = Bbox.union([ax.bbox for ax in axes])
        outer = Bbox.union([ax.get_tightbbox(bbox_extra_artists=[]) or inner for ax in axes])
        left, bottom = np.clip((2 - outer.get_points()[0]) / inner.size, 0, 0.45)
        top = min((legend + max(0, outer.y1 + 2 - figure.bbox.y1)) / inner.height, 0.5)
        shares = {
            "width_ratios": [left, 1 - left],
            "height_ratios": [top, 1 - top - bottom, bottom],
        }
        place = place.subgridspec(3, 2, wspace=0, hspace=0, **shares)[1, 1]
        for ax, cell in zip(axes, _cells(figure, place, rows, grid.columns), strict=False):
            ax.set_subplotspec(cell)

    shrink(0)
    if grid.key:
        shrink(legends.above_axes(axes, grid.key))


def _cells(figure: Figure, place: SubplotSpec, rows: int, columns: int) -> list[SubplotSpec]:
    # Without a layout engine, the usual gaps are too small for titles and tick labels.
    gaps: dict = {} if figure.get_layout_engine() else {"hspace": 0.7, "wspace": 0.3}
    cells = place.subgridspec(rows, columns, **gaps)
    return [cells[index] for index in range(rows * columns)]
