"""A measure summed up over seeds: what a mark in a figure and a cell in a table both show."""

import math
from collections.abc import Sequence

import polars as pl

from experiments.trials.columns import FAILURES, is_ok, status
from experiments.trials.measures import Measure
from experiments.trials.series import spoils

MEDIAN = pl.col("value").median()
GEOMETRIC_MEAN = pl.when(is_ok.all()).then(pl.col("value").log().mean().exp())


def with_value(trials: pl.DataFrame, measure: Measure) -> pl.DataFrame:
    """Return the trials with the `value` and `limit` that `over_seeds` reads."""
    was_stopped = status == (measure.stopped_by or "")
    value = pl.when(is_ok).then(measure.column).when(was_stopped).then(math.inf)
    limit = pl.when(was_stopped).then(measure.limit)
    return trials.with_columns(value=value.cast(pl.Float64), limit=limit.cast(pl.Float64))


def over_seeds(
    rows: pl.DataFrame, keys: Sequence[str], stopped_by: str | None, middle: pl.Expr = MEDIAN
) -> pl.DataFrame:
    """Return for each of `keys` and `step` the middle `y`, the extremes, and each status's count.

    A trial that was `stopped_by` the measure's limit ranks last, and as an extreme it stands at
    that limit. Where half were stopped there is no median. Any other failure leaves no value.
    """
    value, is_sound = pl.col("value"), ~spoils(stopped_by).any()
    reached = pl.when(is_ok).then(value).otherwise("limit")
    has_values = is_sound & is_ok.any()
    # An answer's own ratio can be infinite, where the optimum is 0.
    has_middle = is_sound & (middle.is_finite() | is_ok.all())
    summary = rows.group_by(*keys, "step", maintain_order=True).agg(
        pl.col("x").mean().round_sig_figs(9),
        pl.when(has_middle).then(middle.fill_nan(math.inf)).alias("y"),
        pl.when(has_values).then(reached.min()).alias("low"),
        pl.when(has_values).then(reached.max()).alias("high"),
        pl.col("limit").max(),
        *((status == name).sum().cast(pl.Int64).alias(name) for name in ("ok", *FAILURES)),
    )
    shown = [pl.col(name) for name in ("y", "low", "high")]
    # Whole numbers stay whole, however large.
    return summary.drop("step").with_columns(
        pl.when(one.abs() < 1e5).then(one.round_sig_figs(6)).otherwise(one.round(1))
        for one in shown
    )
