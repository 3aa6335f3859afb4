"""Timing one solver on one case. The method is the same at every size.

The first solve gives the peak memory, and warms the caches and the heap. It is never timed.
The solves after it are timed, and nothing watches them.
"""

from time import perf_counter
from typing import NamedTuple, Protocol, TypeAlias

from algorithms import Centers, Solution
from experiments.running.failures import over_memory, over_time
from experiments.running.trial import Trial
from experiments.trials.columns import Row

Answer: TypeAlias = Solution | Centers

MOST_REPEATS = 100


class Solve(NamedTuple):
    answer: Answer
    peak_bytes: int | None
    columns: Row
    """`seconds`, what they are the time of, and the work that the solver reported."""

    @property
    def seconds(self) -> float:
        return self.columns["seconds"]


class Solver(Protocol):
    """A solver that has been given its case. A solve that fails raises `TrialError`."""

    def solve(self) -> Solve: ...

    def solve_for_memory(self) -> Solve: ...


def first_and_timed_solves(solver: Solver, trial: Trial) -> tuple[Solve, list[Solve]]:
    """The first solve, and as many timed ones as fill `min_seconds`: at least one."""
    first = solver.solve_for_memory()
    if trial.memory_limit is not None and (first.peak_bytes or 0) > trial.memory_limit:
        raise over_memory(trial.memory_limit)
    enough = perf_counter() + trial.min_seconds
    solves = [solver.solve()]
    while perf_counter() < enough and len(solves) < MOST_REPEATS:
        solves.append(solver.solve())
    return first, solves


def require_in_time(seconds: float, trial: Trial) -> None:
    """The supervisor looks only now and then, so a solve can end a little past its limit."""
    if seconds > trial.timeout:
        raise over_time(trial.timeout)
