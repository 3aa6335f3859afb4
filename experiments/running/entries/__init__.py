"""What an experiment file lists: solvers, families, files and claims."""

from typing import TypeVar

from experiments.running.entries.claim import ClaimEntry
from experiments.running.entries.family import Family, FamilyEntry
from experiments.running.entries.file import FileEntry
from experiments.running.entries.solver import SolverEntry
from experiments.running.plug_ins.pickled import PickledFunction

__all__ = ["ClaimEntry", "Family", "FamilyEntry", "FileEntry", "SolverEntry", "sendable"]

Entry = TypeVar("Entry", SolverEntry, FamilyEntry)


def sendable(entry: Entry) -> Entry:
    """Return the entry as a worker gets it: a function that no module holds is pickled."""
    if not callable(entry.function):
        return entry
    try:
        return entry.model_copy(update={"function": PickledFunction.of(entry.function)})
    except ValueError as error:
        raise ValueError(f"{entry.name}: {error}") from None
