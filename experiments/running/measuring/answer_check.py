"""Whether an answer is right. Nothing here is timed."""

import warnings

from algorithms import Centers, CoverageOnlyWarning, Instance, Solution, VerificationError, verify
from algorithms.certificate.verification import checked_centers
from algorithms.tolerance import STEPS_BELOW, reach_at
from experiments.running.failures import TrialError
from experiments.running.measuring.cases import Case
from experiments.running.measuring.timing import Answer
from experiments.solving.centers_check import as_cover

_SLACKS_APART = 2 * STEPS_BELOW
"""How far apart two ranges can be that witnesses both prove least."""


class Judge:
    """`optimum`, the fewest centers or the least range, is what every answer must reach.

    The first answer with witnesses to it sets it. Failing that, the default solver finds it.
    """

    def __init__(self, case: Case, optimum: float | None) -> None:
        self.case = case
        self.optimum = optimum
        self.instance: Instance = case.arrays.instance()

    def accepted(self, answer: Answer) -> Solution:
        """The answer as a full solution. A wrong one raises `TrialError`."""
        try:
            solution = self._completed(answer) if isinstance(answer, Centers) else answer
            self._require_this_case(solution)
            with warnings.catch_warnings(action="ignore", category=CoverageOnlyWarning):
                verify(self.instance, solution)
        except VerificationError as error:
            raise TrialError("wrong", str(error)) from None
        if self.optimum is None and solution.witnesses is not None:
            self.optimum = self._value(solution)
        self._require_optimal(self._value(solution), self._known_optimum())
        return solution

    def _value(self, solution: Solution) -> float:
        return len(solution.centers) if self.case.k is None else solution.covering_range

    def _known_optimum(self) -> float:
        if self.optimum is None:
            solution = self.case.solve(self.instance)
            try:
                verify(self.instance, solution)
            except VerificationError as error:
                raise RuntimeError(f"treecover's own answer is unproved: {error}") from None
            self.optimum = self._value(solution)
        return self.optimum

    def _completed(self, centers: Centers) -> Solution:
        """Bare centers have to cover every point: for k-center, at the least range."""
        case = self.case
        reach = self._known_optimum() if case.covering_range is None else case.covering_range
        try:
            centers = checked_centers(self.instance, centers)
        except ValueError as error:
            raise TrialError("wrong", f"the centers do not fit the instance: {error}") from None
        return as_cover(self.instance, centers, reach, case.centers_at, case.k)

    def _require_this_case(self, solution: Solution) -> None:
        """`verify` takes the question from the solution, which may have answered another."""
        asked: dict[str, object] = {"k": self.case.k, "centers_at": self.case.centers_at}
        if self.case.k is None:
            asked["covering_range"] = self.case.covering_range
        for name, value in asked.items():
            if (given := getattr(solution, name)) != value:
                raise TrialError("wrong", f"the solution's {name} is {given!r}, not {value!r}")

    def _require_optimal(self, value: float, optimum: float) -> None:
        if self.case.k is None:
            if value != optimum:
                raise TrialError("wrong", f"{value} centers, where the optimum is {optimum}")
        elif abs(value - optimum) > _SLACKS_APART * self._slack(optimum):
            raise TrialError("wrong", f"range {value}, where the optimum is {optimum}")

    def _slack(self, covering_range: float) -> float:
        """The most by which the tolerance rule lets a point exceed this range."""
        weights = self.instance.weights
        limit = reach_at(self.instance, covering_range).limit[weights > 0]
        return float((limit * weights[weights > 0] - covering_range).max(initial=0))
