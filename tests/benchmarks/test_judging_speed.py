"""What it costs to judge an inexact answer, beyond finding the optimum, in covers."""

from timeit import repeat

import numpy as np
import pytest

from algorithms import Centers
from experiments.running.bare_instance import Arrays
from experiments.running.entries import SolverEntry
from experiments.running.measuring.answer_check import Judge
from experiments.running.measuring.cases import Case
from generators import default_range, generate

SIZE = 2**20
MOST_COVERS = 5
ROUNDS = 3


@pytest.mark.parametrize("k", [None, 8, 4096])
@pytest.mark.parametrize("family", ["random", "caterpillar", "star"])
def test_judging_costs_at_most_five_covers(family, k, in_argsorts, argsort_seconds):
    instance = generate(family, SIZE)
    arrays = Arrays.of(instance)
    covering = Case(arrays, "anywhere", default_range(family, instance), None)
    case = covering if k is None else Case(arrays, "anywhere", None, k)
    best = case.solve(instance)
    # The centers of a poor heuristic: k anywhere, or a cover with as many again to spare.
    edge = np.random.default_rng(0).integers(len(instance.edges), size=k or len(best.centers))
    answer = Centers(edge, np.zeros(len(edge)))
    if k is None:
        answer = Centers(np.r_[edge, best.centers.edge], np.r_[answer.offset, best.centers.offset])
    optimum = len(best.centers) if k is None else best.covering_range
    solver = SolverEntry(function="mine:solve", guarantee=1e9)

    one_cover = min(repeat(lambda: covering.solve(arrays.instance()), number=1, repeat=ROUNDS))
    judging = in_argsorts(lambda: Judge(case, solver, optimum).accepted(answer), SIZE, ROUNDS)
    covers = judging * argsort_seconds(SIZE) / one_cover
    print(f"\n{family}, k = {k}, {len(answer):,} centers: judging costs {covers:.1f} covers")
    assert covers <= MOST_COVERS
