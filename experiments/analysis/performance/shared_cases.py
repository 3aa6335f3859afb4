"""The cases on which solvers' times can be set side by side."""

import polars as pl

from experiments.trials.series import CASE, counted_trials


def timed_trials(trials: pl.DataFrame) -> pl.DataFrame:
    """Return the trials that count and have a time: one for each solver and case."""
    timed = counted_trials(trials).filter(pl.col("seconds") > 0)
    return timed.sort(*CASE, "family", "seconds").unique(["solver", *CASE], keep="first")


def on_shared_cases(timed: pl.DataFrame) -> pl.DataFrame:
    """Return the trials of the cases that all solvers finished, in the same order for each.

    Solvers join from the one that finished most. One that would leave no case stays out.
    """
    cases = timed.select(CASE).unique()
    finished = timed["solver"].value_counts().sort("count", "solver", descending=[True, False])
    solvers = []
    for solver in finished["solver"]:
        common = cases.join(timed.filter(solver=solver), CASE, "semi", nulls_equal=True)
        if len(common):
            cases = common
            solvers.append(solver)
    shared = timed.join(cases, CASE, "semi", nulls_equal=True)
    return shared.filter(pl.col("solver").is_in(solvers)).sort(CASE)
