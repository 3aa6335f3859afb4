"""Whether a curve bends so much that no one exponent describes it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from experiments.analysis.statistics.size_curve import Curve, slope_weights

_MOST_TURN = 0.25
_WORST_MISS = math.log(1.15)
_STANDARD_ERRORS = 2


class Bend(NamedTuple):
    """The slopes, on logarithmic axes, over the smaller half of the sizes and over the larger."""

    first_slope: float
    last_slope: float


def bend_of(x: ArrayLike, y: ArrayLike) -> Bend | None:
    """Return the bend in measurements at three or more sizes, or None if a power law fits them.

    They bend if the slopes of the two halves differ by more than 0.25, and the best power law
    misses some size by more than 15% and by more than its repeats explain.
    """
    curve = Curve.through(x, y)
    half = len(curve) // 2 + 1
    bend = Bend(_slope(curve, slice(half)), _slope(curve, slice(-half, None)))
    strays = curve.log_y - _slope(curve, slice(None)) * curve.log_x
    misses = np.abs(strays - strays.mean())
    noise = curve.repeat_noise()
    explained = _STANDARD_ERRORS * np.sqrt(noise.variance) if noise else 0.0
    is_missed = (misses > np.maximum(_WORST_MISS, explained)).any()
    return bend if is_missed and abs(bend.last_slope - bend.first_slope) > _MOST_TURN else None


def _slope(curve: Curve, sizes: slice) -> float:
    return float(slope_weights(curve.log_x[sizes]) @ curve.log_y[sizes])
