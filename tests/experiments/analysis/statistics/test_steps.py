"""Quick checks. tests/benchmarks/test_calibration.py tries many more grids."""

import pytest

from tests.support.textbook_counts import SMOOTH, STEPPED

MISLEADING = [
    [1000, 3000, 9000],
    [10**4, 10**5, 10**6],
    [1024, 2048, 4096],
    [1024, 2048, 4096, 8192],
    [100, 300, 500, 700],
    [100, 300, 500, 700, 900],
    [256, 768, 2304, 6912],
    [1000, 3227, 10411, 33591],
    [256, 617, 1488, 3587, 8649],
    [10**4, 10**5, 10**6, 10**7],
    [10_000, 50_000, 250_000, 1_250_000],
    [1000, 1900, 3610, 6859, 13032, 24761],
    [1100, 2310, 4851, 10187, 21393, 44925],
]


@pytest.mark.parametrize("name", STEPPED)
def test_a_count_that_moves_in_steps_gets_no_wrong_verdict(name):
    for sizes in MISLEADING:
        on_true_bound, on_false_bound = STEPPED[name].verdicts(sizes)
        assert on_true_bound != "violated", sizes
        assert on_false_bound != "consistent", sizes


@pytest.mark.parametrize("name", ["scan", "quicksort's mean", "sort and scan", "insertion sort"])
def test_four_sizes_decide_a_smooth_count(name):
    for sizes in (
        [1000, 3000, 9000, 27000],
        [1024, 2048, 4096, 8192],
        [10**3, 10**4, 10**5, 10**6],
    ):
        assert SMOOTH[name].verdicts(sizes) == ("consistent", "violated"), sizes


def test_steps_that_the_sizes_meet_alike_decide_nothing_less():
    sizes = [1000, 2000, 4000, 8000, 16000]
    assert STEPPED["padded FFT"].verdicts(sizes) == ("consistent", "violated")
