"""One trial, from the worker's side: time it, judge it, and describe it as a row."""

import pickle
from typing import NamedTuple

from experiments.running.failures import TrialError
from experiments.running.measuring import meters
from experiments.running.measuring.answer_check import Judge
from experiments.running.measuring.cases import Case
from experiments.running.measuring.commands import Command
from experiments.running.measuring.functions import Function
from experiments.running.measuring.instructions import net_instructions
from experiments.running.measuring.timing import Answer, Solve, Solver, first_and_timed_solves
from experiments.running.measuring.wrong_answers import WrongAnswer, wrong_answer_of
from experiments.running.trial import Trial
from experiments.running.workers.serving import Supervision
from experiments.trials.columns import Row


class TrialResult(NamedTuple):
    row: Row
    optimum: float | None
    """The case's, if it is known by now."""
    wrong_answer: WrongAnswer | None = None


def solve_once(supervision: Supervision, trial: Trial, case: Case) -> Solve:
    """One solve under the trial's limits, for its answer alone."""
    return _solver(supervision, trial, case).solve()


def measure(
    supervision: Supervision, trial: Trial, case: Case, optimum: float | None
) -> TrialResult:
    answer = None
    try:
        first, solves = first_and_timed_solves(_solver(supervision, trial, case), trial)
        with supervision.limited(
            trial.harness_timeout, meters.default_limit(), stage="judging the answer"
        ):
            judge = Judge(case, trial.solver.entry, optimum)
            distinct = {_content(solve.answer): solve.answer for solve in (first, *solves)}
            qualities = []
            for answer in distinct.values():
                qualities.append(judge.accepted(answer))
    except TrialError as failure:
        if failure.status != "wrong":
            raise
        row = failure.row()
        wrong_answer = wrong_answer_of(trial, case, answer, row["reason"], supervision.scratch)
        return TrialResult(row, optimum, wrong_answer)
    median = sorted(solves, key=lambda solve: solve.seconds)[len(solves) // 2]
    columns = {
        "status": "ok",
        "repeats": len(solves),
        "peak_bytes": first.peak_bytes,
        # The best or the worst of several answers would depend on how many there was time for.
        **qualities[0]._asdict(),
    }
    if trial.solver.entry.instructions:
        columns["instructions"] = net_instructions(supervision, trial, case, median)
    return TrialResult(columns | median.columns, judge.optimum)


def _solver(supervision: Supervision, trial: Trial, case: Case) -> Solver:
    return (Command if trial.solver.entry.command else Function)(supervision, trial, case)


def _content(answer: Answer) -> bytes | int:
    """Return a key that equal answers share, so that each is judged once."""
    parts = {name: part for name, part in vars(answer).items() if name != "work"}
    try:
        return pickle.dumps(parts)
    except (pickle.PicklingError, TypeError, AttributeError):
        return id(answer)
