"""Solvers that need not be optimal: their ratios, and their guarantees."""

import dataclasses
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from algorithms import Centers, Instance, cover, k_center
from experiments.running.bare_instance import Arrays
from experiments.running.entries import SolverEntry
from experiments.running.failures import TrialError
from experiments.running.measuring.answer_check import Judge
from experiments.running.measuring.cases import Case
from experiments.solving.centers_check import verify_k_centers
from tests.support.cases import case_instance
from tests.support.exact import Exact
from tests.support.random_cases import random_case, random_spots
from tests.support.running import run, write

# Three certain points, at the vertices of the path 0 - 1 - 2.
PATH = Instance.from_arrays([[0, 1], [1, 2]], [3, 3], [0, 1, 2], [0, 1, 1], [0, 0, 3], [1, 1, 1])
START, MIDDLE, END = (0, 0.0), (1, 0.0), (1, 3.0)


def centers_at_spots(spots):
    edge, offset = zip(*spots, strict=True)
    return Centers(np.array(edge), np.array(offset, float))


def judged(answer, instance=PATH, covering_range=None, k=None, centers_at="anywhere", **promise):
    entry = SolverEntry(function="mine:solve", **promise)
    case = Case(Arrays.of(instance), centers_at, covering_range, k)
    answer = centers_at_spots(answer) if isinstance(answer, list) else answer
    return Judge(case, entry).accepted(answer)


def tied_cases(centers_at, count=80):
    """Instances with random centers, the range that those achieve, and the exhaustive solver."""
    draw = random.Random(21)
    for _ in range(count):
        case = random_case(draw, "sweep")
        spots = random_spots(draw, case, draw.randint(1, len(case["points"])))
        if centers_at == "vertices":
            spots = [(edge, draw.choice([0, case["edges"][edge][2]])) for edge, _ in spots]
        distances = Exact(case, existing=spots).existing
        achieved = max(map(min, zip(*distances, strict=True)))
        yield case_instance(case), spots, achieved, Exact(case, centers_at)


def require_guarantee_is_tight(ratio, spots, **question):
    judged(spots, guarantee=float(ratio), **question)
    if ratio > 1:
        with pytest.raises(TrialError, match="breaks the guarantee"):
            judged(spots, guarantee=float(ratio) * (1 - 1e-7), **question)


@pytest.mark.parametrize("centers_at", ["anywhere", "vertices"])
def test_ratios_of_covers_agree_with_the_exhaustive_solver(centers_at):
    ratios = set()
    for instance, spots, achieved, exact in tied_cases(centers_at):
        question = {"instance": instance, "centers_at": centers_at}
        fewest = exact.fewest_centers(achieved)
        quality = judged(spots, covering_range=float(achieved), exact=False, **question)
        assert quality == (len(spots), achieved, fewest, len(spots) / fewest)
        ratio = Fraction(len(spots), fewest)
        require_guarantee_is_tight(ratio, spots, covering_range=float(achieved), **question)
        ratios.add(ratio)
        if achieved > 0:
            with pytest.raises(TrialError, match="no center covers"):
                judged(spots, covering_range=float(achieved) * (1 - 1e-7), exact=False, **question)
    assert {1, 2, 3} <= ratios


@pytest.mark.parametrize("centers_at", ["anywhere", "vertices"])
def test_ratios_of_k_centers_agree_with_the_exhaustive_solver(centers_at):
    ratios = set()
    for instance, spots, achieved, exact in tied_cases(centers_at):
        question = {"instance": instance, "centers_at": centers_at, "k": len(spots)}
        least = exact.least_ranges()[len(spots) - 1]
        quality = judged(spots, exact=False, **question)
        assert quality.optimum == pytest.approx(least, rel=1e-12)
        assert quality.covering_range == pytest.approx(achieved, rel=1e-12)
        if achieved == least:
            assert quality.approximation_ratio == 1
        elif least == 0:
            assert quality.approximation_ratio == math.inf
        else:
            assert quality.approximation_ratio == pytest.approx(achieved / least, rel=1e-12)
            require_guarantee_is_tight(achieved / least, spots, **question)
        checked = verify_k_centers(instance, centers_at_spots(spots), len(spots), centers_at)
        assert (checked.covering_range, checked.least_range, checked.ratio) == quality[1:]
        assert (checked.solution.witnesses is not None) == (achieved == least)
        ratios.add(quality.approximation_ratio)
    assert {1, 2, math.inf} <= ratios


def test_an_optimum_of_0_is_met_or_breaks_every_guarantee():
    assert judged([START, MIDDLE, END], k=3, guarantee=1).approximation_ratio == 1
    with pytest.raises(TrialError, match="the ratio inf breaks the guarantee of 1000"):
        judged([START, END], k=3, guarantee=1000)


@pytest.mark.parametrize(
    ("spots", "question", "words"),
    [
        ([START], {"covering_range": 3}, "no center covers point 2"),
        ([START, END], {"k": 1}, "there are 2 centers, but k is 1"),
        ([(0, 1.0)], {"k": 1, "centers_at": "vertices"}, "not at a vertex"),
        ([(0, 1.0)], {"covering_range": 9, "centers_at": "vertices"}, "not at a vertex"),
        ([(2, 0.0)], {"k": 1}, "do not fit the instance"),
    ],
)
@pytest.mark.parametrize("exact", [True, False])
def test_an_infeasible_answer_is_wrong_for_any_solver(spots, question, words, exact):
    with pytest.raises(TrialError, match=words) as caught:
        judged(spots, exact=exact, **question)
    assert "exact = false" not in caught.value.reason


@pytest.mark.parametrize(
    ("answer", "question", "words"),
    [
        (lambda: [START, END], {"covering_range": 3}, "2 centers, where the optimum is 1"),
        (lambda: [START], {"k": 1}, "range 6.0, where the optimum is 3.0"),
        (lambda: cover(PATH, 2), {"covering_range": 3}, "2 centers, where the optimum is 1"),
        (lambda: k_center(PATH, 1), {"k": 2}, "range 3.0, where the optimum is 1.5"),
        (
            lambda: dataclasses.replace(cover(PATH, 2), covering_range=3, witnesses=None),
            {"covering_range": 3},
            "2 centers, where the optimum is 1",
        ),
    ],
)
def test_an_answer_that_is_only_not_optimal_points_to_the_key(answer, question, words):
    with pytest.raises(TrialError, match=f"{words}.*exact = false"):
        judged(answer(), **question)
    assert judged(answer(), exact=False, **question).approximation_ratio == 2


def test_a_heuristic_is_judged_by_its_centers_and_not_by_the_range_that_it_states():
    boast = dataclasses.replace(k_center(PATH, 1), centers=centers_at_spots([START]))
    assert judged(boast, k=1, exact=False) == (1, 6, 3, 2)


def test_a_guarantee_may_depend_on_the_sizes():
    assert judged([START, MIDDLE, END], covering_range=3, guarantee="n").approximation_ratio == 3
    with pytest.raises(TrialError, match=r"the ratio 3 breaks the guarantee of 2\.0986"):
        judged([START, MIDDLE, END], covering_range=3, guarantee="1 + ln n")
    assert judged([MIDDLE], k=1, guarantee="2 - 2/k").approximation_ratio == 1


def test_a_guarantee_may_depend_on_a_parameter():
    entry = SolverEntry(
        function="a:b", guarantee="1 + eps n", parameters={"eps": [0.5, 2], "x": "y"}
    )
    assert [variant.guarantee_at({"n": 3}) for variant in entry.variants()] == [2.5, 7]


def test_centers_that_a_solution_calls_existing_are_no_way_round_the_count():
    beside = cover(PATH, 2, existing=centers_at_spots([START]))
    with pytest.raises(TrialError, match="existing centers"):
        judged(beside, covering_range=2)


DOUBLED = """
import numpy as np
from algorithms import cover

def solve(instance, covering_range):
    centers = cover(instance, covering_range).centers
    return np.tile(centers.edge, 2), np.tile(centers.offset, 2)
"""
EXPERIMENT = """
solvers = [
    "sweep",
    { name = "free", function = "doubled:solve", exact = false },
    { name = "kept", function = "doubled:solve", guarantee = "n / 8" },
    { name = "broken", function = "doubled:solve", guarantee = 1.5 },
]
sizes = 128
seeds = 1
min_seconds = 0
"""


def test_rows_have_the_optimum_the_ratio_and_the_promise(tmp_path):
    write(tmp_path, "doubled.py", DOUBLED)
    trials = run(write(tmp_path, "a.toml", EXPERIMENT), tmp_path / "out")
    assert trials.select("status", "exact", "guarantee", "approximation_ratio").rows() == [
        ("ok", True, None, 1),
        ("ok", False, None, 2),
        ("ok", False, 4, 2),
        ("wrong", False, 1.5, 2),
    ]
    fewest = trials["centers"][0]
    assert trials["optimum"].to_list() == [fewest] * 4
    assert trials["centers"].to_list() == [fewest, 2 * fewest, 2 * fewest, None]
    assert trials["seconds"].is_not_null().to_list() == [True, True, True, False]
