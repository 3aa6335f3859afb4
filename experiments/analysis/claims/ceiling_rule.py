"""What a ceiling adds to a trend. It refutes alone, and confirms only where it is approached.

Each frame of trials here has `share`: the measured value over its ceiling.
"""

from typing import Any

import polars as pl

from experiments.analysis.statistics.trend_rule import TURNS_UPWARD, Judgement, judge

LEAST_SHARE = 1 / 3
"""A ceiling that no series reaches this much of would hide a cost three times as large."""
_ROUNDING = 1e-12


def breach(trials: pl.DataFrame) -> dict[str, Any] | None:
    """The trial that is furthest above the ceiling, if any is."""
    above = trials.filter(pl.col("share") > 1 + _ROUNDING)
    order = ["experiment", "family", "setting", "M", "n", "seed"]
    return above.sort("share", *order).row(-1, named=True) if len(above) else None


def final_share(series: pl.DataFrame) -> float | None:
    """The greatest share at a series' largest size. Tiny instances come near any ceiling."""
    return series.select(pl.col("share").filter(pl.col("x") == pl.col("x").max()).max()).item()


def under_ceiling(trend: Judgement, series: pl.DataFrame, reached: float) -> Judgement:
    """A series' verdict, given a ceiling that holds and of which some series `reached` a share."""
    if trend.verdict == "consistent" or reached < LEAST_SHARE or series["share"].has_nulls():
        return trend
    if trend.verdict == "violated":
        # Either the ratio is still climbing to its limit, or it has yet to break the ceiling.
        return Judgement("inconclusive", "grows, but is still under its ceiling", trend.excess)
    if trend.reason == TURNS_UPWARD and _heads_for_ceiling(series):
        return trend._replace(reason="rises steadily towards its ceiling")
    reason = f"every trial is under the ceiling, and {reached:.0%} of it is reached at a top size"
    return Judgement("consistent", reason, trend.excess)


def _heads_for_ceiling(series: pl.DataFrame) -> bool:
    """Whether the share surely grows fast enough to pass 1 when the largest size is squared."""
    series = series.filter(pl.col("share") > 0)
    excess = judge([(series["x"], series["share"])])[0].excess
    return excess is not None and (final_share(series) or 0) * 2**excess.low > 1
