"""Quick checks. The error rates are measured in tests/benchmarks/test_calibration.py."""

import numpy as np
import pytest

from experiments.analysis.statistics.size_curve import Interval
from experiments.analysis.statistics.trend_rule import Judgement, judge, tightness
from tests.support.synthetic_ratios import (
    DESIGNS,
    SEVEN,
    flat,
    of_ratio,
    rates,
    verdict,
    with_share,
)


def cases(*names, **named):
    ratios = {name: eval(f"lambda L: {name}") for name in names} | named
    return pytest.mark.parametrize("ratio", ratios.values(), ids=ratios)


def exact_verdicts(ratio):
    """On every design of sizes: alone with one seed, and among other series with three."""
    return {
        verdict([ratio, *[flat] * others], logs, seeds=seeds)
        for logs in DESIGNS.values()
        for others, seeds in ((0, 1), (3, 3))
    }


@cases("5 + 0 * L", "1 / L", "1 + 20 / L", "1 - 2 / L", "1 - 100 / 2**L", "np.ceil(L) / L")
def test_a_lower_order_term_is_no_growth(ratio):
    assert exact_verdicts(ratio) == {"consistent"}


@cases(
    *("1 - 8.5 / L", "1 - 2.5 / L**0.5", "L / (L + 50)", "(1 - 8 / L)**2", "1 / (1 + 2**(14 - L))"),
    *("1 - 6 / L + 300 / 2**L", "np.ceil(L / 8) / L", "2**(np.ceil(L) - L)", "1 + (L == L.max())"),
)
def test_a_bounded_ratio_that_climbs_or_steps_is_never_violated(ratio):
    assert "violated" not in exact_verdicts(ratio)


@cases("L", "L - 8", "L + 5", "L + 300", "L + 5 + 30 / L", "L**2", "2**(L / 10)", "2**L")
def test_a_whole_log_factor_is_violated_however_diluted(ratio):
    assert exact_verdicts(ratio) == {"violated"}


@cases(
    *("L**0.5", "np.log2(L)", "L + 100 / L", "L + 20 + 1e4 / 2**L", "1 + (L == L.max())"),
    square_over_falling=with_share(lambda L: 1 / L, lambda L: 2**L / L**2, 0.2),
    square_over_climbing=with_share(lambda L: 1 - 2 / L, lambda L: 2**L / L**2, 0.03),
    log_over_falling=with_share(lambda L: 1 / L, lambda L: L, 0.62),
)
def test_a_ratio_that_turns_upward_is_never_consistent(ratio):
    assert "consistent" not in exact_verdicts(ratio)


def test_the_worst_of_many_noisy_series_is_not_taken_for_growth():
    assert rates([flat] * 40, noise=0.3, runs=10)["violated"] == 0
    assert rates([flat] * 40, noise=0.03, runs=10)["consistent"] >= 0.9


def test_one_series_with_a_log_factor_more_is_found_among_many():
    found = rates([lambda L: L, *[flat] * 39], noise=0.03, runs=10)
    assert found["consistent"] == 0
    assert found["violated"] >= 0.7


def test_noise_that_hides_a_levelling_off_does_not_make_it_violated():
    assert rates([lambda L: 1 - 6 / L], noise=0.02, runs=100)["violated"] <= 0.05


def test_a_step_at_the_smallest_sizes_is_no_growth():
    assert verdict([lambda L: 1 + (L > 10)]) == "consistent"


@pytest.mark.parametrize(("logs", "expected"), [(0, "consistent"), (1, "violated")])
def test_three_exact_counts_are_enough(logs, expected):
    x = np.array([1024, 4096, 16384])
    assert judge([of_ratio(x, np.log2(x) ** logs)])[0][::2] == (expected, (logs, logs, logs))


def test_three_small_sizes_show_a_quadratic_cost():
    assert verdict([lambda L: (L + 2**L / 4) / L**2], np.array([8.0, 10, 12])) == "violated"


@pytest.mark.parametrize("x", [[], [1024], [1024, 2**20], [1000, 1100, 1200], [1, 2, 64]])
def test_too_few_sizes_give_no_number(x):
    ((found, reason, excess),) = judge([of_ratio(x, np.ones(len(x)))])
    assert (found, excess) == ("inconclusive", None)
    assert reason.endswith("a wider span of sizes would decide it") == (x == [1000, 1100, 1200])


def test_the_interval_grows_smoothly_as_the_sizes_stray_from_their_repeats():
    L = np.repeat(SEVEN, 3)
    repeats = np.tile([-0.01, 0, 0.01], len(SEVEN))
    widths = []
    for stray in np.geomspace(0.001, 0.1, 200):
        excess = judge([of_ratio(2**L, np.exp(repeats + stray * (-1) ** L))])[0].excess
        widths.append(excess.high - excess.low)
    assert widths[-1] > 10 * widths[0]
    assert np.abs(np.diff(np.log(widths))).max() < 0.1


def test_a_bound_is_tight_if_one_series_keeps_up_with_it():
    level, falling, vague = (
        Judgement("consistent", "", Interval.around(*excess))
        for excess in ((0, 0.1), (-1, 0.1), (-0.5, 0.3))
    )
    assert tightness([falling, level]) == "tight"
    assert tightness([falling, falling]) == "loose"
    assert tightness([falling, vague]) == "unclear"


def test_a_rise_beyond_the_margin_stands_beside_a_slope_that_is_beyond_it():
    """Only the last four sizes rise, so the slope over all five is within the margin."""
    L = np.arange(10.0, 15)
    found = judge([of_ratio(np.repeat(2**L, 3), np.repeat([11.9, 11, 12, 13, 14.1], 3))])[0]
    assert "beyond the margin" not in found.reason or found.excess.low > 0.5
    L = np.arange(10.0, 20)
    found = judge([of_ratio(2**L, 1 + 2 ** (L - 20.5))])[0]
    assert found.verdict == "violated"
    assert found.excess.low > 0.5


@pytest.mark.parametrize(
    ("ratio", "noise", "seeds", "remedy"),
    [
        (flat, 0.3, 3, "more seeds"),
        (flat, 0.3, 1, "more seeds or sizes"),
        (lambda L: 1.5 + 0.3 * (-1) ** L, 0.001, 3, "more sizes"),
        (lambda L: 1 - 8 / L, 0, 3, "a wider span of sizes"),
        (lambda L: L**0.3, 0, 3, "a wider span of sizes"),
    ],
)
def test_inconclusive_says_what_would_decide_it(ratio, noise, seeds, remedy):
    L = np.repeat(SEVEN, seeds)
    noisy = ratio(L) * np.exp(noise * np.resize([-1, 1, 0], len(L)))
    found = judge([of_ratio(2**L, noisy)])[0]
    assert found.verdict == "inconclusive"
    assert found.reason.endswith(f"; {remedy} would decide it")
