"""The search's rules about time and chance, on a solver whose behaviour is scripted."""

from types import SimpleNamespace

from experiments.running import Experiment
from experiments.stress.climbing import WorstCases
from experiments.stress.questions import hard_cases
from experiments.stress.search import search
from experiments.stress.solver_under_test import SolverUnderTest, TriedCase


class Scripted(SolverUnderTest):
    """`behaviour(size, call)` gives the status and the seconds that an answer would take."""

    def __init__(self, behaviour, max_size=None):
        entry = SimpleNamespace(max_size=max_size, exact=True)
        solver = SimpleNamespace(name="scripted", entry=entry)
        super().__init__(Experiment(name="test"), solver, None)
        self.behaviour, self.calls = behaviour, 0
        self.quickest = self.slowest = 0.001

    def try_case(self, case, seed, seconds=5):
        self.calls += 1
        status, needed = self.behaviour(len(case.arrays.point), self.calls)
        return TriedCase(case, seed, "timeout" if needed > seconds else status, "why", needed)

    def restart(self):
        pass


def result_of(*arguments):
    solver = Scripted(*arguments)
    cases = ((case, 0) for case in hard_cases(solver.experiment, 60, 0))
    return search(solver, cases, WorstCases(), lambda _: None)


def test_a_solver_of_exponential_time_is_spared_large_cases():
    result = result_of(lambda size, _: ("ok", 4.0 ** (size - 9)))
    assert result.failure is None
    assert 9 <= result.size_limit <= 12
    assert result.passed + result.left_out == 60


def test_a_hang_that_needs_a_large_case_is_still_a_hang():
    failure = result_of(lambda size, _: ("ok", 1e9 if size > 9 else 0)).failure
    assert (failure.status, len(failure.case.arrays.point)) == ("timeout", 10)


def test_a_late_answer_does_not_hide_the_hang_that_was_shrinking():
    result = result_of(lambda size, _: ("ok", 1e9 if size > 3 else 0.5))
    assert (result.failure.status, result.fails_again, result.is_fully_shrunk) == (
        "timeout",
        True,
        False,
    )
    assert len(result.failure.case.arrays.point) > 3


def test_one_stall_is_the_machines_and_two_are_the_solvers():
    once = result_of(lambda _, call: ("ok", 1e9 * (call == 3)))
    assert (once.failure, once.passed, once.left_out) == (None, 59, 0)
    stalls = {3: 1e9, 6: 1e9}
    twice = result_of(lambda size, _: ("ok", stalls.pop(size, 0)))
    assert (twice.failure.status, twice.fails_again) == ("timeout", False)


def test_a_wrong_answer_counts_though_it_never_comes_again():
    result = result_of(lambda _, call: ("wrong" if call == 9 else "ok", 0))
    assert (result.failure.status, result.fails_again, result.passed) == ("wrong", False, 8)


def test_refusals_are_counted_and_max_size_is_kept():
    result = result_of(lambda size, _: ("wrong" if size > 5 else "skipped", 0), 5)
    assert result.failure is None
    assert result.refusals["why"] + result.left_out == 60
