"""An experiment file, checked in full before anything runs."""
# ruff: noqa: RUF012 (pydantic copies default lists)

import os
import re
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import ByteSize, Field, PrivateAttr, field_validator, model_validator

from algorithms.solution import CentersAt
from algorithms.solvers import DEFAULT_SOLVER
from algorithms.validation import require_known
from experiments.bound_text import parse_bound
from experiments.running.entries import ClaimEntry, Family, FileEntry, SolverEntry
from experiments.running.toml_models import (
    Amount,
    Count,
    Name,
    OneOrMore,
    Seed,
    Settings,
    Share,
    read_settings,
    refuse_repeats,
)
from experiments.trials.axes import SIZE_VARIABLES

Axis = Literal["M", "n", "vertices", "k", "range"]
AXIS_KEYS: dict[Axis, tuple[str, ...]] = {
    "M": ("sizes",),
    "n": ("points", "point_shares"),
    "vertices": ("vertices",),
    "k": ("k",),
    "range": ("ranges", "range_factors", "wanted_centers", "center_shares"),
}
"""The keys that set each quantity. An experiment uses at most one of them for each."""

PLACEHOLDER = re.compile(r"\{(\w+)\}")
_PLACEHOLDERS = ("edges", "locations", "instance", "centers", "range", "k", "centers_at", "python")
"""Those whose near misses are refused. `report` is too near a shell's `${port}` or `${repo}`."""


class Experiment(Settings):
    """Every solver, on every family or file, at every combination of the listed values."""

    name: Name
    description: str = ""
    problem: Literal["cover", "k_center"] = "cover"
    centers_at: CentersAt = "anywhere"
    solvers: OneOrMore[SolverEntry] = [SolverEntry(name=DEFAULT_SOLVER)]
    families: OneOrMore[Family] = []
    files: OneOrMore[FileEntry] = []
    sizes: OneOrMore[Count] = []
    points: OneOrMore[Count] = []
    point_shares: OneOrMore[Share] = []
    vertices: OneOrMore[Count] = []
    k: OneOrMore[Count] = []
    ranges: OneOrMore[Amount] = []
    range_factors: OneOrMore[Amount] = []
    wanted_centers: OneOrMore[Count] = []
    center_shares: OneOrMore[Share] = []
    varies: Axis | None = None
    seeds: OneOrMore[Seed] = [0, 1, 2]
    timeout: Annotated[float, Field(gt=0)] = 60.0
    memory_limit: ByteSize | None = None
    min_seconds: Amount = 0.05
    threads: Count = 1
    claims: OneOrMore[ClaimEntry] = []

    _folder: Path = PrivateAttr(default_factory=Path.cwd)

    @property
    def folder(self) -> Path:
        """Where the paths and modules that the experiment names are looked for."""
        return self._folder

    @field_validator("problem", mode="before")
    @classmethod
    def _any_spelling(cls, problem: object) -> object:
        spellings = {"cover": "cover", "kcenter": "k_center"}
        return spellings.get(re.sub("[-_ ]", "", str(problem).lower()), problem)

    @field_validator("seeds", mode="before")
    @classmethod
    def _count_or_list(cls, seeds: object) -> object:
        if type(seeds) is not int:
            return seeds
        if not 1 <= seeds <= 10_000:
            raise ValueError(f"give a count from 1 to 10000 or a list of seeds, not {seeds}")
        return list(range(seeds))

    @field_validator("memory_limit")
    @classmethod
    def _has_a_unit(cls, limit: int | None) -> int | None:
        if limit is not None and not 2**20 <= limit < 2**63:
            raise ValueError(f'{int(limit)} bytes is not a usable limit; write it as in "4 GiB"')
        return limit

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._refuse_conflicts()
        for solver in self.solvers:
            self._check_placeholders(solver)
        for claim in self.claims:
            self._check_claim(claim)
        if not self.families and not self.files:
            self.families = ["random"]
        if self.families and not self.sizes:
            self.sizes = [2**power for power in range(10, 15)]
        if self.problem == "k_center" and not self.k:
            self.k = [8]
        if self.varies is None:
            self.varies = next(iter(self.swept_axes()), "M")
        return self

    def swept_axes(self) -> list[Axis]:
        globbed = any(file.glob for file in self.files)
        return [
            axis
            for axis, keys in AXIS_KEYS.items()
            if any(len(getattr(self, key)) > 1 for key in keys) or (axis == "M" and globbed)
        ]

    def _refuse_conflicts(self) -> None:
        given = {axis: [key for key in AXIS_KEYS[axis] if getattr(self, key)] for axis in AXIS_KEYS}
        for keys in given.values():
            if len(keys) > 1:
                raise ValueError(f"give {keys[0]} or {keys[1]}, not both")
        if unused := given["k" if self.problem == "cover" else "range"]:
            raise ValueError(f"{unused[0]} does not apply when problem is {self.problem!r}")
        shaping = given["M"] + given["n"] + given["vertices"]
        if self.files and not self.families and shaping:
            raise ValueError(f"{shaping[0]} applies to families, and there are only files")
        refuse_repeats([*self.families, *self.files])

    def _check_claim(self, claim: ClaimEntry) -> None:
        solvers = {solver.name: solver for solver in self.solvers}
        try:
            claim.require_measured(solvers[require_known("solver", claim.solver, solvers)])
            if (
                "k" in parse_bound(claim.bound, SIZE_VARIABLES).variables
                and self.problem == "cover"
            ):
                raise ValueError("k has no value in cover")
        except ValueError as error:
            raise ValueError(f"claim {claim.name}: {error}") from None

    def _check_placeholders(self, solver: SolverEntry) -> None:
        """Other words in braces may be the program's own, as in awk's `{print}`."""
        for word in PLACEHOLDER.findall(" ".join(solver.command or ())):
            if word == ("k" if self.problem == "cover" else "range"):
                raise ValueError(f"solver {solver.name}: {{{word}}} has no value in {self.problem}")
            if get_close_matches(word, _PLACEHOLDERS, cutoff=0.75):
                require_known("placeholder", word, (*_PLACEHOLDERS, "report"))


def read_experiment(file: str | os.PathLike[str]) -> Experiment:
    """Read a TOML file. A mistake raises `ValueError`, with the nearest valid name."""
    file = Path(file)
    experiment = read_settings(file, Experiment, defaults={"name": file.stem})
    experiment._folder = file.absolute().parent
    return experiment
