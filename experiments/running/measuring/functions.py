"""Solvers that run inside the worker: ours, and users' functions."""

import gc
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from time import perf_counter
from typing import Any

from algorithms import Centers, InfeasibleError, Instance, Solution, Work
from algorithms.errors import UnsupportedError
from experiments.running.bare_instance import Arrays
from experiments.running.failures import TrialError, failure_of, is_full_disk
from experiments.running.measuring import meters
from experiments.running.measuring.cases import Case, seed_global_generators
from experiments.running.measuring.reported_work import work_columns
from experiments.running.measuring.timing import Answer, Solve, require_in_time
from experiments.running.plug_ins.loading import require_no_clash, takes_keyword
from experiments.running.plug_ins.pickled import resolved
from experiments.running.trial import Trial
from experiments.running.workers.serving import Supervision
from generators import default_range, generate

_WARM_UP_GRACE_SECONDS = 5.0
_WARM_UP_SIZE = 64
_WARM_UP_FAMILIES = ("random", "path-certain")
"""Every solver of ours takes the second."""
_ALLOCATES_IN_C = ("milp",)
_TRACEABLE_SECONDS = 0.2
"""Longer solves of a plug-in are not traced, since tracing makes pure Python very slow."""
_TRACING_SLOWDOWN = 100
"""More than tracing can slow pure Python."""


def warm_up(supervision: Supervision, trial: Trial) -> None:
    """Solve a small instance, so that imports and compilation are over before timing starts."""
    recipe = trial.recipe
    seconds = None if trial.solver.entry.built_in else trial.timeout + _WARM_UP_GRACE_SECONDS
    for family in _WARM_UP_FAMILIES:
        instance = generate(family, _WARM_UP_SIZE)
        covering_range = 2 * default_range(family, instance) if recipe.k is None else None
        k = None if recipe.k is None else 2
        case = Case(Arrays.of(instance), recipe.centers_at, covering_range, k)
        with suppress(TrialError), supervision.limited(seconds, trial.allowed_bytes):
            _solve(trial, case, meters.unmetered)
            break
    # Otherwise a collection during a timed solve would walk through all of numba's objects.
    gc.freeze()


@dataclass
class Function:
    supervision: Supervision
    trial: Trial
    case: Case

    def solve(self, meter: meters.Meter = meters.unmetered) -> Solve:
        solve = self._limited(meter)
        require_in_time(solve.seconds, self.trial)
        return solve

    def solve_for_memory(self) -> Solve:
        entry = self.trial.solver.entry
        if entry.built_in and entry.name not in _ALLOCATES_IN_C:
            # Tracing slows our solvers a little, which must not cost them a trial.
            return self._limited(meters.allocated, grace=self.trial.timeout)
        solve = self.solve(meters.resident)
        # Where resident memory is unknown, tracing alone would miss most of what C allocates.
        if solve.seconds > _TRACEABLE_SECONDS or (entry.built_in and solve.peak_bytes is None):
            return solve
        traced = self._limited(meters.allocated, grace=_TRACING_SLOWDOWN * solve.seconds)
        known = [one.peak_bytes for one in (solve, traced) if one.peak_bytes is not None]
        return solve._replace(peak_bytes=max(known, default=None))

    def _limited(self, meter: meters.Meter, grace: float = 0.0) -> Solve:
        """A solve that met a kernel which the warm-up had not is done again."""
        supervision, trial = self.supervision, self.trial
        for _ in range(2):
            before = supervision.compile_seconds
            with supervision.limited(trial.timeout, trial.allowed_bytes, grace=grace):
                solve = _solve(trial, self.case, meter)
            if supervision.compile_seconds == before:
                return solve
        seconds = solve.seconds - (supervision.compile_seconds - before)
        return solve._replace(columns=solve.columns | {"seconds": seconds})


def _solve(trial: Trial, case: Case, meter: meters.Meter) -> Solve:
    function = _function(trial, case)
    seed_global_generators(trial.recipe.seed)
    try:
        with meter() as peak:
            start = perf_counter()
            instance = case.arrays.instance()
            rooted = perf_counter()
            returned = function(instance)
            end = perf_counter()
    except (UnsupportedError, NotImplementedError) as error:
        raise TrialError("skipped", str(error) or "the solver does not take this") from None
    except InfeasibleError as error:
        raise TrialError("wrong", f"the range is feasible, but the solver says: {error}") from None
    except BaseException as error:
        if is_full_disk(error):
            raise
        require_no_clash(error, trial.solver.folders)
        raise failure_of(error) from None
    answer, work = _answer_and_work(returned)
    timing = {"seconds": end - start, "timing": "solve"}
    return Solve(answer, peak.bytes, timing | work_columns(work, rooted - start))


def _function(trial: Trial, case: Case) -> Callable[[Instance], Any]:
    solver = trial.solver
    if solver.entry.function is None:
        return partial(case.solve, solver=solver.entry.name)
    function = resolved(solver.entry.function)
    goal = case.covering_range if case.k is None else case.k
    keywords = dict(solver.parameters)
    if case.centers_at != "anywhere":
        keywords["centers_at"] = case.centers_at
    if takes_keyword(function, "seed", by_name=True):
        keywords["seed"] = trial.recipe.seed
    return lambda instance: function(instance, goal, **keywords)


def _answer_and_work(returned: object) -> tuple[Answer, object]:
    match returned:
        case Solution():
            return returned, returned.work
        case Centers():
            return returned, Work()
        case tuple([Centers() as centers, work]):
            return centers, work
        case tuple([edge, offset]):
            return Centers(edge, offset), Work()
        case tuple([edge, offset, work]):
            return Centers(edge, offset), work
    wanted = "a Solution, Centers, (edge, offset) or (edge, offset, work)"
    raise TrialError("wrong", f"the function returned {type(returned).__name__}, not {wanted}")
