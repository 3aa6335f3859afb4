import math
from random import Random

import numpy as np
import pytest

from experiments.running.measuring.cases import Case
from experiments.stress.climbing import WorstCases
from experiments.stress.instances import plainest_instance
from experiments.stress.questions import TINY
from experiments.stress.solver_under_test import TriedCase

COVER = Case(plainest_instance(), "anywhere", 0.5, None)
K_CENTER = Case(plainest_instance(), "vertices", None, 1)


def climbed(start, ratio_of, steps):
    """The cases met on a climb, on which `ratio_of` stands for a solver."""
    worst, random, met = WorstCases(), Random(0), []
    worst.record(TriedCase(start, 7, "ok", ratio=ratio_of(start.arrays)))
    for _ in range(steps):
        if neighbour := worst.neighbour(random):
            met.append(TriedCase(*neighbour, "ok", ratio=ratio_of(neighbour.case.arrays)))
            worst.record(met[-1])
    return met


@pytest.mark.parametrize("start", [COVER, K_CENTER])
def test_neighbours_stay_small_and_feasible_and_keep_their_seed_and_sums(start):
    met = climbed(start, lambda arrays: len(arrays.point), 120)
    assert max(tried.size for tried in met) == TINY
    for tried in met:
        arrays = tried.case.arrays
        tried.case.solve(arrays.instance())
        assert (np.bincount(arrays.point, arrays.probability) == 1).all()
        assert (tried.seed, tried.case.centers_at) == (7, start.centers_at)


def test_the_climb_goes_far_beyond_any_one_step():
    met = climbed(K_CENTER, lambda arrays: arrays.weights.max() / arrays.weights.min(), 80)
    assert max(tried.ratio for tried in met) > 16  # one step changes two numbers fourfold


def test_an_infinite_ratio_is_kept_apart_from_the_finite_ones():
    worst = WorstCases()
    assert worst.neighbour(Random(0)) is None
    for seed, ratio in enumerate([2, math.inf, 3, 1]):
        worst.record(TriedCase(K_CENTER, seed, "ok", ratio=ratio))
    assert ([tried.seed for tried in worst.ranked()], worst.unbounded.seed) == ([2], 1)
