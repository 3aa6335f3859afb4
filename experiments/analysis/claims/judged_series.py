"""A claim's trials divided into series, and the verdict on each."""

from typing import Any, NamedTuple

import polars as pl

from experiments.analysis.claims.ceiling_rule import at_largest_size, under_ceiling
from experiments.analysis.claims.points import usable
from experiments.analysis.statistics.fixed_costs import past_fixed_costs
from experiments.analysis.statistics.trend_rule import Judgement, Series, judge, undecided
from experiments.trials.series import SERIES, groups

LARGER_SIZES = "a wider span, up to larger sizes,"


class ClaimSeries(NamedTuple):
    key: dict[str, Any]
    points: pl.DataFrame
    failures: set[str]
    """The statuses of its trials, but for `ok`."""
    fixed_costs: str | None
    """A warning, if it is in seconds and too few of its sizes lie past the fixed costs."""


class JudgedSeries(NamedTuple):
    series: ClaimSeries
    trend: Judgement
    final: Judgement
    """The verdict once the claim's ceiling is taken into account."""

    def badness(self) -> tuple[int, tuple[int, float]]:
        """Return a key for `max` that picks the worst verdict, and among equals the worst trend."""
        return self.final.rank, self.trend.badness()


def series_of(trials: pl.DataFrame, *, is_time: bool) -> list[ClaimSeries]:
    """Return each series that has a point or a failure. Times from unlike hosts are kept apart.

    A file, or an experiment at one size, is not meant to show a trend. It is left out, unless there
    is nothing else.
    """
    keys = (*SERIES, "host") if is_time else SERIES
    points_by_key = {tuple(key.values()): rows for key, rows in groups(usable(trials), keys)}
    trends, lone_sizes = [], []
    for key, rows in groups(trials, keys):
        points = points_by_key.get(tuple(key.values()), rows.clear())
        failures, warning = set(rows["status"]) - {"ok"}, None
        if points.is_empty() and not failures:
            continue
        if is_time and len(points):
            points, warning = past_fixed_costs(points, "measured")
        series = ClaimSeries(key, points, failures, warning)
        if rows["x"].n_unique() == 1 and not failures:
            lone_sizes.append(series)
        else:
            trends.append(series)
    return trends or lone_sizes


def judge_series(all_series: list[ClaimSeries]) -> tuple[list[JudgedSeries], float | None]:
    """Return the verdict on each series, and how near the nearest comes to the claim's ceiling."""
    frames = [series.points for series in all_series]
    found = judge(Series(frame["x"], frame["measured"], frame["bound"]) for frame in frames)
    trends = [_with_caveats(*pair) for pair in zip(all_series, found, strict=True)]
    reached = [
        at_largest_size(frame, "nearness")
        for frame, trend in zip(frames, trends, strict=True)
        if trend.excess
    ]
    nearness = max((share for share in reached if share is not None), default=None)
    judged = []
    for series, trend in zip(all_series, trends, strict=True):
        # A ceiling cannot vouch for trials that gave no right answer.
        is_spoilt = "wrong" in series.failures or (series.failures and trend.excess is None)
        final = under_ceiling(trend, series.points, 0 if is_spoilt else nearness or 0)
        judged.append(JudgedSeries(series, trend, final))
    return judged, nearness


def _with_caveats(series: ClaimSeries, trend: Judgement) -> Judgement:
    """Return the trend's verdict, unless failed trials or fixed costs could have flattered it."""
    if trend.verdict == "violated":
        return trend
    if "wrong" in series.failures:
        return undecided("the solver gave a wrong answer", "a run without one")
    if series.failures and trend.excess is None:
        return undecided("too few sizes finished", "more sizes that finish")
    if series.fixed_costs:
        return undecided(series.fixed_costs, LARGER_SIZES, trend.excess)
    if trend.excess is None and series.points["sizes_run"][0] > series.points["x"].n_unique():
        return undecided("too few sizes count for this claim", LARGER_SIZES)
    return trend
