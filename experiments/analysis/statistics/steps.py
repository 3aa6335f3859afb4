"""Whether a count that moves in steps could have given a series its trend.

A doubling array or a padded FFT costs what the next power of two costs, so its ratio to a bound
saws up and down. A few sizes can meet that saw only ever higher, or only ever lower. Then a bounded
ratio seems to grow, or a log factor seems to vanish.

A *misfit* is the typical relative distance of the ratio from the best curve of some kind.
"""

import numpy as np

from algorithms.kernels.array_types import Floats
from experiments.analysis.statistics.size_curve import Curve, log_factor, slope_weights

_STEP_FACTORS = (1.125, 1.25, 1.5, 2, 3, 4)
"""The factors by which arrays commonly grow, and to whose powers inputs are padded."""
_NO_LOG, _A_LOG = (-1, 0), (1, 2)
"""The powers of log x in a ratio that stays bounded, and in one that does not."""

_EXACT = 1e-5
_EXACT_LAW = 1e-4
"""A law has no slope to fit, so a looser match is as unlikely to be chance."""
_CLOSE = 1e-3
"""Below this misfit, lower-order terms decide which of two similar fits is the better."""
_NEAR = 0.03
"""On three sizes, steps that come this near cannot be ruled out."""
_JAGGED = 0.005
_FEW_SIZES, _NARROW = 5, 10
_BETTER = 2
"""One fit is clearly better than another if its misfit is this many times smaller."""
_FAR_BETTER = 4
"""The same factor for steps against a smooth curve. It is higher because steps are tried in many
places, so that one of them may fit mere noise well."""
_TILT = 0.25
"""The slope, in log factors, that lower-order terms may give to a padded count."""
_ROUNDING = 1e-9


def may_fake_growth(ratio: Curve, bound: Curve) -> bool:
    """Return whether a ratio that rises could be a bounded one that moves in steps."""
    if _is_exact_law(ratio):
        return False
    is_within_a_step = np.ptp(ratio.log_y) < np.log(2)
    if is_within_a_step and (len(ratio) == 3 or _is_too_jagged(ratio, bound)):
        return True
    return _steps_explain(ratio, bound, logs=0, other_logs=_A_LOG)


def may_hide_growth(ratio: Curve, bound: Curve) -> bool:
    """Return whether a ratio that does not rise could be a log factor that moves in steps."""
    return not _is_exact_law(ratio) and _steps_explain(ratio, bound, logs=1, other_logs=_NO_LOG)


def _steps_explain(ratio: Curve, bound: Curve, logs: int, other_logs: tuple[int, ...]) -> bool:
    """Return whether log^`logs` x in steps fits the ratio, and nothing else clearly fits better.

    Three sizes always lie near some smooth curve, so there the steps get the benefit of the doubt.
    On more sizes the smooth curve gets it.
    """
    if len(ratio) == 3:
        return _stepped_misfit(ratio, bound, logs) < _NEAR
    roughness = _roughness(ratio)
    if roughness < _ROUNDING:
        return False
    misfit = _stepped_misfit(ratio, bound, logs)
    fits_better = misfit < roughness / _FAR_BETTER
    fits_alike = roughness > _EXACT and misfit < min(_CLOSE, _FAR_BETTER * roughness)
    if not (fits_better or fits_alike):
        return False
    best_other = min(_stepped_misfit(ratio, bound, other) for other in other_logs)
    return misfit < max(_BETTER * best_other, _EXACT)


def _is_exact_law(ratio: Curve) -> bool:
    """Return whether the ratio is a constant times a whole power of log x."""
    logs = np.round(slope_weights(ratio.log_log_x) @ ratio.log_y)
    return bool((ratio.log_y - logs * ratio.log_log_x).std() < _EXACT_LAW)


def _is_too_jagged(ratio: Curve, bound: Curve) -> bool:
    """Return whether a few sizes stray too far from any growing law for their bend to count.

    On a narrow span, even small steps can make a ratio that levels off seem not to.
    """
    if len(ratio) > _FEW_SIZES:
        return False
    as_growth = min(_roughness(ratio), _stepped_misfit(ratio, bound, logs=1))
    if as_growth < _JAGGED:
        return False
    is_narrow = np.ptp(ratio.log_x) < np.log(_NARROW)
    return is_narrow or _stepped_misfit(ratio, bound, logs=0) < as_growth


def _roughness(ratio: Curve) -> float:
    """Return the least misfit of a log^b x, a + b log x and a + b / log x, or 0 if it is noise."""
    axis, noise = ratio.log_log_x, ratio.repeat_noise()
    of_power = (ratio.log_y - slope_weights(axis) @ ratio.log_y * axis).std()
    of_sums = _misfits(ratio.log_y, np.exp(np.stack([axis, -axis])), positive=False)
    misfit = float(min(of_power, *of_sums))
    return 0.0 if noise and misfit < _BETTER * np.sqrt(noise.variance.mean()) else misfit


def _stepped_misfit(ratio: Curve, bound: Curve, logs: int) -> float:
    """Return the least misfit of a count of `bound` × log^`logs` x that is padded, or partly so.

    The steps may stand at the powers of their factor, or anywhere between the sizes.
    """
    log_x, log_log_x = ratio.log_x, ratio.log_log_x
    terms = np.column_stack([log_x, log_log_x, np.ones(len(ratio))])
    power, bounds_logs, _ = np.linalg.lstsq(terms, bound.log_y)[0]

    steps_at = np.append(log_x, 0.0)[:, None]
    paddings = np.vstack([(steps_at - log_x + _ROUNDING) % np.log(by) for by in _STEP_FACTORS])
    padded_log_log_x = np.log(log_factor(np.exp(log_x + paddings)))
    log_saws = power * paddings + (bounds_logs + logs) * (padded_log_log_x - log_log_x)
    log_rest = ratio.log_y - logs * log_log_x
    partly = _misfits(log_rest, np.exp(np.clip(log_saws, -20, 20)), positive=True)

    unpadded = log_rest - log_saws
    tilts = np.clip(unpadded @ slope_weights(log_log_x), -_TILT, _TILT)
    wholly = (unpadded - np.outer(tilts, log_log_x)).std(axis=1)
    misfit = float(min(partly.min(), wholly.min()))
    if len(ratio) == 3:
        return misfit

    # An array's copies are a multiple of its capacity less a constant. That fits any three sizes.
    log_count = ratio.log_y + bound.log_y
    log_padded = bound.log_y + logs * log_log_x + log_saws
    shifted = _misfits(log_count, np.exp(log_padded - log_padded.max()), positive=False)
    return min(misfit, float(shifted.min()))


def _misfits(log_y: Floats, shapes: Floats, *, positive: bool) -> Floats:
    """Return for each row of `shapes` the misfit of a + b × that row. a and b may be `positive`."""
    y = np.exp(np.maximum(log_y - log_y.max(), -20))
    # Least squares with weights 1 / y², so that errors are relative.
    weights = y**-2 / np.sum(y**-2)
    means = shapes @ weights
    centered = shapes - means[:, None]
    b = centered @ (weights * y) / np.maximum(centered**2 @ weights, _ROUNDING**2)
    a = weights @ y - b * means
    if positive:
        a, b = np.maximum(a, 0), np.maximum(b, 0)
    fitted = (a[:, None] + b[:, None] * shapes) / y
    return fitted.std(axis=1) / fitted.mean(axis=1)
