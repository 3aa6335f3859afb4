from random import Random

import numpy as np
import pytest

from experiments.running.measuring.cases import Case
from experiments.stress.instances import hard_instance
from experiments.stress.questions import cases_on
from experiments.stress.shrinking import shrink


def large_case(fails):
    random = Random(0)
    while True:
        for case in cases_on(hard_instance(random, 30), "cover", "anywhere"):
            if fails(case):
                return case


def count(case, factor=1.0):
    scaled = case._replace(covering_range=factor * case.covering_range)
    return len(scaled.solve(case.arrays.instance()).centers)


def test_what_the_failure_needs_stays_and_the_rest_becomes_plain():
    def fails(case):
        arrays = case.arrays.instance()
        return np.bincount(arrays.edges.ravel()).max() > 2 and 0 in arrays.weights

    case, minimal = shrink(large_case(fails), fails, 60)
    assert minimal
    assert case.arrays.lengths.tolist() == [1, 1, 1]
    assert (case.arrays.weights.tolist(), case.arrays.probability.tolist()) == ([0], [1])
    assert case.arrays.offset[0] in (0, 1)


def test_a_failure_just_under_a_tie_follows_the_tie():
    def fails(case):
        return count(case, 1 + 1e-7) < count(case)

    case, _ = shrink(large_case(fails), fails, 60)
    assert fails(case)
    assert (len(case.arrays.point), len(case.arrays.edges)) == (2, 1)
    assert case.covering_range == pytest.approx(0.5, rel=1e-7)


def test_k_shrinks_with_the_instance():
    def fails(case):
        return len(case.arrays.weights) > case.k >= 2

    start = Case(large_case(lambda case: len(case.arrays.weights) > 9).arrays, "anywhere", None, 9)
    case, _ = shrink(start, fails, 60)
    assert (case.k, len(case.arrays.point)) == (2, 3)


def test_shrinking_says_when_time_ran_out():
    start = large_case(bool)
    case, minimal = shrink(start, bool, -1)
    assert case is start
    assert not minimal
