"""A colour and a marker for each series. The marker alone tells them apart in grey."""

import hashlib
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from matplotlib import colormaps
from matplotlib.colors import to_hex, to_rgb

from experiments.reporting import style


class SeriesStyle(NamedTuple):
    colour: str
    marker: str

    @property
    def marks(self) -> dict[str, Any]:
        """As the keywords of a matplotlib line."""
        size = _MARKER_SIZES.get(self.marker, 3.6)
        return {"color": self.colour, "marker": self.marker, "ms": size, "mew": 0.4}


_BUILT_IN = {
    "paper": SeriesStyle("#D55E00", "s"),
    "sweep": SeriesStyle("#0072B2", "o"),
    "naive": SeriesStyle("#333333", "^"),
    "path": SeriesStyle("#009E73", "D"),
    "kariv-hakimi": SeriesStyle("#CC79A7", "v"),
    "milp": SeriesStyle("#E69F00", "p"),
}
# Green, purple and olive are far from the usual rivals: paper, sweep and naive.
_FIRST_COLOURS = ("#117733", "#AA4499", "#999933")
_MORE_COLOURS = (
    *("#882255", "#44AA99", "#332288", "#56B4E9", "#CC6677", "#999999"),
    *(look.colour for look in _BUILT_IN.values()),
)
_FIRST_MARKERS = ("<", ">", "*", "d", "P", "X")
_MARKERS = ("o", "s", "^", "*", "v", "P", "D", "X", "<", ">", "d", "p", "h")
# Thin shapes look smaller than they are.
_MARKER_SIZES = {"*": 6.2, "P": 4.8, "X": 4.8, **dict.fromkeys("^v<>dp", 4.2)}
# Each scale darkens throughout, so that it keeps its order in grey.
_ONLY_SCALE = ("viridis", 0.8, 0.0)
_SEVERAL_SCALES = [(name, 0.4, 0.95) for name in ("Purples", "Greens", "Oranges", "Blues", "Greys")]


def series_styles(table: pl.DataFrame) -> dict[str, SeriesStyle]:
    """Return the style of each `series` of a figure, in the order of its legend.

    Series that share an `entry` are the values of a parameter, or the settings of a family. They
    get an ordered scale of colours.
    """
    table = table.sort("order", maintain_order=True) if "order" in table else table
    entries = dict(
        zip(table["series"], table["entry" if "entry" in table else "series"], strict=True)
    )
    of_entry: dict[str, list[str]] = {}
    for series, entry in entries.items():
        of_entry.setdefault(entry, []).append(series)
    grids = [values for values in of_entry.values() if len(values) > 1]
    alone = solver_styles(entry for entry, values in of_entry.items() if len(values) == 1)
    styles = {series: alone[entry] for series, entry in entries.items() if entry in alone}
    for index, values in enumerate(grids):
        scales = [_ONLY_SCALE] if len(grids) == 1 else _SEVERAL_SCALES
        name, first, last = scales[index % len(scales)]
        colours = colormaps[name](np.linspace(first, last, len(values)))
        for series, colour in zip(values, colours, strict=True):
            styles[series] = SeriesStyle(to_hex(colour), _least_used(_MARKERS, styles.values()))
    return {series: styles[series] for series in entries}


def solver_styles(names: Iterable[str]) -> dict[str, SeriesStyle]:
    """A plug-in's style follows from its name, and changes only if another here has taken it."""
    names = sorted(set(names))
    styles = {name: _BUILT_IN[name] for name in names if name in _BUILT_IN}
    if "" in names:
        styles[""] = _BUILT_IN["sweep"]
    for name in names:
        if name not in styles:
            digest = hashlib.sha256(name.encode()).digest()
            markers = (*_starting_at(_FIRST_MARKERS, digest[1]), *_MARKERS)
            colour = _free_colour(digest[0], [look.colour for look in styles.values()])
            styles[name] = SeriesStyle(colour, _least_used(markers, styles.values()))
    return styles


def plain_styles(names: Iterable[str]) -> dict[str, SeriesStyle]:
    """Return styles for curves that are not solvers, in order of appearance."""
    styles: dict[str, SeriesStyle] = {}
    for index, name in enumerate(dict.fromkeys(names)):
        colour = style.COLOURS[index % len(style.COLOURS)]
        styles[name] = SeriesStyle(colour, _least_used(_MARKERS, styles.values()))
    return styles


def _starting_at(options: tuple[str, ...], wish: int) -> tuple[str, ...]:
    first = wish % len(options)
    return options[first:] + options[:first]


def _free_colour(wish: int, taken: list[str]) -> str:
    """Return one of the first colours; or when those are taken, the farthest from any that is."""
    for colour in _starting_at(_FIRST_COLOURS, wish):
        if colour not in taken:
            return colour

    def clearance(colour: str) -> tuple[int, float]:
        return -taken.count(colour), min(math.dist(to_rgb(colour), to_rgb(one)) for one in taken)

    return max(_MORE_COLOURS, key=clearance)


def _least_used(markers: Sequence[str], styles: Iterable[SeriesStyle]) -> str:
    return min(markers, key=[look.marker for look in styles].count)
