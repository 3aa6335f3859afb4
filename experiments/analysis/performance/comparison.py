"""Two runs of the same trials: what became slower, and which answers changed."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from algorithms.tolerance import RELATIVE_SLACK, STEPS_BELOW
from experiments.analysis.series import asked_range, groups, is_ok, trials_of
from experiments.analysis.statistics.size_curve import Curve
from experiments.results import Results

THRESHOLD = 1.25
"""Two runs of the same code on one machine often differ by a tenth, in all trials alike."""

_GROUP = ("problem", "solver", "family", "centers_at")
_QUESTION = (*_GROUP, "M", "n", "vertices", "k", "asked_range", "seed", "instance")
_OUTCOME = ("status", "centers", "covering_range", "seconds", "operations", "peak_bytes", "host")
_RATIOS = {
    **dict.fromkeys(_GROUP, pl.String),
    "pairs": pl.Int64,
    "same_host": pl.Boolean,
    **dict.fromkeys(("seconds", "seconds_low", "seconds_high"), pl.Float64),
    **dict.fromkeys(("largest", "largest_low", "largest_high"), pl.Float64),
    **dict.fromkeys(("operations", "peak_bytes"), pl.Float64),
    "verdict": pl.String,
}


@dataclass(frozen=True, eq=False)
class Comparison:
    ratios: pl.DataFrame
    """After over before, for each solver and family. `largest` is seconds at the largest M."""
    changes: pl.DataFrame
    """Each trial whose answer changed or was lost, with the `change` in words."""
    unmatched: int
    """How many trials only one of the runs has."""

    @property
    def regressed(self) -> bool:
        return not self.changes.is_empty() or "slower" in self.ratios["verdict"]


def compare(
    before: Results | pl.DataFrame, after: Results | pl.DataFrame, threshold: float = THRESHOLD
) -> Comparison:
    """Pair the trials that put the same question to the same solver, on the same instance.

    A solver is `slower` if a whole interval lies above `threshold`. Seconds from unlike hosts
    say nothing about the code, so there the operations decide.
    """
    if not 1 <= threshold < math.inf:
        raise ValueError(f"the threshold is a ratio of at least 1, such as 1.25, not {threshold}")
    _warn_of_unlike_methods(before, after)
    before, after = _questions(trials_of(before)), _questions(trials_of(after))
    pairs = before.join(after, on=_QUESTION, suffix="_after", nulls_equal=True).sort(_QUESTION)
    if pairs.is_empty():
        raise ValueError("the runs share no trial: the same solver, instance and range or k")
    solved = pairs.filter(is_ok, pl.col("status_after") == "ok")
    for solver in solved.filter(pl.col("timing") != pl.col("timing_after"))["solver"].unique():
        cause = "only one run has the seconds that it reports, without its start-up"
        warnings.warn(f"{solver} was timed in unlike ways: {cause}", stacklevel=2)
    ratios = [key | _ratios(rows, threshold) for key, rows in groups(solved, _GROUP)]
    changes = pairs.select(*_QUESTION[:-1], change=_change()).drop_nulls("change")
    return Comparison(
        pl.DataFrame(ratios, schema=_RATIOS), changes, len(before) + len(after) - 2 * len(pairs)
    )


def _warn_of_unlike_methods(*runs: Results | pl.DataFrame) -> None:
    methods = [run.timing_method for run in runs if isinstance(run, Results)]
    if len(set(methods)) > 1:
        warnings.warn(
            f"the runs have unlike timing methods, {' and '.join(methods)}: a mixed run timed "
            "solves of 0.2 s or more cold, so they look slower than they are",
            stacklevel=3,
        )


def _questions(trials: pl.DataFrame) -> pl.DataFrame:
    """One row for each question, a failed one first."""
    return (
        trials.filter(pl.col("status") != "skipped")
        .with_columns(asked_range=asked_range)
        .sort(is_ok, "centers", "seconds")
        .unique(_QUESTION, keep="first")
        .select(*_QUESTION, *_OUTCOME, "timing")
    )


def _change() -> pl.Expr:
    status, least = pl.col("status_after"), pl.col("covering_range")
    moved = (pl.col("covering_range_after") - least).abs() > STEPS_BELOW * RELATIVE_SLACK * least
    both_ok, is_k_center = is_ok & (status == "ok"), pl.col("problem") == "k_center"
    return (
        pl.when((status != "ok") & is_ok | (status == "wrong") & (pl.col("status") != "wrong"))
        .then(pl.format("{} became {}", "status", status))
        .when(both_ok & is_k_center & moved)
        .then(pl.format("range {} became {}", least, "covering_range_after"))
        .when(both_ok & ~is_k_center & (pl.col("centers") != pl.col("centers_after")))
        .then(pl.format("{} centers became {}", "centers", "centers_after"))
    )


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
