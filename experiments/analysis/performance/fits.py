"""The table of fits: one law for each series and each thing measured."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from algorithms.kernels.array_types import Floats
from experiments.analysis.series import MEASURES, SERIES, finished, groups, trials_of, with_x
from experiments.analysis.statistics.fixed_costs import past_fixed_costs
from experiments.analysis.statistics.laws import MODELS, fit_law

_COLUMNS = {
    **dict.fromkeys((*SERIES[:-1], "host", "measure", "x"), pl.String),
    **dict.fromkeys(("sizes", "smallest", "largest"), pl.Int64),
    **dict.fromkeys(("exponent", "exponent_low", "exponent_high", "power_constant"), pl.Float64),
    "model": pl.String,
    "model_constant": pl.Float64,
    "plausible_models": pl.String,
    "note": pl.String,
    **dict.fromkeys(("fitted_from", "fitted_sizes"), pl.Int64),
    "timing": pl.String,
}


def fit_trials(trials: pl.DataFrame) -> pl.DataFrame:
    """Seconds are fitted for each host apart, and past their fixed costs.

    Where no fit is possible, or only a poor one, `note` says why.
    """
    trials = finished(with_x(trials_of(trials)))
    rows = []
    for measure in MEASURES:
        keys = (*SERIES, "host", "timing") if measure == "seconds" else SERIES
        measured = trials.filter(pl.col(measure) > 0).select(*keys, "x", y=measure)
        for key, series in groups(measured, keys):
            kept, note = past_fixed_costs(series, "y") if measure == "seconds" else (series, None)
            x = series["x"].to_numpy()
            extent = {"sizes": len(set(x)), "smallest": round(x.min()), "largest": round(x.max())}
            row = key | extent | {"measure": measure, "x": key["varies"], "note": note}
            rows.append(row | _fitted(kept) if len(kept) else row)
    return pl.DataFrame(rows, schema=_COLUMNS).sort(SERIES[:-1], maintain_order=True)


def _fitted(series: pl.DataFrame) -> dict[str, Any]:
    x = series["x"].to_numpy()
    try:
        fit = fit_law(x, series["y"].to_numpy())
    except ValueError as error:
        return {"note": str(error)}
    return {
        "fitted_from": round(x.min()),
        "fitted_sizes": len(set(x)),
        "exponent": fit.exponent.value,
        "exponent_low": fit.exponent.low,
        "exponent_high": fit.exponent.high,
        "power_constant": fit.power_constant,
        "model": fit.nearest_model,
        "model_constant": fit.model_constant,
        "plausible_models": "; ".join(fit.plausible_models),
    }


def fitted_values(fit: Mapping[str, Any], x: ArrayLike) -> Floats:
    """A row's law at `x`: its best plausible model, or else its pure power. NaN with no fit."""
    x = np.asarray(x, float)
    if fit["exponent"] is None:
        return np.full(x.shape, np.nan)
    if fit["plausible_models"]:
        return fit["model_constant"] * MODELS[fit["model"]].at(x)
    return fit["power_constant"] * x ** fit["exponent"]


def law_name(fit: Mapping[str, Any]) -> str:
    """The law that `fitted_values` evaluates, such as `M log² M` or `n^1.52`."""
    if fit["exponent"] is None:
        return ""
    name = fit["model"] if fit["plausible_models"] else f"x^{fit['exponent']:.2f}"
    if fit["plausible_models"]:
        name = name.replace("^2", "²").replace("^3", "³")
    return name.replace("x", "|T|" if fit["x"] == "vertices" else fit["x"])
