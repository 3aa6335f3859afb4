"""The race: the solvers of each experiment side by side, on the instances that all finished."""

import math
from typing import Any

import numpy as np
import polars as pl

from experiments.analysis.performance.shared_cases import on_shared_cases, timed_trials
from experiments.analysis.statistics.size_curve import Curve, Interval
from experiments.trials.axes import SIZES
from experiments.trials.columns import FAILURES, status
from experiments.trials.series import CASE, groups, question_count

_LINE = (
    *("family", "family_values", "setting"),
    *("range_factor", "wanted_centers", "center_share"),
)
"""Trials on one line differ in size and seed. Each line weighs the same in a mean."""
_EXPONENT = ("exponent", "exponent_low", "exponent_high")
_COLUMNS = {
    **dict.fromkeys(("experiment", "solver", "timing", "x"), pl.String),
    **dict.fromkeys(("size", "instances"), pl.Int64),
    **dict.fromkeys(("seconds", "ratio", "ratio_low", "ratio_high", *_EXPONENT), pl.Float64),
    **dict.fromkeys(("exponent_family", "note", "host"), pl.String),
    **dict.fromkeys(("all_instances", "failures"), pl.Int64),
    "exact": pl.Boolean,
}


def races(trials: pl.DataFrame, fits: pl.DataFrame) -> pl.DataFrame:
    """Return a row for each experiment, host and solver, fastest first.

    `note` says why a cell is empty.
    """
    rows = []
    for place, own in groups(trials, ["experiment", "host"]):
        timed = timed_trials(own)
        if timed.is_empty():
            continue
        standings = _standings(_along_a_size(on_shared_cases(timed)))
        varied = own["varies"][0]
        common = place | {
            "x": varied if varied in SIZES else "M",
            "all_instances": own.select(question_count).item(),
        }
        for solver in (*standings, *sorted(set(own["solver"]) - set(standings))):
            row = common | _record(own.filter(solver=solver))
            row |= _steepest(fits.filter(**place, solver=solver, measure="seconds"))
            is_timed = solver in timed["solver"]
            cause = "it shares no instance with the others" if is_timed else "it finished none"
            if row["failures"] and not is_timed and "ok" in own.filter(solver=solver)["status"]:
                cause = "it failed on some seed at every size"
            rows.append(row | standings.get(solver, {"note": cause}))
    return pl.DataFrame(rows, schema=_COLUMNS)


def _record(trials: pl.DataFrame) -> dict[str, Any]:
    """Return what a reader must know of one solver's trials beside its time."""
    return {
        "solver": trials["solver"][0],
        "timing": trials["timing"].min(),
        "exact": trials["exact"].all(),
        "failures": len(trials.filter(status.is_in(FAILURES))),
    }


def _along_a_size(shared: pl.DataFrame) -> pl.DataFrame:
    """Return the trials with numbered lines, and with steps of M unless they vary another size."""
    if shared["varies"][0] not in SIZES:
        shared = shared.with_columns(step=pl.coalesce("size", "M"), x=pl.col("M"))
    lines = shared.select(_LINE).unique().sort(_LINE).with_row_index("line", 1)
    return shared.join(lines, _LINE, nulls_equal=True).sort(CASE)


def _standings(shared: pl.DataFrame) -> dict[str, dict[str, Any]]:
    """Compare at the largest size that has the most lines: the easy ones alone would flatter."""
    lines = shared.group_by("step").agg(pl.col("line").n_unique())
    step = lines.sort("line", "step")["step"][-1]
    times = {key["solver"]: rows for key, rows in groups(shared, ["solver"])}
    finals = {solver: rows.filter(step=step) for solver, rows in times.items()}
    seconds = {
        solver: math.exp(Curve.through(rows["line"], rows["seconds"]).log_y.mean())
        for solver, rows in finals.items()
    }
    order = sorted(seconds, key=seconds.__getitem__)
    fastest = order[0]
    standings = {}
    for solver in order:
        standing = {
            "size": round(finals[solver].select(pl.col("x").median()).item()),
            "instances": finals[solver].select(question_count).item(),
            "seconds": seconds[solver],
            "ratio": seconds[solver] / seconds[fastest],
        }
        ratios = times[solver].with_columns(ratio=pl.col("seconds") / times[fastest]["seconds"])
        if level := _log_ratio(ratios, step):
            standing |= {"ratio_low": math.exp(level.low), "ratio_high": math.exp(level.high)}
        standings[solver] = standing
    return standings


def _log_ratio(ratios: pl.DataFrame, step: float) -> Interval | None:
    """Return the mean at this step. A lone ratio takes its noise from the smaller sizes."""
    final = ratios.filter(step=step)
    if level := Curve.through(final["line"], final["ratio"]).level():
        return level
    line = ratios.filter(pl.col("step") <= step, line=final["line"][0])
    curve = Curve.through(line["step"], line["ratio"])
    if len(curve) <= 2:
        return None
    return Interval.around(curve.log_y[-1], curve.bent_noise().radius(np.ones(1)))


def _steepest(fits: pl.DataFrame) -> dict[str, Any]:
    """Return the exponent of the steepest family. If that one bends, no other stands in for it."""
    if fits.is_empty():
        return {}
    fits = fits.with_columns(slope=pl.coalesce("exponent", "last_slope"))
    fit = fits.sort("slope", "family", nulls_last=False).row(-1, named=True)
    family = None if fit["slope"] is None else fit["family"]
    return {name: fit[name] for name in (*_EXPONENT, "note")} | {"exponent_family": family}
