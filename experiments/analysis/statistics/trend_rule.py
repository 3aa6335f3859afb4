"""The rule that turns series of measured / bound into verdicts.

Its statistic is the *excess*: the e for which the ratio grows like log^e x over the larger sizes.
A tight bound has excess 0, and a bound that is one log factor too small has excess 1.

The constants are set on synthetic series alone: `tests/benchmarks/test_calibration.py`.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from experiments.analysis.statistics.laws import MARGIN
from experiments.analysis.statistics.ratio_shape import RatioShape
from experiments.analysis.statistics.size_curve import EACH_SIDE, FEWEST_SIZES, Curve, Interval
from experiments.analysis.statistics.steps import may_fake_growth, may_hide_growth

Verdict = Literal["consistent", "inconclusive", "violated"]
_BEST_TO_WORST: tuple[Verdict, ...] = ("consistent", "inconclusive", "violated")

RISK = 0.05
"""The chance that noise passes a test in any series, shared out among them (Bonferroni)."""
LEAST_SPAN = 4
"""The largest size must be this many times the smallest."""
TURNS_UPWARD = "turns upward or rises steadily at the largest sizes"
RISES_LIKE_STEPS = "rises, but a count that moves in steps could rise so"
MORE_SIZES, WIDER_SPAN = "more sizes", "a wider span of sizes"

_NO_RISE = 0.01
"""An excess below this is rounding."""
_EQUAL_GAINS = 1.03

# Powers of log x to hold a ratio against. A bounded a − b / log x has −1, and a log factor has 1.
_FADING = -1.0
_BARELY_BOUNDED = -0.25
_NEARLY_A_LOG = 2 / 3


class Series(NamedTuple):
    """Positive measurements, each with its size and the value of its bound."""

    x: ArrayLike
    measured: ArrayLike
    bound: ArrayLike


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str
    excess: Interval | None = None

    @property
    def rank(self) -> int:
        """The worse the verdict, the higher."""
        return _BEST_TO_WORST.index(self.verdict)

    def badness(self) -> tuple[int, float]:
        """Return a key for `max` that picks the worst verdict, and among equals the steepest."""
        if self.excess is None:
            return self.rank, -np.inf
        return self.rank, self.excess.low if self.verdict == "violated" else self.excess.high


def undecided(cause: str, remedy: str, excess: Interval | None = None) -> Judgement:
    """Return `inconclusive`, with its cause and what would decide it in one sentence."""
    return Judgement("inconclusive", f"{cause}; {remedy} would decide it", excess)


def judge(series: Iterable[Series]) -> list[Judgement]:
    """Return for each series whether its ratio of measured / bound stays bounded.

    Growth takes two tests, of a rise and then of its bend. The first shares the risk among all
    series, and the second among those that passed the first. `consistent` needs no such care:
    every series must earn it, so more series only make it harder.
    """
    series = list(series)
    shapes = [_shape(one) for one in series]
    risk = _shared_among(shapes)
    steep = [_steep_windows(shape, risk) if shape else [] for shape in shapes]
    rising = [_rising_windows(shape, risk) if shape else [] for shape in shapes]
    steep_risk, rising_risk = _shared_among(steep), _shared_among(rising)

    def judgement(shape: RatioShape, steep: list[int], rising: list[int]) -> Judgement:
        excess = shape.excess(shape.tail)
        if window := _growing_window(shape, steep, steep_risk):
            if excess.low <= MARGIN:  # The reason must stand beside the slope that it speaks of.
                excess = _steepness(shape, window, EACH_SIDE)
            return Judgement("violated", "rises beyond the margin, and does not level off", excess)
        if _gains_equally(shape) and excess.low > _NO_RISE:
            return Judgement("violated", "gains the same at each doubling: a log factor", excess)
        if _turns_upward(shape, rising, rising_risk):
            return undecided(TURNS_UPWARD, WIDER_SPAN, excess)
        if excess.low > MARGIN:
            return undecided("rises beyond the margin, but may level off", WIDER_SPAN, excess)
        if excess.high > MARGIN:
            return undecided("the interval spans the margin", _way_to_narrow(shape), excess)
        return Judgement("consistent", "stays within the margin", excess)

    return [
        _unless_steps(shape, judgement(shape, *windows)) if shape else _too_short(one)
        for one, shape, *windows in zip(series, shapes, steep, rising, strict=True)
    ]


def tightness(judgements: Iterable[Judgement]) -> str:
    """Return `tight` if some series grows as fast as the bound, and `loose` if surely none does."""
    excesses = [one.excess for one in judgements if one.excess]
    if any(excess.low >= -MARGIN for excess in excesses):
        return "tight"
    return "loose" if all(excess.high < -MARGIN for excess in excesses) else "unclear"


def _shape(series: Series) -> RatioShape | None:
    x, measured, bound = (np.asarray(values, float) for values in series)
    x, measured, bound = x[x >= 2], measured[x >= 2], bound[x >= 2]
    if len(np.unique(x)) < FEWEST_SIZES or x.max() < LEAST_SPAN * x.min():
        return None
    return RatioShape(Curve.through(x, measured / bound), Curve.through(x, bound))


def _too_short(series: Series) -> Judgement:
    sizes = np.unique(series.x)
    if np.sum(sizes >= 2) >= FEWEST_SIZES:
        return undecided(f"the sizes span less than a factor of {LEAST_SPAN}", WIDER_SPAN)
    return undecided("too few sizes", f"four or more that span a factor of {LEAST_SPAN}")


def _unless_steps(shape: RatioShape, found: Judgement) -> Judgement:
    """Withdraw a firm verdict that a count which moves in steps could have got by mistake."""
    parts = [
        (shape.curve.largest(window), shape.bound.largest(window))
        for window in {shape.tail, len(shape.curve)}
    ]
    if found.verdict == "violated" and any(may_fake_growth(*part) for part in parts):
        return undecided(RISES_LIKE_STEPS, MORE_SIZES, found.excess)
    if found.verdict == "consistent" and any(may_hide_growth(*part) for part in parts):
        return undecided("steps in the count could hide a log factor", MORE_SIZES, found.excess)
    return found


def _way_to_narrow(shape: RatioShape) -> str:
    """Return what would narrow the interval of the excess: seeds do, if they are its cause."""
    if shape.curve.repeat_noise() is None:
        return "more seeds or sizes"
    whole, of_seeds = (shape.excess(shape.tail, exact=exact) for exact in (False, True))
    if of_seeds.high - of_seeds.low >= (whole.high - whole.low) / 2:
        return "more seeds"
    return MORE_SIZES


def _shared_among(candidates: Sequence[object]) -> float:
    return RISK / max(1, sum(map(bool, candidates)))


def _steepness(shape: RatioShape, window: int, risk: float) -> Interval:
    """Return a window's excess. If the ratio keeps steepening, its bend is not noise."""
    return shape.excess(window, risk, exact=shape.keeps_steepening)


def _steep_windows(shape: RatioShape, risk: float) -> list[int]:
    """Return the windows in which the ratio surely rises beyond the margin, and not in one step."""
    windows = shape.windows[1:] or shape.windows
    each_risk = min(risk / len(windows), EACH_SIDE)
    return [
        window
        for window in windows
        if shape.span(window) >= LEAST_SPAN
        and shape.gentler_half(window) > MARGIN / 2
        and _steepness(shape, window, each_risk).low > MARGIN
    ]


def _growing_window(shape: RatioShape, steep: list[int], risk: float) -> int | None:
    """Return the first `steep` window whose rise is surely no lower-order term that fades.

    Windows are tried from the shortest up, and one that levels off ends the search: what happens
    at the largest sizes overrules what happens before.
    """
    if not steep:
        return None
    exact = shape.keeps_steepening or shape.is_short
    for window in shape.windows:
        if shape.bend(window, _NEARLY_A_LOG, RISK / len(shape.windows), exact=shape.is_smooth) < 0:
            return None
        # The longest window has the most power, so it gets nearly all of the risk.
        share = risk * (0.8 if window == steep[-1] else 0.1)
        if window in steep and shape.bend(window, _FADING, share, exact=exact) > 0:
            return window
    return None


def _gains_equally(shape: RatioShape) -> bool:
    """Return whether each doubling adds the same, as in a + b log x however large a is."""
    gains = shape.gains
    return len(gains) >= FEWEST_SIZES and gains.max() < _EQUAL_GAINS * gains.min()


def _rising_windows(shape: RatioShape, risk: float) -> list[int]:
    """Return the windows in which the ratio surely rises. The first size may still be falling."""
    return [
        window
        for window in shape.windows
        if shape.excess(window - 1, risk / len(shape.windows), exact=shape.is_smooth).low > _NO_RISE
    ]


def _turns_upward(shape: RatioShape, rising: list[int], risk: float) -> bool:
    """Return whether a rise, however slight, shows no sign of a limit."""
    if not rising:
        return False
    for window in shape.windows:
        bend = shape.bend(window, _BARELY_BOUNDED, risk / len(rising), exact=shape.is_smooth)
        if bend < 0:
            return False
        if bend > 0 and window in rising:
            return True
    return False
