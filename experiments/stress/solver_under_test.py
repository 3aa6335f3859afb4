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


class SeededCase(NamedTuple):
    case: Case
    seed: int
    """The solver's."""


class TriedCase(NamedTuple):
    """A case, and what came of giving it to a solver with this seed."""

    case: Case
    seed: int
    status: str
    """As of a trial: ok, skipped, wrong, crashed, timeout or out_of_memory."""
    reason: str = ""
    seconds: float = 0.0
    ratio: float = 1.0
    """The approximation ratio of a right answer."""
    centers: Centers | None = None
    """The centers of a wrong or inexact answer, if they lie on the tree."""
    files: dict[str, bytes] | None = None
    """The files that show a wrong or inexact answer."""
    trace: str | None = None
    """The traceback of a function that raised."""

    @property
    def size(self) -> int:
        return len(self.case.arrays.point)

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
        """Return these seconds, plus some for a solver that is slow to start."""
        return min(round(seconds + _SLACK * self.slowest, 1), self.experiment.timeout)

    def try_case(self, case: Case, seed: int, seconds: float = _HANG_SECONDS) -> TriedCase:
        if self.slowest:
            timeout = self.allowance(seconds)
        elif "timeout" in self.experiment.model_fields_set:
            timeout = self.experiment.timeout
        else:
            timeout = _FIRST_SECONDS
        size = len(case.arrays.point)
        try:
            tried = self.bench.call(_try_case, self._trial(size, timeout, seed), case)
        except TrialError as failure:
            reason = failure.row()["reason"]
            return TriedCase(case, seed, failure.status, reason, trace=failure.trace)
        if size <= TINY or not self.slowest:
            self.quickest = min(self.quickest, tried.seconds)
            self.slowest = max(self.slowest, tried.seconds)
        return tried

    def _trial(self, size: int, timeout: float, seed: int = 0) -> Trial:
        experiment = self.experiment
        recipe = CaseRecipe(
            experiment.problem, experiment.centers_at, family="", size=size, seed=seed
        )
        memory_limit = experiment.memory_limit and int(experiment.memory_limit)
        return Trial(
            recipe,
            self.implementation,
            min_seconds=0.0,
            threads=experiment.threads,
            timeout=timeout,
            memory_limit=memory_limit,
        )


def _try_case(supervision: Supervision, trial: Trial, case: Case) -> TriedCase:
    """Solve and judge, in the worker. A failure that is no wrong answer is raised."""
    answer, tried = None, TriedCase(case, trial.recipe.seed, "ok")
    try:
        solve = solve_once(supervision, trial, case)
        answer = solve.answer
        tried = tried._replace(seconds=solve.columns.get("process_seconds", solve.seconds))
        with supervision.limited(
            trial.harness_timeout, trial.allowed_bytes, stage="judging the answer"
        ):
            quality = Judge(case, trial.solver.entry).accepted(answer)
        tried = tried._replace(ratio=quality.approximation_ratio)
    except TrialError as failure:
        if failure.status != "wrong":
            raise
        tried = tried._replace(status="wrong", reason=failure.row()["reason"])
    if tried.status == "ok" and tried.ratio == 1:
        return tried
    instance = case.arrays.instance()
    given = answer.centers if isinstance(answer, Solution) else answer
    if given is not None:
        with suppress(ValueError, AttributeError):
            tried = tried._replace(centers=checked_centers(instance, given))
    return tried._replace(files=answer_files(trial, instance, answer, supervision.scratch))
