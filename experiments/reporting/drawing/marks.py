"""Curves of medians with bands over seeds, and a mark for every trial that failed."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Transform, offset_copy

from experiments.reporting import notation, style
from experiments.reporting.drawing.panels import Grid
from experiments.reporting.drawing.series_styles import SeriesStyle
from experiments.reporting.labels import Labels


class _EdgeMark(NamedTuple):
    marker: str
    size: float
    label: str


_EDGE_MARKS = {
    "timeout": _EdgeMark("x", 5, "timed out"),
    "out_of_memory": _EdgeMark("+", 7, "out of memory"),
    "crashed": _EdgeMark("1", 7, "crashed"),
    "wrong": _EdgeMark("2", 7, "wrong answer"),
    "infinite": _EdgeMark("|", 7, "infinite on some seed"),
}
_DODGE = 5  # points between the marks of solvers that fail at one size
_ARROW = np.array([(0, 0), (0, 1), (-0.2, 0.7), (0, 1), (0.2, 0.7)])
_STROKES = [Path.MOVETO, Path.LINETO, Path.MOVETO, Path.LINETO, Path.LINETO]
_UP, _DOWN = Path(_ARROW, _STROKES), Path(-_ARROW, _STROKES)
_RING_WITH_ARROW = Path.make_compound_path(
    Path.circle((0, -0.6), 0.4), Path(_ARROW * 1.2 - (0, 0.2), _STROKES)
)


def drawn_values(table: pl.DataFrame) -> np.ndarray:
    """Return all that the y axis must span."""
    return table.select("low", "high", "y", "limit").to_numpy().astype(float).ravel()


def add_to_key(grid: Grid, styles: Mapping[str, SeriesStyle], labels: Mapping[str, str]) -> None:
    for name in filter(None, styles):
        label = labels.get(name) or style.legible(name)
        while label in grid.key:  # two long names may shorten to one
            label += " "
        grid.key[label] = Line2D([], [], **styles[name].marks)


def series_labels(table: pl.DataFrame, labels: Labels) -> dict[str, str]:
    """Return each `series` as the legend shows it: a solver with its marks, or a setting."""
    shown = {}
    for rows in table.partition_by("series", maintain_order=True):
        name = rows["series"][0]
        if "entry" in rows and not rows["entry"][0]:
            shown[name] = style.legible(labels.other(name))
        else:
            shown[name] = notation.marked(style.legible(labels.solver(name)), rows)
    return shown


def draw_series(
    grid: Grid, styles: Mapping[str, SeriesStyle], stopped_by: str | None, *, away_from: float = 0
) -> None:
    """Draw a curve for each `series`, and its failures.

    Trials that were `stopped_by` the measure's limit are drawn hollow at that limit, with an arrow
    towards their true value, which lies further `away_from` the given one.
    """
    for ax, rows in grid.panels:
        for curve in rows.partition_by("series", maintain_order=True):
            draw_curve(ax, curve, styles[curve["series"][0]])
        if stopped_by:
            is_at_limit = (pl.col(stopped_by) > 0) & pl.col("limit").is_not_null()
            _mark_limits(grid, ax, rows.filter(is_at_limit), styles, stopped_by, away_from)
            rows = rows.with_columns(
                pl.when(is_at_limit).then(0).otherwise(stopped_by).alias(stopped_by)
            )
        mark_failures(grid, ax, rows, styles)


def _mark_limits(
    grid: Grid,
    ax: Axes,
    stopped: pl.DataFrame,
    styles: Mapping[str, SeriesStyle],
    failure: str,
    away_from: float,
) -> None:
    rows = stopped.to_dicts()
    for row, shift in zip(rows, _shifts(rows), strict=True):
        look, arrow = styles[row["series"]], _UP if row["limit"] > away_from else _DOWN
        place = offset_copy(ax.transData, grid.figure, x=shift, units="points")
        _mark(ax, row["x"], row["limit"], place, look.colour, marker=arrow, ms=19, mew=0.8)
        hollow = {"marker": look.marker, "ms": 4.6, "mew": 0.9, "mfc": "white", "gid": failure}
        _mark(ax, row["x"], row["limit"], place, look.colour, **hollow)
        grid.key[f"{_EDGE_MARKS[failure].label} here"] = Line2D(
            [], [], ls="", marker=_RING_WITH_ARROW, ms=9, mew=0.8, color=style.INK, mfc="none"
        )


def draw_curve(ax: Axes, curve: pl.DataFrame, look: SeriesStyle) -> None:
    values = curve.select("x", "y", "low", "high").to_numpy().astype(float)
    x, y, low, high = np.where(np.isfinite(values), values, np.nan).T
    if np.isfinite(low).sum() > 1:
        ax.fill_between(x, low, high, color=look.colour, alpha=0.22, linewidth=0)
    else:
        ax.vlines(x, low, high, color=look.colour, alpha=0.3, linewidth=5)
    ax.plot(x, y, gid=curve["series"][0], **look.marks)


def mark_failures(
    grid: Grid, ax: Axes, rows: pl.DataFrame, styles: Mapping[str, SeriesStyle]
) -> None:
    """Put on the panel's top edge whatever has no value on its axis."""
    if "high" in rows:
        rows = rows.with_columns(infinite=pl.col("high").is_infinite().cast(pl.Int64))
    found: list[dict[str, Any]] = [
        row | {"cause": cause}
        for cause in _EDGE_MARKS
        if cause in rows
        for row in rows.filter(pl.col(cause) > 0).to_dicts()
    ]
    for row, shift in zip(found, _shifts(found), strict=True):
        marker, size, label = _EDGE_MARKS[row["cause"]]
        shape: dict[str, Any] = {"marker": marker, "ms": size, "mew": 1.1}
        place = offset_copy(ax.get_xaxis_transform(), grid.figure, x=shift, y=-3, units="points")
        _mark(ax, row["x"], 1, place, styles[row["series"]].colour, gid=row["cause"], **shape)
        grid.key[label] = Line2D([], [], ls="", color=style.INK, **shape)


def _shifts(rows: list[dict[str, Any]]) -> list[float]:
    """Return how far to move each mark sideways, in points, so that those at one x all show."""
    totals = Counter(row["x"] for row in rows)
    seen: Counter[float] = Counter()
    shifts = []
    for row in rows:
        shifts.append(_DODGE * (seen[row["x"]] - (totals[row["x"]] - 1) / 2))
        seen[row["x"]] += 1
    return shifts


def _mark(ax: Axes, x: float, y: float, place: Transform, colour: str, **shape: Any) -> None:
    mark = Line2D([x], [y], color=colour, **{"mfc": "none", **shape})
    ax.add_artist(mark).set(transform=place, zorder=4, clip_on=False, in_layout=False)
