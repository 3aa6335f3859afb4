"""The shape of one series of measured / bound: how steeply it rises, and which way it bends.

A *window* is a number of the largest sizes. A *risk* is the chance that noise alone passes a test.
"""

from functools import cached_property

import numpy as np

from algorithms.kernels.array_types import Floats
from experiments.analysis.statistics.size_curve import (
    EACH_SIDE,
    Curve,
    Interval,
    Noise,
    slope_weights,
)

_LEAST_TAIL = 5
_LONG_RUN = 7
"""So many sizes hardly ever line up by chance."""
_ROUNDING = 1e-9


class RatioShape:
    def __init__(self, curve: Curve, bound: Curve) -> None:
        self.curve, self.bound, self.axis = curve, bound, curve.log_log_x
        upper_half = int(np.sum(curve.log_x >= curve.log_x[[0, -1]].mean() - _ROUNDING))
        self.tail = min(len(curve), max(_LEAST_TAIL, upper_half))
        """The window of the larger sizes. The small ones say little about O(·)."""
        doublings = [4 * 2**power for power in range(5) if 6 * 2**power <= len(curve)]
        self.windows = sorted({3, min(4, len(curve)), *doublings, self.tail, len(curve)})
        self._noises: dict[int, list[Noise]] = {}

    def excess(self, window: int, risk: float = EACH_SIDE, *, exact: bool = False) -> Interval:
        """The slope of log ratio along log log x. If `exact`, only the repeats count as noise."""
        weights = slope_weights(self.axis[-window:])
        value = float(weights @ self.curve.log_y[-window:])
        return Interval.around(value, self._radius(weights, risk, exact))

    def bend(self, window: int, power: float, risk: float, *, exact: bool = False) -> int:
        """1 if the ratio surely bends up against (log x)^`power`, -1 if down, and 0 if unsure.

        The curve a + b (log x)^`power` is straight there, whatever a and b are.
        """
        axis, log_y = np.exp(power * self.axis[-window:]), self.curve.log_y[-window:]
        ratio = np.exp(np.maximum(log_y - log_y.max(), -20))
        # Noise is in proportion to the ratio, so the parabola is fitted to relative errors.
        design = np.vander((axis - axis.mean()) / axis.std(), 3) / ratio[:, None]
        weights = np.linalg.pinv(design)[0]
        weights /= np.linalg.norm(weights)
        is_sure = abs(weights.sum()) > self._radius(weights, risk, exact) + _ROUNDING
        return int(np.sign(weights.sum())) if is_sure else 0

    def span(self, window: int) -> float:
        """The largest size over the window's smallest."""
        return float(np.exp(self.curve.log_x[-1] - self.curve.log_x[-window] + _ROUNDING))

    def gentler_half(self, window: int) -> float:
        """The lesser excess of the window's two halves. A single step lifts only one."""
        axis, log_y, half = self.axis[-window:], self.curve.log_y[-window:], (window + 1) // 2
        halves = (slice(half), slice(-half, None))
        return min(float(slope_weights(axis[part]) @ log_y[part]) for part in halves)

    @property
    def gains(self) -> Floats:
        """What the ratio gains for each doubling of x, step by step over a long run of sizes."""
        run = self.curve.largest(max(self.tail, _LONG_RUN))
        return np.diff(np.exp(run.log_y - run.log_y.max())) / np.diff(run.log_x)

    @property
    def is_short(self) -> bool:
        """Whether the sizes are too few to tell a bend from noise, except by their repeats."""
        return len(self.curve) < _LEAST_TAIL

    @cached_property
    def is_smooth(self) -> bool:
        """Whether its second or third differences keep one sign, as those of exact counts do."""
        signs = (self._sign(on, order) for on in (self.axis, self.curve.log_x) for order in (2, 3))
        return self.is_short or any(signs)

    @cached_property
    def keeps_steepening(self) -> bool:
        """Whether each step of a long run is steeper than the one before."""
        return len(self.curve) >= _LONG_RUN and self._sign(self.axis, 2) > 0

    def _sign(self, axis: Floats, order: int) -> int:
        """The sign of the divided differences of this order, if all but a trace of them agree."""
        axis, differences = axis[-_LONG_RUN:], self.curve.log_y[-_LONG_RUN:]
        for step in range(1, order + 1):
            differences = np.diff(differences) / (axis[step:] - axis[:-step])
        agree = abs(differences.sum()) > 0.98 * np.abs(differences).sum()
        return int(np.sign(differences.sum())) if agree else 0

    def _radius(self, weights: Floats, risk: float, exact: bool) -> float:
        near = max(len(weights), self.tail)
        if exact:
            noise = self.curve.largest(near).repeat_noise()
            return noise.radius(weights, risk) if noise else 0.0
        # Small sizes are often the noisier; where they are not, they add degrees of freedom.
        noises = (noise for count in {near, len(self.curve)} for noise in self._noise(count))
        return min(noise.radius(weights, risk) for noise in noises)

    def _noise(self, window: int) -> list[Noise]:
        """Return the noise about a curve in log log x, and that about a curve in log x.

        A power of log x is straight along the first, and a power of x along the second.
        """
        if window not in self._noises:
            part, degree = self.curve.largest(window), 2 if window > 4 else 1
            self._noises[window] = [part.noise(on, degree) for on in (part.log_log_x, part.log_x)]
        return self._noises[window]
