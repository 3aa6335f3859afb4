"""One host's workers, and the running of one instance's trials on them, one at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple, Protocol, TypeAlias, TypeVar

from experiments.running.failures import SetupError, TrialError, was_killed
from experiments.running.measuring.cases import Case, prepare
from experiments.running.measuring.functions import warm_up
from experiments.running.measuring.instructions import require_valgrind
from experiments.running.measuring.trial_result import TrialResult, measure
from experiments.running.measuring.wrong_answers import WrongAnswer
from experiments.running.plug_ins import imports
from experiments.running.plug_ins.loading import set_up, set_up_family
from experiments.running.provenance import Host, this_host
from experiments.running.trial import Implementation, Trial, UserFamily
from experiments.running.workers.serving import Compiled, Compiling
from experiments.running.workers.worker import Worker
from experiments.trials.columns import Row

CaseTrials: TypeAlias = Sequence[Trial]
"""The trials of one case, in the order in which to run them."""


class Started(NamedTuple):
    key: str


class Finished(NamedTuple):
    key: str
    columns: Row
    host: Host | None
    wrong_answer: WrongAnswer | None = None


class Raised(NamedTuple):
    """The traceback of the exception that has just ended a trial."""

    trace: str


Event: TypeAlias = Started | Finished | Raised | Compiling | Compiled
Listener: TypeAlias = Callable[[Event], None]
Result = TypeVar("Result")


class Executor(Protocol):
    def run(self, trials_by_case: Iterable[CaseTrials]) -> None:
        """Return once the listener has heard that each trial is `Finished`."""

    def close(self) -> None: ...


class Bench:
    """Runs trials in worker processes, and starts another worker where one has died.

    Our solvers and all commands share a worker. A user's function has its own, so that whatever
    it leaves behind changes no other solver's results.
    """

    def __init__(self, listener: Listener) -> None:
        self._listener = listener
        self._workers: dict[tuple[str | None, int], Worker] = {}
        self._ready: dict[Worker, set[object]] = {}
        """The code that each worker, living or not, has checked, and what it has warmed up."""
        self._dies_in_warm_up: set[str] = set()
        self._logs: dict[tuple[str, int], imports.ImportLog] = {}
        """What each plug-in has loaded into its latest worker, by its code and its threads."""
        self._interrupted = False

    def run(self, trials_by_case: Iterable[CaseTrials]) -> None:
        for trials in trials_by_case:
            self._listener(Started(trials[0].key))
            try:
                case, facts = self.prepare(trials)
            except TrialError as failure:
                case, facts = None, self._row_of(failure)
            result = TrialResult({}, None)
            for trial in trials:
                if case is not None:
                    result = self._measure(trial, case, result.optimum)
                self._stop_if_interrupted()
                setting = {"memory_limit": trial.allowed_bytes, "imports": self._imports(trial)}
                row = facts | result.row | setting
                self._listener(Finished(trial.key, row, this_host(), result.wrong_answer))

    def check(self, trials: Iterable[Trial]) -> None:
        """Load each plug-in now, so that a bad one is refused before anything is measured."""
        trials = list(trials)
        plug_ins = [trial for trial in trials if not trial.solver.entry.built_in]
        for trial in plug_ins:
            if trial.solver.entry.instructions:
                require_valgrind(trial.solver.entry.name)
            # Workers start side by side now, while nothing is being timed.
            self._worker(_owner(trial), trial.threads)
        with suppress(TrialError):  # a machine's failure; the trials will load what is left
            for trial in plug_ins:
                self.worker_for(trial)
            for trial in trials:
                if trial.recipe.user_family:
                    self._family_worker(trial)

    def prepare(self, trials: CaseTrials) -> tuple[Case | None, Row]:
        """Return the trials' case and its columns; with no case, these say why it is skipped."""
        trial = max(trials, key=lambda trial: trial.timeout)
        return _with_second_chance(lambda: self._family_worker(trial).call(prepare, trial))

    def call(self, function: Callable[..., Result], trial: Trial, case: Case) -> Result:
        """`function(supervision, trial, case)`, in the worker of the trial's solver."""
        return _with_second_chance(lambda: self.worker_for(trial).call(function, trial, case))

    def interrupt(self) -> None:
        """Any thread may call this. The trial under way is dropped, and `run` raises."""
        self._interrupted = True
        for worker in list(self._workers.values()):
            worker.interrupt()

    def close(self) -> None:
        self.interrupt()
        for worker in self._workers.values():
            worker.close()
        for log in self._logs.values():
            log.close()

    def _row_of(self, failure: TrialError) -> Row:
        if failure.trace:
            self._listener(Raised(failure.trace))
        return failure.row()

    def _imports(self, trial: Trial) -> str | None:
        # A recipe's `content` is the code of its family, if that is a user's.
        codes = trial.recipe.content or "", trial.solver.code
        logs = (self._logs.get((code, trial.threads)) for code in codes)
        return imports.as_column(filter(None, logs))

    def _measure(self, trial: Trial, case: Case, optimum: float | None) -> TrialResult:
        self._listener(Started(trial.key))
        try:
            return _with_second_chance(
                lambda: self._warm_worker(trial).call(measure, trial, case, optimum)
            )
        except TrialError as failure:
            return TrialResult(self._row_of(failure), optimum)

    def _warm_worker(self, trial: Trial) -> Worker:
        """A failed warm-up is no result: the row must tell what happens on the real instance."""
        worker, solver = self.worker_for(trial), trial.solver
        purpose = solver.name, trial.recipe.problem, trial.recipe.centers_at
        is_warm = purpose in self._ready[worker]
        if is_warm or solver.entry.command or solver.name in self._dies_in_warm_up:
            return worker
        self._ready[worker].add(purpose)
        with suppress(TrialError):
            worker.call(warm_up, trial)
        if not worker.alive:
            self._dies_in_warm_up.add(solver.name)
        return self.worker_for(trial)

    def worker_for(self, trial: Trial) -> Worker:
        solver = trial.solver
        worker = self._worker(_owner(trial), trial.threads)
        purpose = solver.code, *solver.entry.parameters
        if purpose not in self._ready[worker]:
            has_run = any(purpose in ready for ready in self._ready.values())
            with self._loading(f"solver {solver.entry.name}"):
                if not solver.entry.built_in:
                    self._watch(worker, solver, trial.threads)
                worker.call(set_up, solver, has_run)
            self._ready[worker].add(purpose)
        return worker

    def _family_worker(self, trial: Trial) -> Worker:
        recipe = trial.recipe
        worker = self._worker(
            recipe.user_family.code if recipe.user_family else None, trial.threads
        )
        purpose = recipe.content, *recipe.keywords
        if recipe.user_family and purpose not in self._ready[worker]:
            with self._loading(f"family {recipe.family}"):
                self._watch(worker, recipe.user_family, trial.threads)
                worker.call(set_up_family, recipe)
            self._ready[worker].add(purpose)
        return worker

    def _watch(self, worker: Worker, plug_in: Implementation | UserFamily, threads: int) -> None:
        """Have the worker log the code that the plug-in loads, unless it does already."""
        purpose = "log", plug_in.code
        if purpose in self._ready[worker]:
            return
        is_command = plug_in.entry.function is None
        file = worker.call(imports.start_log, plug_in.code, is_command)
        if earlier := self._logs.get((plug_in.code, threads)):
            earlier.close()
        log = imports.ImportLog(file, plug_in.folders[0], plug_in.files)
        self._logs[plug_in.code, threads] = log
        self._ready[worker].add(purpose)

    @contextmanager
    def _loading(self, label: str) -> Iterator[None]:
        try:
            yield
        except TrialError as failure:
            self._stop_if_interrupted()
            if was_killed(failure.row()):
                raise
            raise SetupError(f"{label} cannot be loaded: {failure.reason}") from None

    def _worker(self, plug_in: str | None, threads: int) -> Worker:
        worker = self._workers.get((plug_in, threads))
        if worker is None or not worker.alive:
            if worker is not None:
                worker.close()
            worker = self._workers[plug_in, threads] = Worker(threads, self._listener)
            self._ready[worker] = set()
        self._stop_if_interrupted()
        return worker

    def _stop_if_interrupted(self) -> None:
        if self._interrupted:
            raise InterruptedError("the run has ended")


def _with_second_chance(call: Callable[[], Result]) -> Result:
    """Make the call, and once more if its worker was killed from outside."""
    try:
        return call()
    except TrialError as failure:
        if not was_killed(failure.row()):
            raise
    return call()


def _owner(trial: Trial) -> str | None:
    """Return the code that has the trial's worker to itself, or `None` for the shared worker."""
    return trial.solver.code if trial.solver.entry.function else None
