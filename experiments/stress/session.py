"""All the solvers of an experiment, each with its search and its folder."""

import math
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import chain, cycle
from pathlib import Path
from random import Random
from typing import NamedTuple, Protocol

from algorithms.tolerance import RELATIVE_SLACK
from algorithms.validation import require_known
from experiments.running import read_experiment
from experiments.running.bench import Bench, Event
from experiments.running.entries import SolverEntry
from experiments.running.experiment import Experiment
from experiments.running.failing_cases import read_case_folder
from experiments.running.plan import implementations
from experiments.running.workers.processes import require_posix
from experiments.running.workers.serving import Compiling
from experiments.stress import case_folder
from experiments.stress.climbing import WorstCases
from experiments.stress.questions import hard_cases
from experiments.stress.search import SearchResult, search, shrunk
from experiments.stress.solver_under_test import SeededCase, SolverUnderTest, TriedCase

_FUNCTION_CASES, _COMMAND_CASES = 2000, 600
_SOLVER_SEEDS = range(100)
"""Cases take turns with these, after the experiment's own seeds."""


class StressObserver(Protocol):
    def noted(self, message: str) -> None: ...

    def compiling(self) -> None: ...

    def tracked(
        self, cases: Iterable[SeededCase], solver: str, count: int
    ) -> Iterable[SeededCase]: ...


class StressedSolver(NamedTuple):
    name: str
    entry: SolverEntry
    result: SearchResult
    kept: TriedCase | None
    """The case in its folder: the failure, or else the worst ratio if that was asked for."""


def stress(
    file: Path,
    out: Path,
    observer: StressObserver,
    *,
    case_count: int | None,
    seed: int,
    keep_worst: bool,
) -> Iterator[StressedSolver]:
    """Yield each solver's result, once its folder under `out` is written or cleared."""
    require_posix()
    experiment = read_experiment(file)
    with _solvers_under_test(experiment, observer) as solvers:
        for name, solver in solvers.items():
            case_folder.require_room(case_folder.folder_of(out, name))
            solver.load()
        out.mkdir(parents=True, exist_ok=True)
        for name, solver in solvers.items():
            entry, folder = solver.implementation.entry, case_folder.folder_of(out, name)
            count = case_count or (_COMMAND_CASES if entry.command else _FUNCTION_CASES)
            worst = WorstCases()
            cases = _cases(experiment, count, seed, None if entry.exact else worst)
            # The case that failed last time follows the plainest one, which sets the time limits.
            cases = chain([next(cases)], _kept_case(folder, experiment), cases)
            result = search(solver, observer.tracked(cases, name, count), worst, observer.noted)
            kept = result.failure
            if kept is None and keep_worst:
                kept = _simplest_worst(solver, worst)
            if kept is None:
                case_folder.remove_case(folder)
            else:
                case_folder.keep_case(folder, name, kept, file, seed)
            yield StressedSolver(name, entry, result, kept)


def replay(file: Path, folder: Path, observer: StressObserver) -> tuple[str, TriedCase]:
    """Put a kept case to its solver again, with the same seed. Return the solver's name too."""
    require_posix()
    experiment = read_experiment(file)
    kept = read_case_folder(folder, experiment)
    with _solvers_under_test(experiment, observer) as solvers:
        solver = solvers[require_known("solver", kept.solver, solvers)]
        return kept.solver, solver.try_case(kept.case, kept.solver_seed)


def _cases(
    experiment: Experiment, count: int, seed: int, worst: WorstCases | None
) -> Iterator[SeededCase]:
    """Yield `count` cases. With `worst`, every other one is a neighbour of the worst so far."""
    solver_seeds = cycle(dict.fromkeys([*experiment.seeds, *_SOLVER_SEEDS]))
    if worst is None:
        for case in hard_cases(experiment, count, seed):
            yield SeededCase(case, next(solver_seeds))
        return
    random = Random(f"climb {seed}")
    for number, case in enumerate(hard_cases(experiment, math.ceil(count / 2), seed)):
        yield SeededCase(case, next(solver_seeds))
        if number < count // 2:
            yield worst.neighbour(random) or SeededCase(case, next(solver_seeds))


def _simplest_worst(solver: SolverUnderTest, worst: WorstCases) -> TriedCase | None:
    """Return the case with the worst finite ratio, shrunk; `None` if all answers were optimal."""
    ranked = worst.ranked()
    if not ranked or ranked[0].ratio == 1:
        return worst.unbounded
    ratio = ranked[0].ratio

    def is_as_bad(tried: TriedCase) -> bool:
        return tried.status == "ok" and abs(tried.ratio - ratio) <= RELATIVE_SLACK * ratio

    simplest, _ = shrunk(solver, ranked[0], is_as_bad)
    return simplest


@contextmanager
def _solvers_under_test(
    experiment: Experiment, observer: StressObserver
) -> Iterator[dict[str, SolverUnderTest]]:
    def listen(event: Event) -> None:
        if isinstance(event, Compiling):
            observer.compiling()

    with closing(Bench(listen)) as bench:
        solvers = implementations(experiment)
        yield {solver.name: SolverUnderTest(experiment, solver, bench) for solver in solvers}


def _kept_case(folder: Path, experiment: Experiment) -> list[SeededCase]:
    with suppress(OSError, ValueError):
        kept = read_case_folder(folder, experiment)
        return [SeededCase(kept.case, kept.solver_seed)]
    return []
