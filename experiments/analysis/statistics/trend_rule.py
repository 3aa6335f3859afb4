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
from experiments.analysis.statistics.size_curve import FEWEST_SIZES, Curve, Estimate

Verdict = Literal["consistent", "inconclusive", "violated"]
_BEST_TO_WORST: tuple[Verdict, ...] = ("consistent", "inconclusive", "violated")

RISK = 0.05
"""The chance that noise passes a test in any series, shared out among them (Bonferroni)."""
LEAST_SPAN = 4
"""The largest size must be this many times the smallest."""
TURNS_UPWARD = "turns upward or rises steadily at the largest sizes"

_NO_RISE = 0.01
"""An excess below this is rounding."""
_EQUAL_GAINS = 1.03

# Powers of log x to hold a ratio against. A bounded a − b / log x has −1, and a log factor has 1.
_FADING = -1.0
_BARELY_BOUNDED = -0.25
_NEARLY_A_LOG = 2 / 3


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str
    excess: Estimate | None = None

    def badness(self) -> tuple[int, float]:
        """A key whose maximum is the series that decides for all."""
        rank = _BEST_TO_WORST.index(self.verdict)
        if self.excess is None:
            return rank, -np.inf
        return rank, self.excess.low if self.verdict == "violated" else self.excess.high


def judge(series: Iterable[tuple[ArrayLike, ArrayLike]]) -> list[Judgement]:
    """For each series of sizes and positive ratios, whether the ratio stays bounded.

    Growth takes two tests, of a rise and then of its bend. The first shares the risk among all
    series, and the second among those that passed the first. `consistent` needs no such care:
    every series must earn it, so more series only make it harder.
    """
    shapes = [_shape(x, ratio) for x, ratio in series]
    risk = _shared_among(shapes)
    steep = [_steep_windows(shape, risk) if shape else [] for shape in shapes]
    rising = [_rising_windows(shape, risk) if shape else [] for shape in shapes]
    steep_risk, rising_risk = _shared_among(steep), _shared_among(rising)

    def judgement(shape: RatioShape | None, steep: list[int], rising: list[int]) -> Judgement:
        if shape is None:
            needed = f"{FEWEST_SIZES} sizes that span a factor of {LEAST_SPAN}"
            return Judgement("inconclusive", f"too few sizes: it takes {needed}")
        excess = shape.excess(shape.tail)
        if _keeps_growing(shape, steep, steep_risk):
            return Judgement("violated", "rises beyond the margin, and does not level off", excess)
        if _gains_equally(shape) and excess.low > _NO_RISE:
            return Judgement("violated", "gains the same at each doubling: a log factor", excess)
        if _turns_upward(shape, rising, rising_risk):
            return Judgement("inconclusive", TURNS_UPWARD, excess)
        if excess.low > MARGIN:
            return Judgement("inconclusive", "rises beyond the margin, but may level off", excess)
        if excess.high > MARGIN:
            return Judgement("inconclusive", "the interval spans the margin", excess)
        return Judgement("consistent", "stays within the margin", excess)

    return list(map(judgement, shapes, steep, rising))


def tightness(judgements: Iterable[Judgement]) -> str:
    """Whether some series grows as fast as a bound that all of them respect."""
    excesses = [one.excess for one in judgements if one.excess]
    if any(excess.low >= -MARGIN for excess in excesses):
        return "tight"
    return "loose" if all(excess.high < -MARGIN for excess in excesses) else "unclear"


def _shape(x: ArrayLike, ratio: ArrayLike) -> RatioShape | None:
    x, ratio = np.asarray(x, float), np.asarray(ratio, float)
    x, ratio = x[x >= 2], ratio[x >= 2]
    if len(np.unique(x)) < FEWEST_SIZES or x.max() < LEAST_SPAN * x.min():
        return None
    return RatioShape(Curve.through(x, ratio))


def _shared_among(candidates: Sequence[object]) -> float:
    return RISK / max(1, sum(map(bool, candidates)))


def _steep_windows(shape: RatioShape, risk: float) -> list[int]:
    """Those over which the ratio surely rises beyond the margin, and not in a single step."""
    windows = shape.windows[1:] or shape.windows
    return [
        window
        for window in windows
        if shape.span(window) >= LEAST_SPAN
        and shape.gentler_half(window) > MARGIN / 2
        and shape.excess(window, risk / len(windows), exact=shape.keeps_steepening).low > MARGIN
    ]


def _keeps_growing(shape: RatioShape, steep: list[int], risk: float) -> bool:
    """Whether a steep rise is no fading term. The largest sizes have the first word."""
    exact = shape.keeps_steepening or shape.is_short
    for window in shape.windows if steep else ():
        if shape.bend(window, _NEARLY_A_LOG, RISK / len(shape.windows), exact=shape.is_smooth) < 0:
            return False
        # The longest window has the most power, so it gets nearly all of the risk.
        share = risk * (0.8 if window == steep[-1] else 0.1)
        if window in steep and shape.bend(window, _FADING, share, exact=exact) > 0:
            return True
    return False


def _gains_equally(shape: RatioShape) -> bool:
    """The mark of a + b log x in exact counts, however far a dilutes it."""
    gains = shape.gains
    return len(gains) >= FEWEST_SIZES and gains.max() < _EQUAL_GAINS * gains.min()


def _rising_windows(shape: RatioShape, risk: float) -> list[int]:
    """Those in which the ratio surely rises after the first size, which may be on its way down."""
    return [
        window
        for window in shape.windows
        if shape.excess(window - 1, risk / len(shape.windows), exact=shape.is_smooth).low > _NO_RISE
    ]


def _turns_upward(shape: RatioShape, rising: list[int], risk: float) -> bool:
    """Whether a rise, however slight, shows no sign of a limit."""
    for window in shape.windows if rising else ():
        bend = shape.bend(window, _BARELY_BOUNDED, risk / len(rising), exact=shape.is_smooth)
        if bend < 0 or (bend > 0 and window in rising):
            return bend > 0
    return False
