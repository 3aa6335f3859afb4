"""Which rows of tidy trials belong together, and which of them count."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from experiments.trials.axes import SIZES
from experiments.trials.columns import FAILURES, is_ok, status
from experiments.trials.measures import Measure

SERIES = ("experiment", "problem", "family", "setting", "solver", "centers_at", "varies")
"""Rows that agree on these differ only in their seed and in what their experiment varies."""

QUESTION = ("instance_key", "problem", "centers_at", "k", "asked_range")
"""Rows that agree on these ask the same of the same instance, whatever it is called."""

CASE = (*QUESTION, "seed")
"""Solvers are compared on rows that agree on these. A file is solved once for each seed."""

question_count = pl.struct(QUESTION).n_unique()
"""The number of instances that a table or a figure says it stands on."""


def by_size(trials: pl.DataFrame) -> pl.DataFrame:
    """Return the trials of the experiments that vary a size."""
    return trials.filter(pl.col("varies").is_in(SIZES), pl.col("x") > 0)


def hosts_for(trials: pl.DataFrame, measure: Measure) -> pl.DataFrame:
    """Return the trials with their hosts if the measure is a time, and otherwise with none.

    Any other measure is the same everywhere, so a trial that ran on several hosts is kept once.
    """
    if measure.is_time:
        return trials
    host, trial = pl.col("host"), (*SERIES, *CASE)
    kept = pl.coalesce(host.filter(is_ok).min().over(trial), host.min().over(trial))
    return trials.filter(host == kept).with_columns(host=pl.lit(""))


def spoils(stopped_by: str | None = None) -> pl.Expr:
    """Return whether a row's failure takes its whole step out of a result.

    This is the one rule for which trials count. If any seed of a step failed, the others are not
    used, since survivors flatter. Only a median makes an exception: a seed that was `stopped_by`
    the limit on the very measure that is shown still has a rank, the last.
    """
    return status.is_in([failure for failure in FAILURES if failure != stopped_by])


def counted_trials(trials: pl.DataFrame, series: Sequence[str] = SERIES) -> pl.DataFrame:
    """Return the trials that fits, verdicts, races and crossovers stand on."""
    return trials.filter(is_ok & ~spoils().any().over(*series, "host", "step"))


def groups(
    frame: pl.DataFrame, keys: Sequence[str]
) -> Iterator[tuple[dict[str, Any], pl.DataFrame]]:
    """Yield each group's keys by name, and its rows. The order of the rows changes nothing."""
    for values, rows in frame.sort(keys, maintain_order=True).group_by(keys, maintain_order=True):
        yield dict(zip(keys, values, strict=True)), rows
