import numpy as np
import pytest

from experiments.analysis import fit_law

SIZES = 2.0 ** np.arange(10, 21)
LAWS = {
    "x": lambda x: x,
    "x log x": lambda x: x * np.log(x),
    "x log^2 x": lambda x: x * np.log(x) ** 2,
    "x^2": lambda x: x**2,
}
DESIGNS = {
    "five seeds": np.repeat(SIZES, 5),
    "one measurement a size": SIZES,
    "unequal repeats": np.repeat(SIZES, [20, 10, 10, 5, 5, 3, 3, 2, 1, 1, 1]),
}


def noisy_fits(x, y, trials, noise=0.05):
    random = np.random.default_rng(2017)
    return [fit_law(x, y * (1 + noise * random.normal(size=len(x)))) for _ in range(trials)]


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.parametrize("law", LAWS)
def test_the_true_law_is_kept_and_mostly_named_alone(law, design):
    x = DESIGNS[design]
    fits = noisy_fits(x, 3e-7 * LAWS[law](x), trials=100)
    assert np.mean([law in fit.plausible_models for fit in fits]) >= 0.95
    assert np.mean([fit.plausible_models == [law] for fit in fits]) >= 0.85


@pytest.mark.parametrize("design", DESIGNS)
def test_the_interval_covers_a_pure_power_as_often_as_it_says(design):
    x = DESIGNS[design]
    fits = noisy_fits(x, x**1.5, trials=400)
    assert 0.90 <= np.mean([fit.exponent.low <= 1.5 <= fit.exponent.high for fit in fits]) <= 0.99


def test_the_interval_sees_sizes_that_stray_although_their_repeats_agree():
    random = np.random.default_rng(0)
    x, covered = DESIGNS["five seeds"], []
    for _ in range(200):
        noise = np.repeat(random.normal(0, 0.1, len(SIZES)), 5) + random.normal(0, 0.002, len(x))
        _, low, high = fit_law(x, x * np.exp(noise)).exponent
        covered.append(low <= 1 <= high)
    assert np.mean(covered) >= 0.9


@pytest.mark.parametrize("x", [SIZES, np.repeat(SIZES, 3), SIZES[:3], np.arange(2.0, 5000)])
@pytest.mark.parametrize("law", LAWS)
def test_exact_counts_name_their_law_alone(law, x):
    assert fit_law(x, 7 * LAWS[law](x)).plausible_models == [law]


def test_an_exact_power_has_an_exact_exponent_and_constant():
    fit = fit_law(SIZES, 7 * SIZES**2)
    assert fit.exponent == (2, 2, 2)
    assert (fit.power_constant, fit.model_constant) == pytest.approx((7, 7))


@pytest.mark.parametrize("lower_order", [-3, 5])
def test_a_lower_order_term_does_not_rule_the_law_out(lower_order):
    counts = SIZES * (np.log2(SIZES) + lower_order)
    assert fit_law(SIZES, counts).plausible_models == ["x log x"]


@pytest.mark.parametrize("y", [SIZES**1.5, 1e9 + SIZES**2], ids=["x^1.5", "overhead then x^2"])
def test_data_that_follow_no_model_get_none(y):
    assert fit_law(SIZES, y).plausible_models == []


@pytest.mark.parametrize("noise", [0, 0.1])
@pytest.mark.parametrize("overhead", [0, 2**14])
@pytest.mark.parametrize("x", [np.arange(1.0, 25), np.arange(10.0, 25, 2), np.arange(4.0, 29, 4)])
def test_exponential_data_get_no_model(x, overhead, noise):
    fits = noisy_fits(x, overhead + 2**x, trials=5, noise=noise)
    assert not any(fit.plausible_models for fit in fits)


def test_a_narrow_range_of_sizes_leaves_several_models_open():
    x = np.repeat([1000.0, 1200, 1500], 3)
    fits = noisy_fits(x, LAWS["x log x"](x), trials=100)
    assert np.mean([{"x log x"} < set(fit.plausible_models) for fit in fits]) >= 0.95


def test_the_order_of_rows_changes_nothing():
    random = np.random.default_rng(0)
    x = DESIGNS["five seeds"]
    y, order = x * random.lognormal(0, 0.1, len(x)), random.permutation(len(x))
    assert fit_law(x, y) == fit_law(x[order], y[order])


def test_many_close_sizes_and_one_far_size_can_be_fitted():
    x = np.append(1000 + np.arange(300) / 1000, 1e9)
    assert fit_law(x, 2 * x).exponent.value == 1


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [
        ([1, 1, 2, 2], [1, 1, 2, 2], "at least 3, not 2"),
        ([], [], "at least 3, not 0"),
        ([1, 2, 3], [1, 0, 3], "y positive"),
        ([1, np.nan, 3], [1, 2, 3], "x positive"),
        ([1, 2, 3], [1, 2], "one length"),
    ],
)
def test_what_cannot_be_fitted_is_refused(x, y, cause):
    with pytest.raises(ValueError, match=cause):
        fit_law(x, y)
