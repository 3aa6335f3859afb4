"""Which law measurements follow: an exponent, and the models x^p log^k x that they allow."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from algorithms.kernels.array_types import Floats
from experiments.analysis.statistics.size_curve import (
    FEWEST_SIZES,
    Curve,
    Interval,
    log_factor,
    slope_weights,
)

MARGIN = 0.5
"""The room for lower-order terms, in log factors: halfway to the next model."""
_SURE = 0.99
"""How sure it must be that a model is wrong before it is dropped."""
_WORST_MISFIT = float(np.log(2))
"""A model that is typically off by a factor of 2 is no fit, however unsure the noise is."""


class Model(NamedTuple):
    power: int
    logs: int

    def __str__(self) -> str:
        factors = [
            {0: "", 1: "x"}.get(self.power, f"x^{self.power}"),
            {0: "", 1: "log x"}.get(self.logs, f"log^{self.logs} x"),
        ]
        return " ".join(filter(None, factors)) or "1"

    def at(self, x: ArrayLike) -> Floats:
        return np.asarray(x, float) ** self.power * log_factor(x) ** self.logs

    def log_along(self, curve: Curve) -> Floats:
        return self.power * curve.log_x + self.logs * curve.log_log_x


MODELS = {str(model): model for model in (Model(p, k) for p in range(4) for k in range(4))}


@dataclass(frozen=True)
class Fit:
    """y ≈ `power_constant` · x^`exponent`, and y ≈ `model_constant` · `nearest_model`."""

    exponent: Interval
    power_constant: float
    nearest_model: str
    model_constant: float
    plausible_models: list[str]
    """Every model that the data do not rule out, best first. There may be none."""


def fit_law(x: ArrayLike, y: ArrayLike) -> Fit:
    """Fit positive measurements `y` at sizes `x`. Equal sizes are repeats.

    >>> sizes = 2.0 ** np.arange(10, 21)
    >>> fit_law(sizes, 3 * sizes * np.log2(sizes) + 5 * sizes).plausible_models
    ['x log x']
    """
    x, y = np.asarray(x, float), np.asarray(y, float)
    if x.ndim != 1 or x.shape != y.shape:
        raise ValueError(f"x and y must be lists of one length, not {x.shape} and {y.shape}")
    for name, values in (("x", x), ("y", y)):
        if len(bad := values[~(np.isfinite(values) & (values > 0))]):
            raise ValueError(f"a fit in log space needs {name} positive and finite, not {bad[0]}")
    if (sizes := len(np.unique(np.log(x)))) < FEWEST_SIZES:
        raise ValueError(f"too few sizes: a fit needs at least {FEWEST_SIZES}, not {sizes}")

    curve = Curve.through(x, y)
    weights = slope_weights(curve.log_x)
    exponent = float(weights @ curve.log_y)
    ratios = {name: curve.over(model.log_along(curve)) for name, model in MODELS.items()}
    misfit = {name: round(float(ratio.log_y.std()), 12) for name, ratio in ratios.items()}
    ranked = sorted(MODELS, key=misfit.__getitem__)
    nearest = ratios[ranked[0]]
    allowed = _allowed_misfit(curve, nearest)
    return Fit(
        exponent=Interval.around(exponent, curve.noise(curve.log_x, 1).radius(weights)),
        power_constant=float(np.exp(np.mean(curve.log_y - exponent * curve.log_x))),
        nearest_model=ranked[0],
        model_constant=float(np.exp(nearest.log_y.mean())),
        plausible_models=[name for name in ranked if misfit[name] <= allowed],
    )


def _allowed_misfit(curve: Curve, ratio: Curve) -> float:
    """How far the true model may lie from the data, given their noise and the margin."""
    noises = [ratio.bent_noise()]
    if len(curve) > FEWEST_SIZES:
        # Exponential data bend along log x, and that bend must not pass for noise.
        relative_x = np.exp(curve.log_x - curve.log_x[-1])
        noises.append(curve.noise(relative_x, degree=min(4, (len(curve) - 1) // 2)))
    strays = (MARGIN * ratio.log_log_x + noise.draws() for noise in noises)
    return min(_WORST_MISFIT, *(float(np.quantile(one.std(axis=1), _SURE)) for one in strays))
