"""One solver under stress: each case is solved in its worker, and judged as a trial would be."""

import math
from contextlib import suppress
from typing import NamedTuple

from algorithms import Centers, Solution
from algorithms.certificate.verification import checked_centers
from experiments.running.bench import Bench
from experiments.running.experiment import Experiment
from experiments.running.failures import TrialError
from experiments.running.measuring.answer_check import Judge
from experiments.running.measuring.cases import Case
from experiments.running.measuring.trial_result import solve_once
from experiments.running.measuring.wrong_answers import answer_files
from experiments.running.trial import CaseRecipe, Implementation, Trial
from experiments.running.workers.serving import Supervision
from experiments.stress.questions import TINY

_FIRST_SECONDS = 30
"""For a solver that has not answered yet, unless the experiment sets `timeout`."""
_HANG_SECONDS = 5
_SLACK = 3
"""Each limit grows by this many times the solver's slowest answer to a tiny case."""


class TriedCase(NamedTuple):
    """A case, and what came of giving it to a solver."""

    case: Case
    status: str
    """As of a trial: ok, skipped, wrong, crashed, timeout or out_of_memory."""
    reason: str = ""
    seconds: float = 0.0
    centers: Centers | None = None
    """Those of a wrong answer, if they lie on the tree."""
    files: dict[str, bytes] | None = None
    """The files that show a wrong answer."""

    @property
    def failed(self) -> bool:
        return self.status not in ("ok", "skipped")


class SolverUnderTest:
    def __init__(
        self, experiment: Experiment, implementation: Implementation, bench: Bench
    ) -> None:
        self.experiment, self.implementation, self.bench = experiment, implementation, bench
        self.name = implementation.name
        self.quickest, self.slowest = math.inf, 0.0
        """The seconds of its answers to tiny cases, which are nearly all start-up."""

    def load(self) -> None:
        """Raises `SetupError` if the solver cannot be loaded."""
        self.bench.worker_for(self._trial(0, _FIRST_SECONDS))

    def restart(self) -> None:
        """The next case goes to a new worker, in which earlier calls have left nothing."""
        if not self.implementation.entry.command:
            self.bench.worker_for(self._trial(0, _FIRST_SECONDS)).close()

    def allowance(self, seconds: float) -> float:
        """So many seconds, and more for a solver that is slow to start."""
        return min(round(seconds + _SLACK * self.slowest, 1), self.experiment.timeout)

    def try_case(self, case: Case, seconds: float = _HANG_SECONDS) -> TriedCase:
        if self.slowest:
            timeout = self.allowance(seconds)
        elif "timeout" in self.experiment.model_fields_set:
            timeout = self.experiment.timeout
        else:
            timeout = _FIRST_SECONDS
        size = len(case.arrays.point)
        try:
            tried = self.bench.call(_try_case, self._trial(size, timeout), case)
        except TrialError as failure:
            return TriedCase(case, **failure.row())
        if size <= TINY or not self.slowest:
            self.quickest = min(self.quickest, tried.seconds)
            self.slowest = max(self.slowest, tried.seconds)
        return tried

    def _trial(self, size: int, timeout: float) -> Trial:
        experiment = self.experiment
        recipe = CaseRecipe(experiment.problem, experiment.centers_at, family="", size=size)
        memory_limit = experiment.memory_limit and int(experiment.memory_limit)
        return Trial(recipe, self.implementation, 0.0, experiment.threads, timeout, memory_limit)


def _try_case(supervision: Supervision, trial: Trial, case: Case) -> TriedCase:
    """In the worker. A failure that is no wrong answer is raised."""
    answer, centers, seconds = None, None, 0.0
    try:
        solve = solve_once(supervision, trial, case)
        answer, seconds = solve.answer, solve.columns.get("process_seconds", solve.seconds)
        with supervision.limited(
            trial.harness_timeout, trial.allowed_bytes, stage="judging the answer"
        ):
            Judge(case, trial.solver.entry).accepted(answer)
    except TrialError as failure:
        if failure.status != "wrong":
            raise
        instance = case.arrays.instance()
        with suppress(ValueError, AttributeError):
            given = answer.centers if isinstance(answer, Solution) else answer
            centers = given and checked_centers(instance, given)
        files = answer_files(trial, instance, answer, supervision.scratch)
        return TriedCase(case, "wrong", failure.row()["reason"], seconds, centers, files)
    return TriedCase(case, "ok", seconds=seconds)
