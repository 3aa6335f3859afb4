"""Where one solver overtakes another, for each family and share n/M."""

from itertools import combinations
from typing import Any

import numpy as np
import polars as pl

from algorithms.kernels.array_types import Floats
from algorithms.solvers import SOLVERS
from experiments.analysis.series import groups, is_ok
from experiments.analysis.statistics.size_curve import CONFIDENCE, Curve

_USUAL = ("paper", "naive")
_LINE = ("family", "host", "n_over_M")
_PAIR = ("experiment", "setting", "family", "host", "M", "n", "vertices", "covering_range", "seed")
_COLUMNS = {
    **dict.fromkeys(("family", "host", "measure"), pl.String),
    "n_over_M": pl.Float64,
    "outcome": pl.String,
    **dict.fromkeys(("M", "M_low", "M_high", "n", "smallest", "largest"), pl.Int64),
    **dict.fromkeys(("solver", "rival"), pl.String),
}


def crossovers(trials: pl.DataFrame, pair: tuple[str, str] | None = None) -> pl.DataFrame:
    """The M from which `solver` stays cheaper than `rival`, interpolated and never extrapolated.

    `outcome` is `crosses`, or words such as `paper throughout` and `naive overtakes`. An end of
    the interval is null where it lies outside the measured sizes.
    """
    rows = []
    for solver, rival in [pair] if pair else _rivalries(trials):
        found = _rows(trials, solver, rival)
        if not pair and (solver, rival) != _USUAL:
            found = max(found, _rows(trials, rival, solver), key=_crossings)
        rows += found
    return pl.DataFrame(rows, schema=_COLUMNS)


def _rivalries(trials: pl.DataFrame) -> list[tuple[str, str]]:
    """Every two solvers. But where `paper` and `naive` ran, they stand for the built-in ones."""
    names = sorted(trials.filter(is_ok)["solver"].unique())
    pairs = list(combinations(names, 2))
    if set(_USUAL) <= set(names):
        return [_USUAL, *(pair for pair in pairs if not set(pair) <= set(SOLVERS))]
    return pairs


def _crossings(rows: list[dict[str, Any]]) -> int:
    return sum(row["outcome"] == "crosses" for row in rows)


def _rows(trials: pl.DataFrame, solver: str, rival: str) -> list[dict[str, Any]]:
    rows = []
    for measure in ("seconds", "operations"):
        for key, pairs in groups(_pairs(trials, measure, solver, rival), _LINE):
            if pairs["M"].n_unique() > 1:
                crossing = _crossing(Curve.through(pairs["M"], pairs["ratio"]), solver, rival)
                points = crossing.get("M") and round(crossing["M"] * key["n_over_M"])
                names = {"measure": measure, "solver": solver, "rival": rival}
                rows.append(key | names | {"n": points} | crossing)
    return rows


def _pairs(trials: pl.DataFrame, measure: str, solver: str, rival: str) -> pl.DataFrame:
    """`solver`'s cost over `rival`'s on one instance, at the family's own range."""
    cost = pl.col(measure).cast(pl.Float64)
    usable = trials.filter(
        is_ok,
        cost > 0,
        pl.col("problem") == "cover",
        pl.col("centers_at").fill_null("anywhere") == "anywhere",
        pl.col("varies").fill_null("M").is_in(["M", "n"]),
        pl.coalesce("range_factor", "wanted_centers", "center_share").is_null(),
    ).with_columns(host=pl.col("host") if measure == "seconds" else pl.lit(None, pl.String))
    own, other = (usable.filter(solver=name).select(*_PAIR, cost=cost) for name in (solver, rival))
    # Families round n, so shares are matched to a quarter of an octave.
    share = pl.col("n") / pl.col("M")
    return (
        own.join(other, on=_PAIR, nulls_equal=True)
        .sort(_PAIR)
        .unique(_PAIR[2:], keep="first", maintain_order=True)
        .with_columns(
            n_over_M=share.median().over("family", (4 * share.log(2)).round()),
            ratio=pl.col("cost") / pl.col("cost_right"),
        )
    )


def _crossing(curve: Curve, solver: str, rival: str) -> dict[str, Any]:
    smallest, largest = np.exp(curve.log_x[[0, -1]])
    extent = {"smallest": round(smallest), "largest": round(largest)}
    behind = curve.log_y >= 0
    if behind[-1]:
        return extent | {"outcome": f"{rival} {'throughout' if behind.all() else 'overtakes'}"}
    if not behind.any():
        return extent | {"outcome": f"{solver} throughout"}
    size = float(_last_zero(curve.log_x, curve.log_y[None])[0])
    row = extent | {"outcome": "crosses", "M": round(np.exp(size))}
    if len(curve) > 2:
        resampled = curve.log_y + curve.bent_noise().draws()
        zeros = _last_zero(curve.log_x, resampled)
        low, high = np.quantile(zeros, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
        row["M_low"] = round(np.exp(min(low, size))) if low >= curve.log_x[0] else None
        row["M_high"] = round(np.exp(max(high, size))) if high <= curve.log_x[-1] else None
    return row


def _last_zero(axis: Floats, lines: Floats) -> Floats:
    """Where each row last falls below zero; outside `axis` for a row that does not."""
    axis = np.concatenate([[axis[0] - 2, axis[0] - 1], axis, [axis[-1] + 1, axis[-1] + 2]])
    rows = np.arange(len(lines))
    ones = np.ones((len(lines), 1))
    lines = np.hstack([ones, lines[:, :1], lines, lines[:, -1:], -ones])
    last = len(axis) - 1 - (lines[:, ::-1] >= 0).argmax(axis=1)
    above, below = lines[rows, last], lines[rows, last + 1]
    return axis[last] + (axis[last + 1] - axis[last]) * above / (above - below)
