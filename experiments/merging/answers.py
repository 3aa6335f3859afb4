"""Whether two result folders give the same answers to the questions that they share."""

import math
from collections import defaultdict
from collections.abc import Hashable

from experiments.merging.folders import Folder, SourceRow
from experiments.running.row_names import case_of, solver_of
from experiments.trials.columns import value_text
from generators.output.wording import counted

_SAME_RANGE = 1e-6
"""Relative. Two solvers' least ranges may differ within the tolerance of the problem."""


def different_answers(first: Folder, second: Folder) -> list[str]:
    """Return the end of a sentence on how the folders disagree, or nothing if they agree."""
    by_trial = defaultdict(list)
    by_question: dict[Hashable, dict[Hashable, SourceRow]] = defaultdict(dict)
    for row in first.rows:
        by_trial[row.identity].append(row)
        if row.columns["status"] == "ok":
            # One row stands for all that claim the same optimum.
            exact_answer = row.columns[_objective(row)] if row.columns["exact"] else None
            by_question[row.question].setdefault((row.columns["optimum"], exact_answer), row)
    found: dict[Hashable, str] = {}
    for row in second.rows:
        for earlier in (*by_trial[row.identity], *by_question[row.question].values()):
            if disagreement := _disagreement(earlier, row):
                found.setdefault(row.question, f"{case_of(row.columns)}: {disagreement}")
    if not found:
        return []
    example = next(iter(found.values()))
    return [f"disagree on the answer for {counted(len(found), 'instance')}, such as {example}"]


def _disagreement(first: SourceRow, second: SourceRow) -> str | None:
    """Any two rows must agree on the optimum. Answers must if both are exact, or are one trial."""
    ours, theirs = first.columns, second.columns
    is_same_trial = first.identity == second.identity
    statuses = {ours["status"], theirs["status"]}
    if is_same_trial and statuses == {"ok", "wrong"}:
        return f"{solver_of(ours)} is {ours['status']} in one and {theirs['status']} in the other"
    if statuses != {"ok"}:
        return None
    compared = ["optimum"]
    if is_same_trial or (ours["exact"] and theirs["exact"]):
        compared.insert(0, _objective(first))
    tolerance = _SAME_RANGE if ours["problem"] == "k_center" else 0
    for column in compared:
        one, other = ours[column], theirs[column]
        if None not in (one, other) and not math.isclose(one, other, rel_tol=tolerance):
            return (
                f"{solver_of(ours)} has {column} = {value_text(one)} in one, "
                f"and {solver_of(theirs)} has {value_text(other)} in the other"
            )
    return None


def _objective(row: SourceRow) -> str:
    return "covering_range" if row.columns["problem"] == "k_center" else "centers"
