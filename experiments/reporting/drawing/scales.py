"""Axes with few, round ticks, labelled in full-size type."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, TypeAlias

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from experiments.trials import units
from experiments.trials.axes import Axis
from experiments.trials.measures import Measure
from experiments.trials.units import Unit

FAINT = 0.35
Direction: TypeAlias = Literal["x", "y"]

# The factors from the least value to the greatest at which a scale can become logarithmic.
_WIDE_MEASURE, _WIDE_PARAMETER = 10, 8


def measure_axis(
    ax: Axes, direction: Direction, values: ArrayLike, measure: Measure, room: float = 0.06
) -> None:
    """A cost is on a logarithmic scale, and any other measure is if it spans a wide range."""
    positive = _positive(values)
    if measure.is_cost or (len(positive) and positive.max() >= _WIDE_MEASURE * positive.min()):
        log_axis(ax, direction, values, measure.unit, room=room)
    else:
        floor = 1 if measure.unit is units.RATIO else 0
        linear_axis(ax, direction, np.append(values, floor), measure.unit, room=room)


def varied_axis(
    ax: Axes, axis: Axis, own: ArrayLike, shared: ArrayLike, room: float = 0.06
) -> None:
    """Set and label x, over the sizes that all panels share.

    A range or a parameter has its own scale in each family, so it spans the panel's own values.
    """
    # A bare name is a user's, and the label reads $ as mathematics.
    ax.set_xlabel(axis.label.replace("$", r"\$"))
    if axis.is_parameter:
        _parameter_axis(ax, np.unique(own))
    else:
        size_axis(ax, own, shared if axis.is_size else own, room)


def size_axis(ax: Axes, own: ArrayLike, shared: ArrayLike, room: float = 0.06) -> None:
    """Set x over the `shared` sizes; or, where this panel has just one, around that."""
    if len(sizes := np.unique(own)) > 1:
        log_axis(ax, "x", shared, _size_unit(shared), room=room)
    else:
        log_axis(ax, "x", sizes, units.NUMBER)
        ax.set_xticks(sizes, [units.number(sizes[0])])


def _parameter_axis(ax: Axes, values: np.ndarray) -> None:
    """Take the scale on which the values lie more evenly, and tick them if there is room."""
    positive = _positive(values)
    is_wide = values[0] >= 0 and len(positive) > 1 and positive[-1] >= _WIDE_PARAMETER * positive[0]
    if is_wide and _unevenness(np.log(positive)) <= _unevenness(positive):
        log_axis(ax, "x", values, units.NUMBER)
    else:
        is_whole = bool((values % 1 == 0).all())
        linear_axis(ax, "x", values, units.COUNT if is_whole else units.NUMBER)
    places = ax.transData.transform(np.column_stack([values, np.ones_like(values)]))[:, 0]
    letters = max(len(units.NUMBER.tick(value)) for value in values) + 0.7
    least_gap = 0.6 * letters * rcParams["font.size"] / 72 * ax.figure.dpi
    for stride in (1, 2):
        if (np.diff(places[::stride]) >= least_gap).all() and len(values) >= 3 * stride - 2:
            _set_ticks(ax, "x", values[::stride].tolist(), units.NUMBER.tick)
            return


def _unevenness(values: np.ndarray) -> float:
    gaps = np.diff(values)
    return float(gaps.std() / gaps.mean())


def _positive(values: ArrayLike) -> np.ndarray:
    values = np.asarray(values, float)
    return values[np.isfinite(values) & (values > 0)]


def _size_unit(sizes: ArrayLike) -> Unit:
    """Return powers of two if most of the sizes are near one."""
    sizes = np.asarray(sizes, float)
    if not (sizes >= 1).all() or sizes.max() <= 64:
        return units.NUMBER
    exponents = np.log2(np.unique(sizes))
    near = np.abs(exponents - exponents.round()) < 0.02
    return units.POWERS_OF_TWO if near.mean() > 0.5 else units.NUMBER


def linear_axis(
    ax: Axes, direction: Direction, values: ArrayLike, unit: Unit, *, room: float = 0.06
) -> None:
    """Span `values`, with the share `room` added at the top."""
    values = np.asarray(values, float)
    low, high = np.min(values[np.isfinite(values)]), np.max(values[np.isfinite(values)])
    span = high - low or 0.1 * abs(high) or 1.0
    low, high = low - 0.06 * span, low + (1 + room) * span
    most = _most_ticks(ax, direction, unit)
    locator = MaxNLocator(most - 1, steps=[1, 2, 5, 10], integer=unit.is_whole)
    ticks = [
        float(f"{tick:.12g}") for tick in locator.tick_values(low, high) if low <= tick <= high
    ]
    ax.set(**{f"{direction}lim": (low, high)})
    _set_ticks(ax, direction, ticks, unit.tick)


def log_axis(
    ax: Axes,
    direction: Direction,
    values: ArrayLike,
    unit: Unit,
    *,
    room: float = 0.06,
    least_span: float = 4,
) -> None:
    """Span `values`, with the share `room` added at the top. Zero gets a place below the rest."""
    positive = _positive(values)
    low, high = (positive.min(), positive.max()) if len(positive) else (1.0, 1.0)
    widening = math.sqrt(max(1, least_span * low / high))
    low, high = low / widening, high * widening
    span = high / low
    # Along x, ticks stop with the data: the room beyond is for labels.
    last = high * span ** (min(room, 0.15) if direction == "x" else room)
    low, high = low / span**0.06, high * span**room
    ticks = _round_values(low, last, unit.base, _most_ticks(ax, direction, unit))
    set_scale = ax.set_xscale if direction == "x" else ax.set_yscale
    if (np.asarray(values, float) == 0).any():
        set_scale("symlog", linthresh=low, linscale=math.log10(high / low) / 7)
        low, ticks = -low / 3, [0, *ticks]
    else:
        set_scale("log")
    ax.set(**{f"{direction}lim": (low, high)})
    _set_ticks(ax, direction, ticks, unit.tick)


def _set_ticks(
    ax: Axes, direction: Direction, ticks: Sequence[float], written: Callable[[float], str]
) -> None:
    axis = ax.xaxis if direction == "x" else ax.yaxis
    axis.set_major_locator(FixedLocator(ticks))
    axis.set_major_formatter(FuncFormatter(lambda value, _: written(value) if value else "0"))
    axis.set_minor_locator(NullLocator())
    axis.grid(True, alpha=FAINT)


def _most_ticks(ax: Axes, direction: Direction, unit: Unit) -> int:
    across, up = np.array(ax.bbox.size) / ax.figure.dpi * 8 / rcParams["font.size"]
    if direction == "y":
        return 7 if up > 1.1 else 5 if up > 0.7 else 4
    if across > 1.3:
        return 5
    return 4 if unit is units.POWERS_OF_TWO else 3


def _round_values(low: float, high: float, base: int, most: int) -> list[float]:
    """Return the densest regular choice of at most `most` round values."""
    exponents = range(math.floor(math.log(low, base)), math.ceil(math.log(high, base)) + 1)
    choices = [((1, 2, 5), 1), ((1, 3), 1)] if base == 10 else []
    choices += [((1,), step) for step in range(1, len(exponents) + 1)]
    for digits, step in choices:
        powers = [float(base) ** exponent for exponent in exponents if exponent % step == 0]
        ticks = [digit * power for power in powers for digit in digits]
        ticks = [tick for tick in ticks if low <= tick <= high]
        if len(ticks) <= most:
            break
    return ticks
