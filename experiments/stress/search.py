"""Putting cases to a solver until it fails one, and making that case small."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from experiments.running.measuring.cases import Case
from experiments.stress.questions import TINY
from experiments.stress.shrinking import shrink
from experiments.stress.solver_under_test import SolverUnderTest, TriedCase

_SLOW_SECONDS = 1.0
_SUSPECT_SECONDS = 0.2
"""While a hang shrinks, this long with no answer stands for it. The result gets the full time."""
_SHRINK_SECONDS = 20
_SHRINK_SOLVES = 500
"""A solver that is slow to start gets the time for this many solves on top."""


@dataclass
class SearchResult:
    passed: int = 0
    refusals: Counter[str] = field(default_factory=Counter)
    """By reason."""
    left_out: int = 0
    largest: float = math.inf
    """Cases with more locations are left out: by `max_size`, or since the solver grew slow."""
    stalls: int = 0
    """Time-outs on tiny cases that did not come again."""
    failure: TriedCase | None = None
    minimal: bool = True
    """Whether shrinking ended by itself."""
    repeats: bool = True
    """Whether the case fails again in a new worker."""


def search(
    solver: SolverUnderTest, cases: Iterable[Case], note: Callable[[str], None]
) -> SearchResult:
    result = SearchResult(largest=solver.implementation.entry.max_size or math.inf)
    for case in cases:
        size = len(case.arrays.point)
        if size > result.largest:
            result.left_out += 1
            continue
        tried = solver.try_case(case)
        if tried.failed:
            note(f"{solver.name}: {tried.reason}. Shrinking the case.")
            if _pin_down(solver, tried, result):
                break
            note(f"{solver.name}: it was only slow. Going on.")
            if size <= TINY:
                continue
            result.left_out += 1
        elif tried.status == "skipped":
            result.refusals[tried.reason] += 1
        else:
            result.passed += 1
        # Exhaustive search is a correct solver too, and must not be led on until it times out.
        if size > TINY and (tried.failed or _is_slow(solver, tried)):
            result.largest = size - 1
    return result


def _is_slow(solver: SolverUnderTest, tried: TriedCase) -> bool:
    """Twice, since once may be the machine's doing."""
    slow = solver.allowance(_SLOW_SECONDS)
    return tried.seconds > slow and solver.try_case(tried.case).seconds > slow


def _pin_down(solver: SolverUnderTest, first: TriedCase, result: SearchResult) -> bool:
    """Enter the smallest failure like `first`, unless it is a time-out that proves no hang."""
    smallest, hangs = first, first.status == "timeout"

    def fails(case: Case) -> bool:
        nonlocal smallest
        tried = solver.try_case(case, _SUSPECT_SECONDS)
        if tried.status == first.status:
            smallest = tried
        return smallest is tried

    if hangs and not solver.slowest:
        # It has never answered, so every further case would take the whole time again.
        result.failure = first
        return True
    seconds = _SHRINK_SECONDS + _SHRINK_SOLVES * min(solver.quickest, solver.slowest)
    minimal = shrink(first.case, fails, seconds)[1]
    if not hangs:
        solver.restart()
    again, tiny = solver.try_case(smallest.case), len(first.case.arrays.point) <= TINY
    if hangs and tiny and not again.failed and smallest is not first:
        # On a busy machine, shrinking can take a late answer for the hang.
        again, minimal = solver.try_case(first.case), False
    if hangs and not again.failed:
        # One tiny case may have met a stall of the machine. Two show a hang that comes by chance.
        result.stalls += tiny
        if result.stalls < 2:
            return False
        smallest = first
    result.failure = again if again.failed else smallest
    result.minimal, result.repeats = minimal, again.failed
    return True
