"""Measurements by size in log space, and their noise: what every interval here stands on."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, fdtrc, stdtrit

from algorithms.kernels.array_types import Floats

CONFIDENCE = 0.95
EACH_SIDE = (1 - CONFIDENCE) / 2
FEWEST_SIZES = 3
"""Two sizes fit any power exactly, and leave nothing to estimate its error from."""

_DRAWS, _SCALES = 2000, 250
_MOST_SIZES = 128
_DIGITS = 10
_FULL_TRUST = 0.1
"""The p-value down to which the repeats are taken to explain the residuals in full."""


class Interval(NamedTuple):
    """An estimated value, and the ends of its confidence interval."""

    value: float
    low: float
    high: float

    @classmethod
    def around(cls, value: float, radius: float) -> Self:
        """Return value ± radius, rounded so that an exact law's interval holds its exact value."""
        ends = value, value - radius, value + radius
        return cls(*(round(float(end), _DIGITS) + 0.0 for end in ends))


class Noise(NamedTuple):
    """The variance of the mean at each size, as estimated with so many degrees of freedom."""

    variance: Floats
    freedom: float

    def radius(self, weights: Floats, risk: float = EACH_SIDE) -> float:
        """Student's bound on the error in a weighted sum over the largest sizes.

        The error passes it in one given direction with probability `risk`.
        """
        deviation = np.sqrt(weights**2 @ self.variance[-len(weights) :])
        return float(-stdtrit(self.freedom, risk) * deviation)

    def draws(self) -> Floats:
        """Errors that the means may have, one draw a row, the same on every call."""
        normal = np.random.default_rng(0).normal(size=(_DRAWS, len(self.variance)))
        # Quantiles, not random draws, so that they move smoothly with the degrees of freedom.
        chi_squares = chdtri(self.freedom, (np.arange(_SCALES) + 0.5) / _SCALES)
        scales = np.resize(np.sqrt(self.freedom / chi_squares), _DRAWS)
        return normal * scales[:, None] * np.sqrt(self.variance)


def log_factor(x: ArrayLike) -> Floats:
    """The log x of a bound: base 2, and at least 1."""
    return np.log2(np.maximum(x, 2.0))


def slope_weights(axis: Floats) -> Floats:
    """The weights whose sum over some values is their least-squares slope along `axis`."""
    centered = axis - axis.mean()
    return centered / (centered @ centered)


@dataclass(frozen=True)
class Curve:
    """The mean of log y at each size, smallest first. Each size counts once, however repeated."""

    log_x: Floats
    log_y: Floats
    repeats: Floats
    scatter: Floats
    """For each size, the sum of the squared distances of its repeats from their mean."""

    @classmethod
    def through(cls, x: ArrayLike, y: ArrayLike) -> Self:
        """Return the curve of positive `y` at positive sizes `x`. Very many sizes are binned."""
        log_x, log_y = np.log(np.asarray(x, float)), np.log(np.asarray(y, float))
        order = np.lexsort((log_y, log_x))
        log_x, log_y = log_x[order], log_y[order]
        _, starts = np.unique(log_x, return_index=True)
        detrended = log_y
        if len(starts) > _MOST_SIZES:
            edges = np.linspace(log_x[0], log_x[-1], _MOST_SIZES, endpoint=False)
            ranks = np.linspace(0, len(starts) - 1, FEWEST_SIZES).astype(int)
            starts = np.union1d(np.searchsorted(log_x, edges), starts[ranks])
            detrended = log_y - slope_weights(log_x) @ log_y * log_x
        repeats = np.diff(starts, append=len(log_x))

        def means(values: Floats) -> Floats:
            return np.add.reduceat(values, starts) / repeats

        strays = detrended - np.repeat(means(detrended), repeats)
        return cls(means(log_x), means(log_y), 1.0 * repeats, np.add.reduceat(strays**2, starts))

    def __len__(self) -> int:
        return len(self.log_x)

    @cached_property
    def log_log_x(self) -> Floats:
        """The axis along which each log factor adds 1 to the slope."""
        return np.log(log_factor(np.exp(self.log_x)))

    def over(self, log_divisor: Floats) -> "Curve":
        return Curve(self.log_x, self.log_y - log_divisor, self.repeats, self.scatter)

    def largest(self, count: int) -> "Curve":
        last = slice(-count, None)
        return Curve(self.log_x[last], self.log_y[last], self.repeats[last], self.scatter[last])

    def repeat_noise(self) -> Noise | None:
        """The noise that the repeats show, if there are any."""
        freedom = float((self.repeats - 1).sum())
        return Noise(self.scatter.sum() / freedom / self.repeats, freedom) if freedom else None

    def noise(self, axis: Floats, degree: int) -> Noise:
        """The noise in the repeats, pooled with the residuals from a polynomial along `axis`.

        Sizes may stray further than their repeats explain, as exact counts do. So the repeats
        lose weight with the p-value of that F test: gradually, lest an interval jump.
        """
        design = np.vander(axis - axis.mean(), degree + 1)
        residuals = self.log_y - design @ np.linalg.lstsq(design, self.log_y)[0]
        freedom = len(self) - degree - 1
        stray = float(residuals @ residuals) / freedom
        repeats = self.repeat_noise()
        if repeats is None or not (explained := repeats.variance.mean()):
            return Noise(np.full(len(self), stray), freedom)
        trust = min(1, fdtrc(freedom, repeats.freedom, stray / explained) / _FULL_TRUST)
        pooled = freedom + trust * repeats.freedom
        variance = (freedom * stray + (pooled - freedom) * explained) / pooled
        return Noise(variance * (1 - trust + trust * repeats.variance / explained), pooled)

    def bent_noise(self) -> Noise:
        """The noise about a curve that may bend along log x, if there are sizes enough to tell."""
        return self.noise(self.log_x, degree=2 if len(self) > 4 else 1)

    def level(self, sizes: slice = slice(None)) -> Interval | None:
        """The mean of `log_y` over these sizes; None for a single measurement."""
        noise = self.repeat_noise() or (self.noise(self.log_x, 0) if len(self) > 1 else None)
        if noise is None:
            return None
        weights = np.zeros(len(self))
        weights[sizes] = 1 / len(weights[sizes])
        return Interval.around(float(weights @ self.log_y), noise.radius(weights))
