"""The law of each series in someone's table, and its verdict against a bound."""

from typing import NamedTuple

import numpy as np

from experiments.analysis.imported.measurements import Measurements
from experiments.analysis.statistics.fixed_costs import SMALL_SHARE, fixed_shares
from experiments.analysis.statistics.laws import Fit, fit_law
from experiments.analysis.statistics.trend_rule import Judgement, Series, judge
from experiments.bound_text import Bound

_TIME_UNITS = ("s", "ms", "us", "ns")


class Fitted(NamedTuple):
    series: Measurements
    law: Fit | None
    note: str | None
    """Why there is no law, or why it may mislead."""
    judgement: Judgement | None


def fit_measurements(table: list[Measurements], bound: Bound | None) -> list[Fitted]:
    """The series are judged together, as a claim's are. At least one must allow a fit."""
    judgements = judge(_against(one, bound) for one in table) if bound else None
    fitted = [
        Fitted(one, *_law(one), judgements[index] if judgements else None)
        for index, one in enumerate(table)
    ]
    if not any(one.law for one in fitted):
        raise ValueError(f"{fitted[0].note}, with x = {table[0].x_label}")
    return fitted


def deciding(fitted: list[Fitted]) -> Fitted:
    """The series whose verdict is that of all. One at a single size was never meant as a trend."""
    trends = [one for one in fitted if len(np.unique(one.series.x)) > 1]
    return max(trends, key=lambda one: one.judgement.badness() if one.judgement else ())


def _law(series: Measurements) -> tuple[Fit | None, str | None]:
    try:
        law = fit_law(series.x, series.y)
    except ValueError as error:
        return None, str(error)
    share = fixed_shares(series.x, series.y).min() if series.unit in _TIME_UNITS else 0
    if share > SMALL_SHARE:
        return law, f"fixed costs are {share:.0%} of the time at the largest size, and hide growth"
    return law, None


def _against(series: Measurements, bound: Bound) -> Series:
    values = bound.at({"x": series.x})
    # Sizes below 2 are not judged, so x (x - 1) may vanish there.
    if len(bad := np.flatnonzero(~(np.isfinite(values) & (values > 0)) & (series.x >= 2))):
        found = f"{values[bad[0]]:g} at x = {series.x[bad[0]]:g}"
        raise ValueError(f"the bound {bound.text!r} is {found}, and must be positive and finite")
    return Series(series.x, series.y, values)
