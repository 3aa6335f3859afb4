"""All the solvers of an experiment, each with its search and its folder."""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Protocol

from algorithms.validation import require_known
from experiments.running import read_experiment
from experiments.running.bench import Bench, Event
from experiments.running.experiment import Experiment
from experiments.running.measuring.cases import Case
from experiments.running.plan import implementations
from experiments.running.workers.serving import Compiling
from experiments.stress import case_folder
from experiments.stress.questions import hard_cases
from experiments.stress.search import SearchResult, search
from experiments.stress.solver_under_test import SolverUnderTest, TriedCase

_FUNCTION_CASES, _COMMAND_CASES = 2000, 600


class StressObserver(Protocol):
    def noted(self, message: str) -> None: ...

    def compiling(self) -> None: ...

    def tracked(self, cases: Iterable[Case], solver: str, count: int) -> Iterable[Case]: ...


def stress(
    file: Path, out: Path, case_count: int | None, seed: int, observer: StressObserver
) -> Iterator[tuple[str, SearchResult]]:
    """Each solver's name and result, once its folder under `out` is written or cleared."""
    experiment = read_experiment(file)
    with _solvers_under_test(experiment, observer) as solvers:
        for name, solver in solvers.items():
            case_folder.require_room(case_folder.folder_of(out, name))
            solver.load()
        out.mkdir(parents=True, exist_ok=True)
        for name, solver in solvers.items():
            folder = case_folder.folder_of(out, name)
            count = case_count or (
                _COMMAND_CASES if solver.implementation.entry.command else _FUNCTION_CASES
            )
            cases = hard_cases(experiment, count, seed)
            # The case that failed last time follows the plainest one, which sets the time limits.
            cases = chain([next(cases)], _kept_case(folder, experiment), cases)
            result = search(solver, observer.tracked(cases, name, count), observer.noted)
            if result.failure is None:
                case_folder.remove_case(folder)
            else:
                replay = case_folder.replay_command(file, folder)
                case_folder.write_case(folder, name, result.failure, seed=seed, replay=replay)
            yield name, result


def replay(file: Path, folder: Path, observer: StressObserver) -> tuple[str, TriedCase]:
    """Put a kept case to its solver again."""
    experiment = read_experiment(file)
    name, case = case_folder.read_case(folder, experiment)
    with _solvers_under_test(experiment, observer) as solvers:
        return name, solvers[require_known("solver", name, solvers)].try_case(case)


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


def _kept_case(folder: Path, experiment: Experiment) -> list[Case]:
    with suppress(OSError, ValueError):
        return [case_folder.read_case(folder, experiment)[1]]
    return []
