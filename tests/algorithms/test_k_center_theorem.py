"""The logic of the randomized k-center algorithm in docs/theory.md, which no solver implements."""

from functools import cache
from itertools import combinations, permutations
from random import Random

import pytest

from tests.support.exact import Exact
from tests.support.random_cases import TIED, Numbers, case_on
from tests.support.untangling import Search, Tree

UNEVEN = Numbers((1, 2, 3, 5, 8), (0, 0.25, 1), (0.25, 0.5, 1), (1, 2, 3))


@cache
def question_set(seed):
    """A tree with points on it, and the exhaustive solver's least range for each k."""
    random = Random(seed)
    edges = [(random.randrange(vertex), vertex) for vertex in range(1, random.randint(2, 9))]
    numbers = UNEVEN if seed % 2 else TIED
    case = case_on(edges, random, random.randint(2, 5), random.choice((1, 2, 3)), numbers)
    return Tree(case), Exact(case).least_ranges()


def wrong_answers(search, seeds):
    for seed in seeds:
        tree, least_ranges = question_set(seed)
        for k, least in enumerate(least_ranges, start=1):
            if search(tree, k, Random(k)).least_range() != least:
                yield seed, k


@pytest.mark.parametrize(
    "seeds", [range(100), pytest.param(range(100, 300), marks=pytest.mark.slow)], ids=str
)
def test_it_finds_the_least_range_exactly(seeds):
    assert list(wrong_answers(Search, seeds)) == []


@pytest.mark.parametrize("step", ["fix_edges", "fix_paths", "fix_level"])
def test_these_cases_need_every_step(step):
    without_step = type("WithoutStep", (Search,), {step: lambda *_: None})
    assert any(wrong_answers(without_step, range(100)))


def test_no_crossing_is_drawn_with_more_than_twice_its_share():
    lines = range(6)
    for rank in permutations(lines):
        swaps = [(a, b) for a, b in combinations(lines, 2) if rank[a] > rank[b]]
        changes = [abs(rank[line] - line) for line in lines]
        for pair in swaps:
            odds = sum(changes[line] / sum(line in swap for swap in swaps) for line in pair)
            assert odds / sum(changes) <= 2 / len(swaps)
