"""Fitted power laws and their exponents: beside the curves, or in a legend if they are crowded."""

import math
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
import polars as pl
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from experiments.reporting import figure_text, style
from experiments.reporting.drawing.panels import Grid
from experiments.reporting.drawing.series_styles import SeriesStyle
from experiments.reporting.label_placement import RIGHT_FIRST, Labeller

MOST_BESIDE = 5
_LINE_SPACING = 1.15


class Exponents(NamedTuple):
    place: Literal["nowhere", "beside", "legend", "panel legends"]
    room: float = 0.06
    """What they take to the right of the longest curve, as a share of its width."""
    columns: int = 1


NOWHERE = Exponents("nowhere")


def place_for_exponents(grid: Grid) -> Exponents:
    """Return where the exponents go. The panels must have their y scales."""
    exponents = pl.concat(rows["exponent"] for _, rows in grid.panels)
    # A minus sign is a wide letter.
    letters = 8 if (exponents < 0).any() else 6
    if not any(_is_crowded(ax, rows) for ax, rows in grid.panels):
        return Exponents("beside", _room(letters, grid))
    if len(grid.panels) == 1:
        return Exponents("legend")
    most = max(len(_fitted_curves(rows)) for _, rows in grid.panels)
    columns = math.ceil(most * _line_height(grid.panels[0][0]) / 0.95)
    return Exponents("panel legends", _room(columns * (letters + 3), grid), columns)


def _room(letters: int, grid: Grid) -> float:
    return letters / max(grid.letters - 4 - letters, 12)


def _line_height(ax: Axes) -> float:
    """Return the height of a line of text, as a share of the panel's."""
    return _LINE_SPACING * rcParams["font.size"] / 72 * ax.figure.dpi / ax.bbox.height


def _is_crowded(ax: Axes, rows: pl.DataFrame) -> bool:
    """Return whether there are many curves, or three end within two lines of text."""
    ends = np.array([_end_of(curve) for curve in _fitted_curves(rows)]).reshape(-1, 2)
    low, high = np.log(np.abs(ax.get_ylim()))
    for x in np.unique(ends[:, 0]):
        heights = np.sort(np.log(ends[ends[:, 0] == x, 1])) / (high - low)
        if (heights[2:] - heights[:-2] < 2 * _line_height(ax)).any():
            return True
    return len(ends) > MOST_BESIDE


def _fitted_curves(rows: pl.DataFrame) -> list[pl.DataFrame]:
    return rows.drop_nulls("fit").partition_by("series", maintain_order=True)


def _end_of(curve: pl.DataFrame) -> tuple[float, float]:
    return curve["x"][-1], curve["y"][-1] or curve["fit"][-1]


def _exponent_text(curve: pl.DataFrame) -> str:
    text = f"{round(curve['exponent'][0], 2) + 0.0:.2f}".replace("-", "−")
    return f"{text}?" if _is_doubtful(curve) else text


def _is_doubtful(rows: pl.DataFrame) -> bool:
    return "doubtful" in rows and rows.drop_nulls("fit")["doubtful"].any()


def with_exponents(
    labels: Mapping[str, str], table: pl.DataFrame, exponents: Exponents
) -> dict[str, str]:
    """Return the legend's labels, with the exponents if that is their place."""
    curves = _fitted_curves(table) if exponents.place == "legend" else []
    texts = {curve["series"][0]: _exponent_text(curve) for curve in curves}
    return {
        series: f"{label} [{texts[series]}]" if series in texts else label
        for series, label in labels.items()
    }


def draw_laws(grid: Grid, styles: Mapping[str, SeriesStyle], exponents: Exponents) -> None:
    """Draw the dashed lines, and make pale the marks that they were not fitted through."""
    name = "fit [exponent]" if exponents.place == "legend" else "fit, exponent"
    grid.key[name] = _law_line([], [], style.INK)
    for ax, rows in grid.panels:
        for curve in _fitted_curves(rows):
            colour = styles[curve["series"][0]].colour
            ax.add_artist(_law_line(curve["x"].to_list(), curve["fit"].to_list(), colour))
        unfitted = rows.filter(pl.col("fit").is_null(), pl.col("y").is_not_null())
        for curve in unfitted.partition_by("series", maintain_order=True):
            look = styles[curve["series"][0]]
            ax.add_artist(_pale_marks(curve["x"].to_list(), curve["y"].to_list(), look))
            grid.key["not fitted"] = _pale_marks([], [], SeriesStyle(style.GREY, "o"))
    if any(_is_doubtful(rows) for _, rows in grid.panels):
        grid.key["?: high fixed costs"] = Line2D([], [], ls="")


def _law_line(x: list[float], y: list[float], colour: str) -> Line2D:
    return Line2D(x, y, color=colour, linewidth=0.6, dashes=(4, 2.5), zorder=1.5, gid="law")


def _pale_marks(x: list[float], y: list[float], look: SeriesStyle) -> Line2D:
    red, green, blue = (0.7 + 0.3 * part for part in to_rgb(look.colour))
    faded: dict[str, Any] = {"mfc": (red, green, blue), "mew": 0.4, "gid": "unfitted"}
    return Line2D(x, y, ls="", **look.marks | faded)


def write_exponents(
    grid: Grid, styles: Mapping[str, SeriesStyle], exponents: Exponents, font: str
) -> None:
    """Write those that stand inside the panels, which must have their final size."""
    for ax, rows in grid.panels:
        if exponents.place == "beside":
            _write_beside(ax, rows, styles)
        elif exponents.place == "panel legends" and (curves := _fitted_curves(rows)):
            legend = _panel_legend(ax, curves, styles, exponents.columns)
            figure_text.for_matplotlib(legend, font)
            ax.add_artist(legend).set_in_layout(False)


def _write_beside(ax: Axes, rows: pl.DataFrame, styles: Mapping[str, SeriesStyle]) -> None:
    """Lower curves are labelled first, so that labels which must move keep their order."""
    labeller = Labeller(ax)
    for curve in rows.partition_by("series", maintain_order=True):
        labeller.keep_off_curve(curve.drop_nulls("y").select("x", "y").to_numpy(), 3)
    limits = rows.drop_nulls("limit").select("x", "limit").to_numpy()
    above = np.column_stack([limits[:, 0], np.full(len(limits), ax.get_ylim()[1])])
    labeller.keep_clear(limits, above, 4)
    for curve in sorted(_fitted_curves(rows), key=lambda one: (-one["x"][-1], _end_of(one)[1])):
        end, colour = np.array([_end_of(curve)]), styles[curve["series"][0]].colour
        labeller.write([_exponent_text(curve)], end, always=True, places=RIGHT_FIRST, color=colour)


def _panel_legend(
    ax: Axes, curves: list[pl.DataFrame], styles: Mapping[str, SeriesStyle], columns: int
) -> Legend:
    """Return a legend of marks and exponents, from the highest curve down."""
    curves = sorted(curves, key=lambda curve: -_end_of(curve)[1])
    keys = [Line2D([], [], ls="", **styles[curve["series"][0]].marks) for curve in curves]
    tight: dict[str, Any] = {"borderpad": 0, "borderaxespad": 0, "columnspacing": 0.5}
    tight |= {"handlelength": 0.8, "handletextpad": 0.2, "labelspacing": _LINE_SPACING - 1}
    texts = [_exponent_text(curve) for curve in curves]
    return Legend(ax, keys, texts, loc="center right", ncols=columns, frameon=False, **tight)
