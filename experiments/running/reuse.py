"""Which stored rows a run keeps, and which it supersedes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from experiments.running.failures import is_machine_failure
from experiments.running.plan import PlannedRow
from experiments.tracebacks import wants_tracebacks
from experiments.trials.columns import Row


class Reuse(NamedTuple):
    kept: dict[int, Row]
    """By the row's place in the plan."""
    superseded: list[Row]
    """One stored row for each measurement that is not kept."""

    @property
    def stored_count(self) -> int:
        return len({_measurement(row) for row in self.kept.values()}) + len(self.superseded)


def reusable(planned_rows: Sequence[PlannedRow], stored_rows: Sequence[Row]) -> Reuse:
    """Match the stored rows with the planned ones. Nothing is run or written."""
    measured = {_measurement(row): row for row in stored_rows if is_measured(row)}
    if wants_tracebacks():  # which only a new crash can show
        measured = {key: row for key, row in measured.items() if row["status"] != "crashed"}
    by_trial = defaultdict(list)
    for row in measured.values():
        by_trial[row["trial"]].append(row)
    kept = {}
    for place, planned in enumerate(planned_rows):
        standing = [row for row in by_trial[planned.trial.key] if planned.trial.settled_by(row)]
        if standing and not planned.capped:
            kept[place] = planned.row(standing[0])
    used = {_measurement(row) for row in kept.values()}
    return Reuse(kept, [row for key, row in measured.items() if key not in used])


def is_measured(row: Row) -> bool:
    """Whether the row tells of its solver, and not of a machine's failure or a trial never run."""
    return bool(row.get("host")) and not is_machine_failure(row)


def _measurement(row: Row) -> tuple[str, str]:
    """A merged folder may hold a trial once for each host."""
    return row["trial"], row["host"]
