"""The table of fits: one law for each series and each cost."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from algorithms.kernels.array_types import Floats
from experiments.analysis.statistics.bends import bend_of
from experiments.analysis.statistics.fixed_costs import past_fixed_costs
from experiments.analysis.statistics.laws import MODELS, fit_law
from experiments.bound_text import Bound, parse_bound
from experiments.trials.axes import AXES, SIZE_VARIABLES
from experiments.trials.measures import COSTS, MEASURES, Measure
from experiments.trials.series import SERIES, by_size, counted_trials, groups, hosts_for

_NAMES = [key for key in SERIES if key != "varies"]
_COLUMNS = {
    **dict.fromkeys((*_NAMES, "host", "measure", "x"), pl.String),
    **dict.fromkeys(("sizes", "smallest", "largest"), pl.Int64),
    **dict.fromkeys(("exponent", "exponent_low", "exponent_high", "power_constant"), pl.Float64),
    "model": pl.String,
    "model_constant": pl.Float64,
    "plausible_models": pl.String,
    "note": pl.String,
    **dict.fromkeys(("fitted_from", "fitted_sizes"), pl.Int64),
    "timing": pl.String,
    "last_slope": pl.Float64,
}
_USUAL = tuple(MEASURES[name] for name in COSTS)


def fit_trials(trials: pl.DataFrame, measures: Iterable[Measure] = _USUAL) -> pl.DataFrame:
    """Return the fits of tidy trials. Where there is none, or a poor one, `note` says why.

    Times are fitted for each host apart, and past their fixed costs.
    """
    rows = []
    for measure in measures:
        counted = counted_trials(by_size(hosts_for(trials, measure)))
        keys = (*SERIES, "host", "timing") if measure.is_time else SERIES
        measured = counted.select(*keys, "x", y=measure.column).filter(pl.col("y") > 0)
        for key, series in groups(measured, keys):
            names = key | {"measure": measure.column, "x": key["varies"]}
            rows.append(names | _series_fit(series, measure))
    return pl.DataFrame(rows, schema=_COLUMNS).sort(_NAMES, maintain_order=True)


def _series_fit(series: pl.DataFrame, measure: Measure) -> dict[str, Any]:
    x = series["x"].to_numpy()
    kept, note = past_fixed_costs(series, "y") if measure.is_time else (series, None)
    row = {"sizes": len(set(x)), "smallest": round(x.min()), "largest": round(x.max())}
    fit = _law_through(kept["x"].to_numpy(), kept["y"].to_numpy()) if len(kept) else {}
    return row | {"note": note} | fit


def _law_through(x: Floats, y: Floats) -> dict[str, Any]:
    try:
        fit = fit_law(x, y)
    except ValueError as error:
        return {"note": str(error)}
    row = {
        "fitted_from": round(x.min()),
        "fitted_sizes": len(set(x)),
        "model": fit.nearest_model,
        "model_constant": fit.model_constant,
        "plausible_models": "; ".join(fit.plausible_models),
    }
    if bend := bend_of(x, y):
        slopes = f"its slope goes from {bend.first_slope:.2f} to {bend.last_slope:.2f}"
        note = f"the curve bends, so it has no exponent: {slopes}"
        return row | {"note": note, "last_slope": bend.last_slope}
    return row | {
        "exponent": fit.exponent.value,
        "exponent_low": fit.exponent.low,
        "exponent_high": fit.exponent.high,
        "power_constant": fit.power_constant,
    }


def fitted_values(fit: Mapping[str, Any], x: ArrayLike) -> Floats:
    """Return a row's law at `x`: its best plausible model, or else its pure power, or else NaN."""
    x = np.asarray(x, float)
    if fit["plausible_models"]:
        return fit["model_constant"] * MODELS[fit["model"]].at(x)
    if fit["exponent"] is None:
        return np.full(x.shape, math.nan)
    return fit["power_constant"] * x ** fit["exponent"]


def law_name(fit: Mapping[str, Any]) -> str:
    """Return the law that `fitted_values` evaluates, such as `M log² M` or `n^1.52`."""
    if fit["plausible_models"]:
        return model_in(fit["x"], fit["model"]).label
    if fit["exponent"] is None:
        return ""
    return f"{AXES[fit['x']].symbol}^{fit['exponent']:.2f}"


def model_in(axis: str, model: str) -> Bound:
    """Return a model such as `x log x` as a bound in this size."""
    return parse_bound(model.replace("x", AXES[axis].symbol), SIZE_VARIABLES)
