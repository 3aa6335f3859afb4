"""The ranges, or the values of k, that are hardest on an instance and still have one right answer.

A *critical* range is one at which the fewest centers changes. For a little way under it, the
tolerance rule allows two counts. No range lies there, so a solver in exact arithmetic passes, and
so does one that uses all of the tolerance.
"""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

import numpy as np

from algorithms import trade_off
from algorithms.solution import CentersAt
from algorithms.tolerance import RELATIVE_SLACK
from experiments.running.bare_instance import Arrays
from experiments.running.experiment import Experiment
from experiments.running.measuring.cases import Case
from experiments.stress.instances import hard_instance, plainest_instance

TINY = 6
"""Half the cases have no more locations than this, so most bugs are met in a readable case."""


class _Stage(NamedTuple):
    until_share: float
    """The share of all cases with which the stage ends."""
    fewest_locations: int
    most_locations: int


_STAGES = (
    _Stage(0.1, 1, 3),
    _Stage(0.5, 3, TINY),
    _Stage(0.8, TINY + 1, 12),
    _Stage(0.95, 13, 24),
    _Stage(1.0, 25, 64),
)
_QUESTIONS_PER_INSTANCE = 2

_JUST_UNDER = 8 * RELATIVE_SLACK
_JUST_OVER = RELATIVE_SLACK / 64
"""More than the rounding error of a critical range."""
_ROUND = 2**6
"""An instance is round if all its numbers are multiples of 1 / this."""
_DENOMINATOR = 2**10
"""A round instance's critical range is known exactly if it has a denominator up to this."""
_LEAST_INEXACT_RANGE = 2**-10
"""Under this, the tolerance is too narrow for the rounding of an ordinary solver."""


def hard_cases(experiment: Experiment, count: int, seed: int) -> Iterator[Case]:
    """`count` cases of the experiment's problem, the small ones first."""
    random, done = Random(seed), 0
    arrays = plainest_instance()
    while done < count:
        cases = cases_on(arrays, experiment.problem, experiment.centers_at)
        chosen = random.sample(cases, min(len(cases), _QUESTIONS_PER_INSTANCE, count - done))
        yield from chosen
        done += len(chosen)
        stage = next(stage for stage in _STAGES if done <= stage.until_share * count)
        arrays = hard_instance(random, random.randint(stage.fewest_locations, stage.most_locations))


def cases_like(case: Case, arrays: Arrays, most: int) -> list[Case]:
    """Questions on a changed instance: the `most` that are nearest to `case`'s, plainest first."""
    problem = "cover" if case.k is None else "k_center"
    near = _goal(case), math.floor(4 * _goal(case)) / 4
    cases = cases_on(arrays, problem, case.centers_at, near)
    cases.sort(key=lambda other: abs(_goal(other) - _goal(case)))
    return sorted(cases[:most], key=intricacy)


def intricacy(case: Case) -> tuple[int, int]:
    """A key that sorts ranges with fewer digits first, and smaller values of k."""
    return len(repr(case.covering_range)), case.k or 0


def cases_on(
    arrays: Arrays, problem: str, centers_at: CentersAt, also: Iterable[float] = ()
) -> list[Case]:
    """Every hard question on this instance, and those ranges of `also` that are fair."""
    count, exact = len(arrays.weights), _is_round(arrays)
    least = trade_off(arrays.instance(), count + 1, centers_at=centers_at).tolist()
    floor = 0 if exact else _LEAST_INEXACT_RANGE
    if problem == "k_center":
        return [Case(arrays, centers_at, None, k) for k, at in enumerate(least, 1) if at >= floor]
    ties = {_tie(critical, exact) for critical in least}
    ranges = ties | {_just_under(tie) for tie in ties} | {math.floor(tie) + 1.0 for tie in ties}
    return [
        Case(arrays, centers_at, covering_range, None)
        for covering_range in sorted(ranges.union(also))
        if covering_range >= max(floor, min(ties))
        and not any(_just_under(tie) < covering_range < tie for tie in ties)
    ]


def _goal(case: Case) -> float:
    return case.k or case.covering_range or 0.0


def _is_round(arrays: Arrays) -> bool:
    numbers = np.concatenate([arrays.lengths, arrays.offset, arrays.probability, arrays.weights])
    return not (numbers * _ROUND % 1).any()


def _tie(critical: float, exact: bool) -> float:
    """The least float that is not under the true critical range, or else a hair more."""
    true = Fraction(critical).limit_denominator(_DENOMINATOR)
    if not (exact and math.isclose(true, critical, rel_tol=1e-14)):
        return critical * (1 + _JUST_OVER)
    return float(true) if float(true) >= true else math.nextafter(true, math.inf)


def _just_under(tie: float) -> float:
    return tie - _JUST_UNDER * max(tie, 1)
