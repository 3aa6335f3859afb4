import numpy as np
import pytest

from experiments.analysis import analyse
from tests.support.trials import SIZES, frame, made_up


def fit(seconds, **columns):
    random = np.random.default_rng(0)
    noisy = lambda M, _: seconds(M) * random.lognormal(0, 0.02)  # noqa: E731
    return analyse(frame(made_up(seconds=noisy, **columns))).fits.row(0, named=True)


@pytest.mark.parametrize("power", [1, 2])
def test_an_exponent_is_fitted_where_the_fixed_cost_is_under_a_tenth(power):
    found = fit(lambda M: 1 + 12 * (M / 2**14) ** power)
    assert (found["smallest"], found["fitted_from"], found["fitted_sizes"]) == (2**10, 2**14, 4)
    assert (found["exponent"], found["note"]) == (pytest.approx(power, abs=0.06), None)


def test_with_no_fixed_cost_every_size_is_fitted():
    assert fit(lambda M: M * np.log(M))["fitted_sizes"] == len(SIZES)


def test_sizes_that_barely_outgrow_the_fixed_cost_get_a_warning_or_no_exponent():
    barely = fit(lambda M: 1 + (M / 2**15) ** 2)
    assert barely["fitted_sizes"] == 3
    assert "fixed costs are up to" in barely["note"]
    never = fit(lambda M: 1 + (M / 2**18) ** 2)
    assert (never["exponent"], never["fitted_from"]) == (None, None)
    assert "most of the time" in never["note"]


def test_a_time_that_does_not_depend_on_k_has_the_exponent_zero():
    found = fit(lambda _: 1, varies="k", k=lambda size, _: size)
    assert found["exponent"] == pytest.approx(0, abs=0.01)
