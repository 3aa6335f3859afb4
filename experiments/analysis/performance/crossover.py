"""Where one solver overtakes another, for each family and share n/M."""

from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from algorithms.kernels.array_types import Floats
from algorithms.solvers import SOLVERS
from experiments.analysis.statistics.size_curve import CONFIDENCE, Curve
from experiments.trials.columns import is_ok, status
from experiments.trials.measures import MEASURES, Measure
from experiments.trials.parameters import joined
from experiments.trials.series import CASE, counted_trials, groups, hosts_for

LINE = ("family", "host", "share")
"""The pairs that make one curve. `share` is n/M, rounded."""
MEASURED = (MEASURES["seconds"], MEASURES["operations"])

_COLUMNS = {
    **dict.fromkeys(("family", "host", "measure"), pl.String),
    "n_over_M": pl.Float64,
    "outcome": pl.String,
    **dict.fromkeys(("M", "M_low", "M_high", "n", "smallest", "largest"), pl.Int64),
    **dict.fromkeys(("solver", "rival"), pl.String),
}


class Pair(NamedTuple):
    solver: str
    rival: str


USUAL_PAIR = Pair("paper", "naive")


def crossovers(trials: pl.DataFrame) -> pl.DataFrame:
    """Return the M from which `solver` stays cheaper than `rival`, for each pair worth asking.

    It is interpolated and never extrapolated. `outcome` is `crosses`, or words such as `paper
    throughout` and `naive overtakes`. An end of the interval is null beyond the measured sizes.
    """
    tables = [crossovers_of(trials, pair) for pair in _pairs_worth_asking(trials)]
    return pl.concat([pl.DataFrame(schema=_COLUMNS), *tables])


def crossovers_of(
    trials: pl.DataFrame, pair: Pair, measures: tuple[Measure, ...] = MEASURED
) -> pl.DataFrame:
    """Return the rows of one pair. Its `solver` is the one that overtakes the other more often."""
    ways = [pair] if pair == USUAL_PAIR else [pair, Pair(pair.rival, pair.solver)]
    tables = [
        pl.DataFrame([row for one in measures for row in _rows(trials, way, one)], schema=_COLUMNS)
        for way in ways
    ]
    return max(tables, key=lambda table: table["M"].count())


def paired(trials: pl.DataFrame, pair: Pair, measure: Measure) -> pl.DataFrame:
    """Return a row for each case of cover that both solvers ran, at the family's own range.

    Columns that start with `solver_` and `rival_` have each one's `status` and `cost`; the cost of
    a trial that was stopped is its limit. `status` is `ok` only if both are.
    """
    usable = hosts_for(trials.filter(pl.col("solver").is_in(list(pair))), measure).filter(
        status != "skipped",
        pl.col("n").is_not_null(),
        ~pl.col("varies").is_in(["vertices", "range"]),
        pl.coalesce("range_factor", "wanted_centers", "center_share").is_null(),
        problem="cover",
        centers_at="anywhere",
    )
    limit = pl.when(status == measure.stopped_by).then(measure.limit) if measure.limit else None
    cost = pl.when(is_ok).then(measure.column).otherwise(limit).cast(pl.Float64)
    own, other = (usable.filter(solver=name).with_columns(cost=cost) for name in pair)
    rivals = other.select(*CASE, "host", rival_experiment="experiment", **_side("rival"))
    pairs = own.with_columns(**_side("solver")).join(rivals, [*CASE, "host"], nulls_equal=True)
    # Trials of one experiment ran close in time, so they are paired where there is a choice.
    is_apart = pl.col("experiment") != pl.col("rival_experiment")
    pairs = pairs.sort(is_apart, "experiment", "rival_experiment", "setting", "family", *CASE)
    return pairs.unique([*CASE, "host"], keep="first", maintain_order=True).with_columns(
        family=joined(pl.col("family"), pl.col("family_values")),
        share=rounded_share(pl.col("n") / pl.col("M")),
        step=pl.coalesce("size", "M"),
        status=pl.when(is_ok).then("rival_status").otherwise("solver_status"),
    )


def rounded_share(share: pl.Expr) -> pl.Expr:
    """Return n/M to a quarter of an octave, since families round n."""
    return (2 ** ((4 * share.log(2)).round() / 4)).round_sig_figs(6)


def _side(side: str) -> dict[str, str]:
    return {f"{side}_{column}": column for column in ("status", "cost")}


def _pairs_worth_asking(trials: pl.DataFrame) -> list[Pair]:
    """Return every two solvers, but for values of one solver's parameter.

    Where `paper` and `naive` ran, they stand for the built-in ones.
    """
    entries = dict(trials.filter(is_ok).select("solver", "entry").unique().sort("solver").rows())
    pairs = [
        Pair(one, two) for one, two in combinations(entries, 2) if entries[one] != entries[two]
    ]
    if set(USUAL_PAIR) <= set(entries):
        return [USUAL_PAIR, *(pair for pair in pairs if not set(pair) <= set(SOLVERS))]
    return pairs


def _rows(trials: pl.DataFrame, pair: Pair, measure: Measure) -> list[dict[str, Any]]:
    counted = counted_trials(paired(trials, pair, measure), LINE)
    counted = counted.filter(pl.col("solver_cost") > 0, pl.col("rival_cost") > 0)
    rows = []
    for line, pairs in groups(counted, LINE):
        if pairs["M"].n_unique() == 1:
            continue
        share = pairs.select((pl.col("n") / pl.col("M")).median()).item()
        ratios = Curve.through(pairs["M"], pairs["solver_cost"] / pairs["rival_cost"])
        row = line | pair._asdict() | _crossing(ratios, pair)
        row |= {"host": line["host"] or None, "measure": measure.column, "n_over_M": share}
        rows.append(row | {"n": round(row["M"] * share) if "M" in row else None})
    return rows


def _crossing(curve: Curve, pair: Pair) -> dict[str, Any]:
    smallest, largest = np.exp(curve.log_x[[0, -1]])
    extent = {"smallest": round(smallest), "largest": round(largest)}
    is_behind = curve.log_y >= 0
    if is_behind.all():
        return extent | {"outcome": f"{pair.rival} throughout"}
    if is_behind[-1]:
        return extent | {"outcome": f"{pair.rival} overtakes"}
    if not is_behind.any():
        return extent | {"outcome": f"{pair.solver} throughout"}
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
    """Return where each row last falls below zero: outside `axis`, for a row that does not."""
    axis = np.concatenate([[axis[0] - 2, axis[0] - 1], axis, [axis[-1] + 1, axis[-1] + 2]])
    rows = np.arange(len(lines))
    ones = np.ones((len(lines), 1))
    lines = np.hstack([ones, lines[:, :1], lines, lines[:, -1:], -ones])
    last = len(axis) - 1 - (lines[:, ::-1] >= 0).argmax(axis=1)
    above, below = lines[rows, last], lines[rows, last + 1]
    return axis[last] + (axis[last + 1] - axis[last]) * above / (above - below)
