"""Quality beside time: how far each solver's answers are from the optimum, and how fast."""

import polars as pl

from experiments.analysis.performance.shared_cases import on_shared_cases, timed_trials
from experiments.trials.columns import FAILURES, is_ok, status
from experiments.trials.series import groups, question_count

_COLUMNS = {
    **dict.fromkeys(("experiment", "host", "entry", "solver"), pl.String),
    "exact": pl.Boolean,
    **dict.fromkeys(("answers", "failures"), pl.Int64),
    **dict.fromkeys(("mean_ratio", "worst_ratio", "optimal_share", "seconds"), pl.Float64),
    "timed_instances": pl.Int64,
    "timing": pl.String,
}


def qualities(trials: pl.DataFrame) -> pl.DataFrame:
    """Return a row for each experiment, host and solver.

    Ratios are over all of a solver's answers, those that broke its guarantee too. `seconds` is a
    geometric mean over the instances that all solvers finished.
    """
    tables = [pl.DataFrame(schema=_COLUMNS)]
    for _, own in groups(trials.filter(status != "skipped"), ["experiment", "host"]):
        table = _ratios(own).join(_times(own), "solver", "left", maintain_order="left")
        if table["answers"].sum():
            tables.append(table.select(list(_COLUMNS)).cast(pl.Schema(_COLUMNS)))
    return pl.concat(tables)


def _ratios(trials: pl.DataFrame) -> pl.DataFrame:
    # Sorted, since a sum in another order may differ in its last digit.
    ratio = pl.col("approximation_ratio").drop_nulls().sort()
    summary = trials.group_by("experiment", "host", "entry", "solver").agg(
        pl.col("exact").all(),
        pl.col("timing").filter(is_ok).min(),
        answers=ratio.len(),
        failures=status.is_in(FAILURES).sum(),
        mean_ratio=ratio.mean(),
        worst_ratio=ratio.max(),
        optimal_share=(ratio == 1).mean(),
    )
    return summary.sort("solver")


def _times(trials: pl.DataFrame) -> pl.DataFrame:
    shared = on_shared_cases(timed_trials(trials))
    geometric_mean = pl.col("seconds").sort().log().mean().exp()
    return shared.group_by("solver").agg(seconds=geometric_mean, timed_instances=question_count)
