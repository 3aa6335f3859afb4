"""The sizes at which a time is no longer mostly the cost of getting started."""

import numpy as np
import polars as pl

from algorithms.kernels.array_types import Floats
from experiments.analysis.statistics.size_curve import FEWEST_SIZES, Curve

SMALL_SHARE = 0.1

_POWERS = np.linspace(0.5, 4, 176)


def fixed_shares(x: pl.Series | Floats, seconds: pl.Series | Floats) -> Floats:
    """For each measurement, the share of a in the a + b x^p that best fits them all."""
    curve = Curve.through(x, seconds)
    if len(curve) < FEWEST_SIZES:
        return np.zeros(len(x))
    growth = np.exp(np.outer(_POWERS, curve.log_x - curve.log_x[-1]))
    terms = np.stack([np.ones_like(growth), growth], axis=2)
    # Each row is divided by its time, so that errors are relative.
    terms /= np.exp(curve.log_y - curve.log_y[-1])[:, None]
    factors = np.maximum(np.linalg.pinv(terms).sum(axis=2), 0)
    best = np.argmin(((np.einsum("psf,pf->ps", terms, factors) - 1) ** 2).sum(axis=1))
    fixed, growing = factors[best]
    return fixed / (fixed + growing * (np.asarray(x) / np.exp(curve.log_x[-1])) ** _POWERS[best])


def past_fixed_costs(series: pl.DataFrame, seconds: str) -> tuple[pl.DataFrame, str | None]:
    """The rows of the sizes `x` at which fixed costs are small, and a note if those are too few.

    Then the three largest sizes stand in, or none if fixed costs are most of the time at the
    largest. Where M is fixed, its cost is no overhead but part of the law, and all rows stand.
    """
    shares = pl.Series(fixed_shares(series["x"], series[seconds]))
    small = series.filter(shares <= SMALL_SHARE)
    if small["x"].n_unique() >= min(FEWEST_SIZES, series["x"].n_unique()):
        return small, None
    if series["varies"][0] != "M":
        return series, None
    is_kept = series["x"].rank("dense", descending=True) <= FEWEST_SIZES
    least, most = np.sort(shares.filter(is_kept))[[0, -1]]
    if least > 0.5:
        return series.clear(), "fixed costs are most of the time at every size: run larger ones"
    return series.filter(
        is_kept
    ), f"fixed costs are up to {most:.0%} of the time at the largest sizes"
