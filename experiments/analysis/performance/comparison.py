"""Two runs of the same trials: what became slower, and which answers changed."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from algorithms.tolerance import RELATIVE_SLACK, STEPS_BELOW
from experiments.analysis.statistics.size_curve import Curve
from experiments.results import Results, tidy_trials
from experiments.trials.columns import is_ok, objective, status
from experiments.trials.parameters import joined, values_text
from experiments.trials.series import CASE, groups

THRESHOLD = 1.25
"""Two runs of the same code on one machine often differ by a tenth, in all trials alike."""

_TRIAL = (*CASE, "entry", "solver_values")
_GROUP = ("problem", "solver", "family", "centers_at")
_SHOWN = (*_GROUP, "M", "n", "vertices", "k", "asked_range", "seed")
_OUTCOME = (
    *("status", "exact", "answer", "approximation_ratio"),
    *("seconds", "operations", "peak_bytes", "host", "timing"),
)
_RATIOS = {
    **dict.fromkeys(_GROUP, pl.String),
    "pairs": pl.Int64,
    "same_host": pl.Boolean,
    **dict.fromkeys(("seconds", "seconds_low", "seconds_high"), pl.Float64),
    **dict.fromkeys(("largest", "largest_low", "largest_high"), pl.Float64),
    **dict.fromkeys(("operations", "peak_bytes"), pl.Float64),
    "verdict": pl.String,
}

_is_inexact = ~(pl.col("exact") & pl.col("exact_after"))
_both_ok = is_ok & (pl.col("status_after") == "ok")
_growth = pl.col("answer_after") - pl.col("answer")
_has_moved = _growth.abs() > STEPS_BELOW * RELATIVE_SLACK * pl.col("answer")


@dataclass(frozen=True, eq=False)
class Comparison:
    ratios: pl.DataFrame
    """After over before, for each solver and family. `largest` is seconds at the largest M."""
    changes: pl.DataFrame
    """Each trial whose answer was lost, or was exact and changed, with the `change` in words."""
    unmatched: int
    """How many trials only one of the runs has."""
    quality: pl.DataFrame
    """For each inexact solver and family: its mean ratios, and how many answers changed."""

    @property
    def regressed(self) -> bool:
        is_worse = "slower" in self.ratios["verdict"] or "worse" in self.quality["verdict"]
        return is_worse or not self.changes.is_empty()


def compare(
    before: Results | pl.DataFrame, after: Results | pl.DataFrame, threshold: float = THRESHOLD
) -> Comparison:
    """Pair the trials that put the same question to the same solver, on the same instance.

    A solver is `slower` if a whole interval lies above `threshold`. Seconds from unlike hosts
    say nothing about the code, so there the operations decide. An inexact solver is `worse` if its
    mean approximation ratio rose.
    """
    if not 1 <= threshold < math.inf:
        raise ValueError(f"the threshold is a ratio of at least 1, such as 1.25, not {threshold}")
    _warn_of_unlike_methods(before, after)
    earlier, later = _outcomes(before), _outcomes(after)
    pairs = _paired(earlier, later)
    if pairs.is_empty():
        raise ValueError("the runs share no trial: the same solver, instance and range or k")
    solved = pairs.filter(_both_ok)
    for solver in solved.filter(pl.col("timing") != pl.col("timing_after"))["solver"].unique():
        cause = "only one run has the seconds that it reports, without its start-up"
        warnings.warn(f"{solver} was timed in unlike ways: {cause}", stacklevel=2)
    ratios = [key | _ratios(rows, threshold) for key, rows in groups(solved, _GROUP)]
    return Comparison(
        ratios=pl.DataFrame(ratios, schema=_RATIOS),
        changes=pairs.select(*_SHOWN, change=_change()).drop_nulls("change"),
        unmatched=earlier.n_unique(_TRIAL) + later.n_unique(_TRIAL) - 2 * len(pairs),
        quality=_quality(solved.filter(_is_inexact)),
    )


def _warn_of_unlike_methods(*runs: Results | pl.DataFrame) -> None:
    methods = [run.timing_method for run in runs if isinstance(run, Results)]
    if len(set(methods)) > 1:
        warnings.warn(
            f"the runs have unlike timing methods, {' and '.join(methods)}: a mixed run timed "
            "solves of 0.2 s or more cold, so they look slower than they are",
            stacklevel=3,
        )


def _outcomes(run: Results | pl.DataFrame) -> pl.DataFrame:
    """Return one row for each trial and host. Of repeats, a failed one is kept."""
    trials = tidy_trials(run).filter(status != "skipped")
    trials = trials.with_columns(
        solver_values=values_text(trials, of_solver=True),
        family=joined(pl.col("family"), pl.col("family_values")),
        answer=objective,
    )
    kept = trials.sort(is_ok, "answer", "seconds", "family").unique([*_TRIAL, "host"], keep="first")
    return kept.select(list(dict.fromkeys([*_TRIAL, *_SHOWN, *_OUTCOME])))


def _paired(earlier: pl.DataFrame, later: pl.DataFrame) -> pl.DataFrame:
    """Return one pair for each trial: one whose answer changed, or else one from the same host."""
    pairs = earlier.join(later, on=_TRIAL, suffix="_after", nulls_equal=True)
    hosts = pl.col("host"), pl.col("host_after")
    pairs = pairs.sort(_change().is_null(), hosts[0] != hosts[1], *hosts)
    return pairs.unique(_TRIAL, keep="first").sort(*_SHOWN, "instance_key")


def _change() -> pl.Expr:
    after = pl.col("status_after")
    is_lost = (is_ok & (after != "ok")) | ((after == "wrong") & (status != "wrong"))
    counts = (pl.col(name).cast(pl.Int64, strict=False) for name in ("answer", "answer_after"))
    return (
        pl.when(is_lost)
        .then(pl.format("{} became {}", status, after))
        .when(~_both_ok | _is_inexact | ~_has_moved)
        .then(None)
        .when(pl.col("problem") == "k_center")
        .then(pl.format("range {} became {}", "answer", "answer_after"))
        .when(_has_moved)
        .then(pl.format("{} centers became {}", *counts))
    )


def _quality(pairs: pl.DataFrame) -> pl.DataFrame:
    table = pairs.group_by(_GROUP, maintain_order=True).agg(
        pairs=pl.len(),
        mean_ratio=pl.col("approximation_ratio").mean(),
        mean_ratio_after=pl.col("approximation_ratio_after").mean(),
        better=(_has_moved & (_growth < 0)).sum(),
        worse=(_has_moved & (_growth > 0)).sum(),
    )
    # Two infinite means tell nothing, so there the counts of answers decide.
    rise = (pl.col("mean_ratio_after") - pl.col("mean_ratio")).fill_nan(
        pl.col("worse").cast(pl.Int64) - pl.col("better")
    )
    verdict = (
        pl.when((pl.col("worse") > 0) & (rise > 0))
        .then(pl.lit("worse"))
        .when((pl.col("better") > 0) & (rise < 0))
        .then(pl.lit("better"))
        .otherwise(pl.lit("same"))
    )
    return table.with_columns(verdict=verdict)


def _ratios(pairs: pl.DataFrame, threshold: float) -> dict[str, Any]:
    same_host = pairs["host"].eq_missing(pairs["host_after"])
    row: dict[str, Any] = {"pairs": len(pairs), "same_host": same_host.any()}
    for measure in ("operations", "peak_bytes"):
        curve = _ratio_curve(pairs, measure)
        row[measure] = math.exp(curve.log_y.mean()) if curve else None

    intervals = []
    if curve := _ratio_curve(pairs.filter(same_host) if same_host.any() else pairs, "seconds"):
        for name, sizes in (("seconds", slice(None)), ("largest", slice(-1, None))):
            row[name] = math.exp(curve.log_y[sizes].mean())
            if level := curve.level(sizes):
                row[f"{name}_low"], row[f"{name}_high"] = np.exp([level.low, level.high])
                intervals.append((row[f"{name}_low"], row[f"{name}_high"]))
    if not same_host.any():
        intervals = [(row["operations"],) * 2] if row["operations"] else []
    return row | {"verdict": _verdict(intervals, threshold)}


def _ratio_curve(pairs: pl.DataFrame, measure: str) -> Curve | None:
    pairs = pairs.filter(pl.col(measure) > 0, pl.col(f"{measure}_after") > 0)
    if pairs.is_empty():
        return None
    return Curve.through(pairs["M"], pairs[f"{measure}_after"] / pairs[measure])


def _verdict(intervals: list[tuple[float, float]], threshold: float) -> str:
    if any(low > threshold for low, _ in intervals):
        return "slower"
    if not intervals or any(high > threshold for _, high in intervals):
        return "unclear"
    return "faster" if any(high < 1 / threshold for _, high in intervals) else "no slower"
