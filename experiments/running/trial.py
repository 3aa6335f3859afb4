"""A trial: one solver on one case, under limits. It is all that a worker is told."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from algorithms.solution import CentersAt
from experiments.running import fingerprints
from experiments.running.bare_instance import Arrays
from experiments.running.entries import FamilyEntry, SolverEntry
from experiments.running.measuring import meters
from experiments.running.parameter_grids import Values, grid_points
from experiments.running.plug_ins import imports
from experiments.trials.columns import Row
from experiments.trials.parameters import with_values

_HARNESS_SECONDS = 10
_HARNESS_SECONDS_PER_ITEM = 1e-4


class UserFamily(NamedTuple):
    """A user's family, where its files are looked for, and their `Fingerprint`."""

    entry: FamilyEntry
    folders: tuple[Path, ...]
    code: str
    own_hash: str
    files: frozenset[Path]


@dataclass(frozen=True)
class CaseRecipe:
    """How to make a case: which instance, and how to choose the question."""

    problem: str
    centers_at: CentersAt
    family: str
    size: int
    points: int | None = None
    vertices: int | None = None
    k: int | None = None
    range_rule: tuple[str, float] | None = None
    """The experiment's key for the range, and its value."""
    seed: int = 0
    parameters: Values = ()
    """The family's."""
    content: str | None = None
    """The hash of the `arrays` of a user's file, or of the code of a `user_family`."""
    fixed_range: float | None = field(default=None, compare=False, repr=False)
    """The range that an exported case got by its rule. It is part of `content`."""
    arrays: Arrays | None = field(default=None, compare=False, repr=False)
    user_family: UserFamily | None = field(default=None, compare=False, repr=False)

    @property
    def extent(self) -> tuple[int, int, int]:
        return self.size, self.points or 0, self.vertices or 0

    @property
    def shape(self) -> dict[str, int]:
        """The numbers of points and of vertices that were asked for."""
        asked = {"points": self.points, "vertices": self.vertices}
        return {name: count for name, count in asked.items() if count is not None}

    @property
    def keywords(self) -> dict[str, Any]:
        """All that the family is given, beside size and seed."""
        return self.shape | dict(self.parameters)


class Implementation(NamedTuple):
    """A solver's code, with one value for each of its parameters."""

    entry: SolverEntry
    folders: tuple[Path, ...]
    """Where its files are looked for; a command runs in the first."""
    code: str
    own_hash: str
    files: frozenset[Path]
    """These three are its `Fingerprint`."""
    harness: str

    @property
    def parameters(self) -> Values:
        (values,) = grid_points(self.entry.parameters)
        return values

    @property
    def name(self) -> str:
        """No other solver of the experiment has it, as in `blocks, block = 2`."""
        return with_values(self.entry.name, dict(self.parameters))


@dataclass(frozen=True)
class Trial:
    recipe: CaseRecipe
    solver: Implementation
    min_seconds: float
    threads: int
    timeout: float
    memory_limit: int | None

    @cached_property
    def key(self) -> str:
        """Limits are left out, so that raising one keeps the answers found under it."""
        solver, entry = self.solver, self.solver.entry
        judged_by = entry.exact, entry.guarantee
        measured_by = entry.instructions, self.min_seconds, self.threads
        named = entry.name, solver.code, solver.parameters
        return fingerprints.digest(self.recipe, named, judged_by, measured_by)

    @property
    def allowed_bytes(self) -> int:
        return self.memory_limit or meters.default_limit()

    @property
    def harness_timeout(self) -> int:
        """The limit on making the instance, and on judging an answer. It is meant for hangs."""
        edges = len(self.recipe.arrays.edges) if self.recipe.arrays else 0
        items = max(edges, *self.recipe.extent)
        return math.ceil(self.timeout + _HARNESS_SECONDS + _HARNESS_SECONDS_PER_ITEM * items)

    def settled_by(self, row: Row) -> bool:
        """Whether a stored row with this key still stands, with today's files and limits."""
        if not imports.are_unchanged(row.get("imports"), self.solver.folders[0]):
            return False
        if row["status"] == "timeout":
            return row["timeout"] == self.timeout
        if row["status"] == "out_of_memory":
            return row.get("memory_limit") == self.allowed_bytes
        too_large = self.memory_limit and (row.get("peak_bytes") or 0) > self.memory_limit
        seconds = row.get("process_seconds") or row.get("seconds") or 0
        return seconds <= self.timeout and not too_large
