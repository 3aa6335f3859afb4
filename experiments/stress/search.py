"""Putting cases to a solver until it fails one, and making that case small."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from experiments.running.measuring.cases import Case
from experiments.stress.climbing import WorstCases
from experiments.stress.questions import TINY
from experiments.stress.shrinking import shrink
from experiments.stress.solver_under_test import SeededCase, SolverUnderTest, TriedCase

_SLOW_SECONDS = 1.0
_SUSPECT_SECONDS = 0.2
"""While a hang shrinks, this long with no answer stands for it. The result gets the full time."""
_SHRINK_SECONDS = 20
_SHRINK_SOLVES = 500
"""A solver that is slow to start gets the time for this many solves on top."""
_OTHER_SEEDS = 5
"""While an answer that depends on the seed shrinks, each step is tried with this many more."""


@dataclass
class SearchResult:
    passed: int = 0
    refusals: Counter[str] = field(default_factory=Counter)
    """How many cases were refused for each reason."""
    left_out: int = 0
    size_limit: float = math.inf
    """Cases with more locations are left out: by `max_size`, or since the solver grew slow."""
    stalls: int = 0
    """Time-outs on tiny cases that did not come again."""
    worst: WorstCases = field(default_factory=WorstCases)
    """Empty for an exact solver."""
    failure: TriedCase | None = None
    is_fully_shrunk: bool = True
    fails_again: bool = True
    """Whether the case fails again in a new worker."""


def search(
    solver: SolverUnderTest,
    cases: Iterable[SeededCase],
    worst: WorstCases,
    note: Callable[[str], None],
) -> SearchResult:
    """Try the cases up to the first failure. An inexact solver's answers go into `worst`."""
    entry = solver.implementation.entry
    result = SearchResult(size_limit=entry.max_size or math.inf, worst=worst)
    for case, seed in cases:
        if len(case.arrays.point) > result.size_limit:
            result.left_out += 1
            continue
        tried = solver.try_case(case, seed)
        if tried.failed:
            note(f"{solver.name}: {tried.reason}. Shrinking the case.")
            if tried.status == "timeout":
                _confirm_hang(solver, tried, result)
            else:
                _confirm_failure(solver, tried, result)
            if result.failure:
                break
            note(f"{solver.name}: it was only slow. Going on.")
            if tried.size > TINY:
                result.left_out += 1
        elif tried.status == "skipped":
            result.refusals[tried.reason] += 1
        else:
            result.passed += 1
            if not entry.exact:
                worst.record(tried)
        # Exhaustive search is a correct solver too, and must not be led on until it times out.
        if tried.size > TINY and (tried.failed or _is_slow(solver, tried)):
            result.size_limit = tried.size - 1
    return result


def shrunk(
    solver: SolverUnderTest, first: TriedCase, is_alike: Callable[[TriedCase], bool]
) -> tuple[TriedCase, bool]:
    """Return the simplest case whose outcome `is_alike`, and whether shrinking ended in time."""
    smallest = first
    other_seeds = range(first.seed + 1, first.seed + 1 + _OTHER_SEEDS)
    # A crash or a hang keeps its seed, since each further try may cost a new worker.
    depends_on_seed = first.status in ("ok", "wrong") and not all(
        is_alike(solver.try_case(first.case, seed, _SUSPECT_SECONDS)) for seed in other_seeds
    )

    def keeps_outcome(case: Case) -> bool:
        nonlocal smallest
        for seed in dict.fromkeys([smallest.seed, *(other_seeds if depends_on_seed else ())]):
            tried = solver.try_case(case, seed, _SUSPECT_SECONDS)
            if is_alike(tried):
                smallest = tried
                return True
        return False

    seconds = _SHRINK_SECONDS + _SHRINK_SOLVES * min(solver.quickest, solver.slowest)
    _, has_ended = shrink(first.case, keeps_outcome, seconds)
    return smallest, has_ended


def _is_slow(solver: SolverUnderTest, tried: TriedCase) -> bool:
    """Return whether the case is slow twice, since once may be the machine's doing."""
    slow = solver.allowance(_SLOW_SECONDS)
    return tried.seconds > slow and solver.try_case(tried.case, tried.seed).seconds > slow


def _confirm_failure(solver: SolverUnderTest, first: TriedCase, result: SearchResult) -> None:
    """Shrink a wrong answer or a crash into `result`. It counts even if it never comes again."""
    smallest, result.is_fully_shrunk = shrunk(
        solver, first, lambda tried: tried.status == first.status
    )
    solver.restart()
    again = solver.try_case(smallest.case, smallest.seed)
    result.failure = again if again.failed else smallest
    result.fails_again = again.failed


def _confirm_hang(solver: SolverUnderTest, first: TriedCase, result: SearchResult) -> None:
    """Shrink a time-out into `result`, unless the solver was only slow or the machine stalled."""
    if not solver.slowest:
        # It has never answered, so every further case would take the whole time again.
        result.failure = first
        return
    smallest, has_ended = shrunk(solver, first, lambda tried: tried.status == "timeout")
    again = solver.try_case(smallest.case, smallest.seed)
    is_tiny = first.size <= TINY
    if is_tiny and not again.failed and smallest is not first:
        # On a busy machine, shrinking can take a late answer for the hang.
        again, has_ended = solver.try_case(first.case, first.seed), False
    if is_tiny and not again.failed:
        result.stalls += 1
    # One tiny case may have met a stall of the machine. Two show a hang that comes by chance.
    if again.failed or result.stalls >= 2:
        result.failure = again if again.failed else first
        result.is_fully_shrunk, result.fails_again = has_ended, again.failed
