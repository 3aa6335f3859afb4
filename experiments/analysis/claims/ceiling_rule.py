"""What a ceiling adds to a trend. Only it can refute its claim, and it confirms only if it is near.

Each frame of trials here has the columns `share` and `nearness` of `points.own_trials`.
"""

from typing import Any

import polars as pl

from experiments.analysis.statistics.trend_rule import (
    RISES_LIKE_STEPS,
    TURNS_UPWARD,
    WIDER_SPAN,
    Judgement,
    Series,
    judge,
    undecided,
)

NEAR = 1 / 3
"""A ceiling that no series reaches this much of would hide a cost three times as large."""
_ROUNDING = 1e-12


def breach(trials: pl.DataFrame) -> dict[str, Any] | None:
    """Return the trial that is furthest above the ceiling, if any is."""
    above = trials.filter(pl.col("share") > 1 + _ROUNDING)
    order = ["experiment", "family", "setting", "M", "n", "seed"]
    return above.sort("share", *order).row(-1, named=True) if len(above) else None


def at_largest_size(series: pl.DataFrame, column: str) -> float | None:
    """Return a column's greatest value at the largest size. Tiny instances near any ceiling."""
    return series.select(pl.col(column).filter(pl.col("x") == pl.col("x").max()).max()).item()


def under_ceiling(trend: Judgement, series: pl.DataFrame, nearness: float) -> Judgement:
    """Return a series' verdict under a ceiling that holds, given the claim's greatest nearness."""
    if trend.verdict == "consistent" or series.is_empty() or series["share"].has_nulls():
        return trend
    if trend.verdict == "violated":
        # Either the ratio is still climbing to its limit, or it has yet to break the ceiling.
        return undecided("grows, but is still under its ceiling", WIDER_SPAN, trend.excess)
    if nearness < NEAR or trend.reason.startswith(RISES_LIKE_STEPS):
        return trend
    if trend.reason.startswith(TURNS_UPWARD) and _heads_for_ceiling(series):
        return undecided("rises steadily towards its ceiling", WIDER_SPAN, trend.excess)
    reason = f"every trial is under the ceiling, and {nearness:.0%} of it is reached at a top size"
    return Judgement("consistent", reason, trend.excess)


def _heads_for_ceiling(series: pl.DataFrame) -> bool:
    """Return whether the series surely passes its ceiling by the square of its largest size."""
    series = series.filter(pl.col("share") > 0)
    for column in ("share", "nearness"):
        ceiling = series["measured"] / series[column]
        excess = judge([Series(series["x"], series["measured"], ceiling)])[0].excess
        # Squaring the size doubles its logarithm.
        if excess and (at_largest_size(series, column) or 0) * 2**excess.low > 1:
            return True
    return False
