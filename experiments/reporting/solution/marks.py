"""The tree, locations and centers as marks, thinned out where they are a crowd."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from algorithms.kernels.array_types import Floats, Ints
from experiments.reporting import style
from experiments.reporting.solution.layout import Layout

MOST_NAMED_VERTICES = 60
# Beyond this many, marks that fall in one cell of a grid over the plot are drawn once.
_MOST_MARKS = 20_000
_MARK_GRID, _LINE_GRID = 200, 600
REGION: dict[str, Any] = {"color": "#f5df6e", "linewidth": 6, "solid_capstyle": "butt"}


def draw_tree(ax: Axes, layout: Layout) -> None:
    elbows = _thinned(ax, layout.elbows())
    width = float(np.clip(12 / np.sqrt(len(elbows)), 0.25, 0.9))
    crowded = len(layout.x) > _MOST_MARKS
    draw_lines(ax, elbows, color="#999999", linewidth=width, rasterized=crowded, zorder=1)
    if len(layout.x) <= MOST_NAMED_VERTICES:
        ax.plot(layout.x, layout.y, "|", color=style.GREY, markersize=4, zorder=1)


def draw_lines(ax: Axes, corners: Floats, **look: Any) -> None:
    """Draw a line through each row of `corners`, which holds (x, y) pairs."""
    look.setdefault("rasterized", len(corners) > _MOST_MARKS)
    corners = _thinned(ax, corners)
    # Lines with gaps draw many times faster than a collection; Agg takes only so much at once.
    gapped = np.concatenate([corners, np.full((len(corners), 1, 2), np.nan)], axis=1)
    for start in range(0, len(gapped), _MOST_MARKS):
        ax.plot(*gapped[start : start + _MOST_MARKS].reshape(-1, 2).T, **look)


def location_areas(probability: Floats) -> tuple[Floats, list[tuple[float, float]]]:
    """Marker areas in square points, smaller in a crowd; and some (probability, area) for a key."""
    largest = float(probability.max()) or 1.0
    full_area = float(np.clip(2500 / np.sqrt(len(probability)) - 10, 9, 190))
    top = 1.0 if 0.5 < largest <= 1 else float(f"{largest:.1g}")
    samples = [largest] if np.ptp(probability) == 0 else [top / 10, top / 2, top]
    key = [(sample, full_area * sample / largest) for sample in samples]
    return np.maximum(full_area * probability / largest, 1.0), key


def draw_locations(
    ax: Axes, spots: Floats, areas: Floats, colours: np.ndarray, **look: Any
) -> Ints:
    """Draw small locations on top of large ones, and return the indices of those drawn."""
    shown = np.argsort(-areas, kind="stable")
    crowded = len(shown) > _MOST_MARKS
    if crowded:
        shown = shown[_distinct(_cells(ax, spots[shown], _MARK_GRID))]
    look.setdefault("edgecolors", "white")
    look.setdefault("linewidths", np.where(areas[shown] > 20, 0.4, 0).tolist())
    x, y = spots[shown].T
    ax.scatter(x, y, areas[shown], colours[shown], rasterized=crowded, **look)
    return shown


def center_width(count: int) -> float:
    """The width in points of a center's mark, when there are `count` of them."""
    return float(np.clip(60 / np.sqrt(count), 3, 6.5))


def draw_centers(ax: Axes, spots: Floats, colours: np.ndarray, width: float, **look: Any) -> None:
    crowded = len(spots) > _MOST_MARKS
    shown = _distinct(_cells(ax, spots, _MARK_GRID)) if crowded else np.arange(len(spots))
    look |= {"edgecolors": "black", "linewidths": width / 6, "zorder": 3}
    x, y = spots[shown].T
    ax.scatter(x, y, width**2, colours[shown], rasterized=crowded, **look)


def _thinned(ax: Axes, corners: Floats) -> Floats:
    if len(corners) <= _MOST_MARKS:
        return corners
    starts, ends = (_cells(ax, corners[:, corner], _LINE_GRID) for corner in (0, -1))
    return corners[_distinct(starts * _LINE_GRID**2 + ends)]


def _cells(ax: Axes, spots: Floats, grid: int) -> Ints:
    """The number of the cell that each spot falls in."""
    column, row = np.clip(ax.transLimits.transform(spots) * grid, 0, grid - 1).astype(np.int64).T
    return column * grid + row


def _distinct(keys: Ints) -> Ints:
    """Where each key first occurs, in order."""
    return np.sort(np.unique(keys, return_index=True)[1])
