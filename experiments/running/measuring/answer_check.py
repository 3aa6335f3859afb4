"""Whether an answer is right, and how near it comes to the optimum. Nothing here is timed."""

import warnings
from contextlib import suppress
from typing import NamedTuple

from algorithms import Centers, CoverageOnlyWarning, Instance, Solution, VerificationError, verify
from algorithms.certificate.verification import checked_centers
from algorithms.tolerance import RELATIVE_SLACK, STEPS_BELOW, reach_at
from experiments.running.entries import SolverEntry
from experiments.running.failures import TrialError
from experiments.running.measuring.cases import Case, size_columns
from experiments.running.measuring.timing import Answer
from experiments.solving import centers_check

_SLACKS_APART = 2 * STEPS_BELOW
"""How far apart two ranges can be that witnesses both prove least."""


class Quality(NamedTuple):
    """What a feasible answer achieves. The fields are columns of its row."""

    centers: int
    covering_range: float
    optimum: float
    approximation_ratio: float


class Judge:
    """Holds a solver's answers to one case against the optimum: the fewest centers or least range.

    The first answer with witnesses sets `optimum`. Failing that, the default solver finds it.
    """

    def __init__(self, case: Case, solver: SolverEntry, optimum: float | None = None) -> None:
        self.case = case
        self.solver = solver
        self.optimum = optimum
        self.instance: Instance = case.arrays.instance()

    def accepted(self, answer: Answer) -> Quality:
        """Return the quality of a right answer. A wrong one raises `TrialError`."""
        try:
            if isinstance(answer, Centers):
                return self._judge_centers(answer)
            if self.solver.exact:
                return self._judge_solution(answer)
            # A heuristic may well return its solution of an easier question.
            return self._judge_centers(answer.centers)
        except VerificationError as error:
            raise TrialError("wrong", str(error)) from None

    def _judge_solution(self, solution: Solution) -> Quality:
        """An exact solver answers for all of its solution: the assignment and the witnesses too."""
        try:
            self._require_this_case(solution)
            self._verify(solution)
        except VerificationError:
            # If the centers are feasible and no more than that, their fault is the plainer one.
            with suppress(VerificationError):
                self._judge_centers(solution.centers)
            raise
        value = self._value(solution)
        if self.optimum is None and solution.witnesses is not None:
            self.optimum = value
        optimum = self._known_optimum()
        allowance = 0 if self.case.k is None else _SLACKS_APART * self._slack(optimum)
        if value > optimum + allowance:
            raise TrialError("wrong", self._not_optimal(solution))
        return Quality(len(solution.centers), float(solution.covering_range), optimum, 1.0)

    def _judge_centers(self, given: Centers) -> Quality:
        instance, case = self.instance, self.case
        try:
            centers = checked_centers(instance, given)
        except ValueError as error:
            raise VerificationError(f"the centers do not fit the instance: {error}") from None
        centers_check.require_allowed(instance, centers, case.centers_at, case.k)
        sizes = size_columns(instance) | {"k": case.k}
        promised = 1.0 if self.solver.exact else self.solver.guarantee_at(sizes)
        if case.k is None:
            solution, ratio, is_kept = self._as_cover(centers, promised)
        else:
            solution, ratio, is_kept = self._as_k_centers(centers, case.k, promised)
        # The nearest centers come from the default solver's code, and `verify` shares none of it.
        self._verify(solution)
        optimum = self._known_optimum()
        if is_kept:
            return Quality(len(centers), solution.covering_range, optimum, ratio)
        if self.solver.exact:
            raise TrialError("wrong", self._not_optimal(solution))
        reason = (
            f"{self._beside_optimum(solution)}: "
            f"the ratio {ratio:.10g} breaks the guarantee of {promised:.10g}"
        )
        raise TrialError("wrong", reason, {"optimum": optimum, "approximation_ratio": ratio})

    def _as_cover(self, centers: Centers, promised: float | None) -> tuple[Solution, float, bool]:
        """Return the solution, its ratio, and whether that is within the promised one."""
        case = self.case
        assert case.covering_range is not None
        solution = centers_check.as_cover(
            self.instance, centers, case.covering_range, case.centers_at
        )
        # At the very edge of the tolerance, centers may be fewer than the proved optimum.
        ratio = max(1.0, len(centers) / self._known_optimum())
        return solution, ratio, promised is None or ratio <= promised * (1 + RELATIVE_SLACK)

    def _as_k_centers(
        self, centers: Centers, k: int, promised: float | None
    ) -> tuple[Solution, float, bool]:
        """Return the solution, its ratio, and whether that is within the promised one."""
        instance, least = self.instance, self._known_optimum()
        achieved = centers_check.achieved_range(instance, centers, k, self.case.centers_at, least)
        if promised is None:
            return achieved.solution, achieved.ratio, True
        beyond = centers_check.uncovered_points(instance, achieved.distances / promised, least)
        return achieved.solution, achieved.ratio, len(beyond) == 0

    def _verify(self, solution: Solution) -> None:
        with warnings.catch_warnings(action="ignore", category=CoverageOnlyWarning):
            verify(self.instance, solution)

    def _value(self, solution: Solution) -> float:
        return len(solution.centers) if self.case.k is None else float(solution.covering_range)

    def _known_optimum(self) -> float:
        if self.optimum is None:
            solution = self.case.solve(self.instance)
            try:
                verify(self.instance, solution)
            except VerificationError as error:
                raise RuntimeError(f"treecover's own answer is unproved: {error}") from None
            self.optimum = self._value(solution)
        return self.optimum

    def _require_this_case(self, solution: Solution) -> None:
        """`verify` takes the question from the solution, which may have answered another."""
        asked: dict[str, object] = {"k": self.case.k, "centers_at": self.case.centers_at}
        if self.case.k is None:
            asked["covering_range"] = self.case.covering_range
        if solution.existing is not None:
            raise VerificationError("the solution counts on existing centers, and there are none")
        for name, value in asked.items():
            if (given := getattr(solution, name)) != value:
                raise VerificationError(f"the solution's {name} is {given!r}, not {value!r}")

    def _beside_optimum(self, solution: Solution) -> str:
        value = self._value(solution)
        achieved = f"{value} centers" if self.case.k is None else f"range {value}"
        return f"{achieved}, where the optimum is {self.optimum}"

    def _not_optimal(self, solution: Solution) -> str:
        reason = self._beside_optimum(solution)
        if self.solver.built_in:
            return reason
        return f"{reason}. The answer is feasible; if the solver is a heuristic, set exact = false"

    def _slack(self, covering_range: float) -> float:
        """The most by which the tolerance rule lets a point exceed this range."""
        weights = self.instance.weights
        limit = reach_at(self.instance, covering_range).limit[weights > 0]
        return float((limit * weights[weights > 0] - covering_range).max(initial=0))
