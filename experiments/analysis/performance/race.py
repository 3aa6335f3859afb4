"""The race: the solvers of each experiment side by side, on the instances that all finished."""

from typing import Any

import numpy as np
import polars as pl

from experiments.analysis.series import SIZES, asked_range, finished, groups, with_x
from experiments.analysis.statistics.size_curve import Curve, Estimate

_LINE = ("family", "setting", "range_factor", "wanted_centers", "center_share", "host")
_INSTANCE = (*_LINE, "file", "step", "M", "n", "vertices", "k", "asked_range", "seed")
_EXPONENT = ("exponent", "exponent_low", "exponent_high")
_COLUMNS = {
    **dict.fromkeys(("experiment", "solver", "timing", "x"), pl.String),
    **dict.fromkeys(("size", "instances"), pl.Int64),
    **dict.fromkeys(("seconds", "ratio", "ratio_low", "ratio_high", *_EXPONENT), pl.Float64),
    **dict.fromkeys(("exponent_family", "note"), pl.String),
}


def races(trials: pl.DataFrame, fits: pl.DataFrame) -> pl.DataFrame:
    """A row for each experiment and solver, fastest first. `note` says why a cell is empty."""
    varies = pl.col("varies")
    trials = with_x(trials.with_columns(varies=pl.when(varies.is_in(SIZES)).then(varies)))
    trials = trials.with_columns(
        asked_range=asked_range,
        step=pl.when(varies == "M").then(pl.coalesce("size", "M")).otherwise("x"),
    )
    rows = []
    for key, own in groups(trials, ["experiment"]):
        timed = finished(own).filter(pl.col("seconds") > 0)
        if timed.is_empty():
            continue
        standings = _standings(_shared(timed))
        for solver in (*standings, *sorted(set(own["solver"]) - set(standings))):
            entry = key | {"solver": solver}
            times = timed.filter(solver=solver)
            row = entry | {"timing": times["timing"].min(), "x": own["varies"][0]}
            row |= _steepest(fits.filter(**entry, measure="seconds"))
            absent = "it shares no instance with the others" if len(times) else "it finished none"
            rows.append(row | standings.get(solver, {"note": absent}))
    return pl.DataFrame(rows, schema=_COLUMNS)


def _shared(timed: pl.DataFrame) -> pl.DataFrame:
    """The trials of the instances that all solvers finished, but for one that would leave none."""
    timed = timed.sort("seconds").unique(["solver", *_INSTANCE], keep="first")
    instances = timed.select(_INSTANCE).unique()
    counts = timed["solver"].value_counts().sort("count", "solver", descending=[True, False])
    runners: list[str] = []
    for solver in counts["solver"]:
        common = instances.join(timed.filter(solver=solver), _INSTANCE, "semi", nulls_equal=True)
        if len(common):
            instances, runners = common, [*runners, solver]
    shared = timed.join(instances, _INSTANCE, "semi", nulls_equal=True)
    return shared.filter(pl.col("solver").is_in(runners)).sort(_INSTANCE)


def _standings(shared: pl.DataFrame) -> dict[str, dict[str, Any]]:
    """At the largest size that has the most families: the easy ones alone would flatter."""
    shared = shared.with_columns(line=pl.struct(_LINE).rle_id() + 1)
    lines = shared.group_by("step").agg(pl.col("line").n_unique())
    step = lines.sort("line", "step")["step"][-1]
    times = {key["solver"]: rows for key, rows in groups(shared, ["solver"])}
    finals = {solver: rows.filter(step=step) for solver, rows in times.items()}
    seconds = {
        solver: float(np.exp(Curve.through(rows["line"], rows["seconds"]).log_y.mean()))
        for solver, rows in finals.items()
    }
    order = sorted(seconds, key=seconds.__getitem__)
    standings = {}
    for solver in order:
        ratios = times[solver].with_columns(ratio=pl.col("seconds") / times[order[0]]["seconds"])
        level = _log_ratio(ratios, step)
        standings[solver] = {
            "size": round(finals[solver].select(pl.col("x").median()).item()),
            "instances": len(finals[solver]),
            "seconds": seconds[solver],
            "ratio": seconds[solver] / seconds[order[0]],
        } | ({"ratio_low": np.exp(level.low), "ratio_high": np.exp(level.high)} if level else {})
    return standings


def _log_ratio(ratios: pl.DataFrame, step: float) -> Estimate | None:
    """Instances are paired. A single one takes its noise from the smaller sizes of its family."""
    final = ratios.filter(step=step)
    if level := Curve.through(final["line"], final["ratio"]).level():
        return level
    line = ratios.filter(pl.col("step") <= step, line=final["line"][0])
    curve = Curve.through(line["step"], line["ratio"])
    if len(curve) <= 2:
        return None
    return Estimate.around(curve.log_y[-1], curve.bent_noise().radius(np.ones(1)))


def _steepest(fits: pl.DataFrame) -> dict[str, Any]:
    if fits.is_empty():
        return {}
    fit = fits.sort("exponent", "family", nulls_last=False).row(-1, named=True)
    family = None if fit["exponent"] is None else fit["family"]
    return {name: fit[name] for name in (*_EXPONENT, "note")} | {"exponent_family": family}
