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
    """Return the rows at whose size `x` fixed costs are small, and a warning if those are too few.

    With a warning come the three largest sizes, or no rows if fixed costs are most of the time even
    there. If M is fixed, its cost is part of the law and no overhead, so all rows come back.
    """
    shares = pl.Series(fixed_shares(series["x"], series[seconds]))
    small = series.filter(shares <= SMALL_SHARE)
    if small["x"].n_unique() >= min(FEWEST_SIZES, series["x"].n_unique()):
        return small, None
    if series["varies"][0] != "M":
        return series, None
    is_kept = series["x"].rank("dense", descending=True) <= FEWEST_SIZES
    kept_shares = shares.filter(is_kept).to_numpy()
    if kept_shares.min() > 0.5:
        return series.clear(), "fixed costs are most of the time at every size: run larger ones"
    warning = f"fixed costs are up to {kept_shares.max():.0%} of the time at the largest sizes"
    return series.filter(is_kept), warning
