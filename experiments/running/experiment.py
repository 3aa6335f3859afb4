"""An experiment file, checked in full before anything runs."""
# ruff: noqa: RUF012 (pydantic copies default lists)

import os
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    ByteSize,
    Field,
    JsonValue,
    PrivateAttr,
    ValidationInfo,
    field_validator,
    model_validator,
)

from algorithms.solution import CentersAt
from algorithms.solvers import DEFAULT_SOLVER
from algorithms.validation import require_known
from experiments.bound_text import parse_bound
from experiments.running.entries import ClaimEntry, Family, FamilyEntry, FileEntry, SolverEntry
from experiments.running.entries.placeholders import words_in
from experiments.running.parameter_grids import NUMBERS, Value, kind_of
from experiments.running.questions import ExportedQuestions, Origin, Question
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
from experiments.trials.axes import AXES, SIZE_VARIABLES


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
    varies: Name | None = None
    seeds: OneOrMore[Seed] = [0, 1, 2]
    timeout: Annotated[float, Field(gt=0)] = 60.0
    memory_limit: ByteSize | None = None
    min_seconds: Amount = 0.05
    threads: Count = 1
    claims: OneOrMore[ClaimEntry] = []
    figures: list[dict[str, JsonValue]] = []
    tables: list[dict[str, JsonValue]] = []

    _folder: Path = PrivateAttr(default_factory=Path.cwd)
    _exported: ExportedQuestions = PrivateAttr(ExportedQuestions({}))

    @property
    def folder(self) -> Path:
        """Where the paths and modules that the experiment names are looked for."""
        return self._folder

    @property
    def search_folders(self) -> tuple[Path, ...]:
        """Where a plug-in's module is looked for, before the installed packages."""
        return self._folder, Path.cwd()

    @property
    def exported_questions(self) -> dict[str, Question]:
        """The questions that it takes from exported folders among its files, by their paths."""
        return self._exported.by_path

    def plain_files(self) -> list[FileEntry]:
        """Return the entries with any file of which the experiment asks its own questions."""
        return [
            file
            for file in self.files
            if not (paths := file.paths(self.folder)) or set(paths) - self.exported_questions.keys()
        ]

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
    def _complete(self, info: ValidationInfo) -> Self:
        if info.context:
            self._folder = info.context["file"].absolute().parent
        self._take_exported_questions()
        self._refuse_conflicts()
        for solver in self.solvers:
            self._check_solver(solver)
        for claim in self.claims:
            self._check_claim(claim)
        if not self.families and not self.files:
            self.families = ["random"]
        if self.families and not self.sizes:
            self.sizes = [2**power for power in range(10, 15)]
        if self.problem == "k_center" and not self.k and (self.families or self.plain_files()):
            self.k = [8]
        self.varies = self._checked_varies()
        return self

    def given(self, *axes: str) -> dict[str, list[float]]:
        """Return those keys of these axes that the experiment sets, with their values."""
        keys = (key.name for axis in axes for key in AXES[axis].keys)
        return {key: getattr(self, key) for key in keys if getattr(self, key)}

    def swept_axes(self) -> list[str]:
        """Return the sizes, and the range, that take several values."""
        has_glob = any(file.glob for file in self.plain_files())
        return [axis for axis in AXES if len(self._values(axis)) > 1 or (axis == "M" and has_glob)]

    def _values(self, axis: str) -> set[float]:
        """Return what is asked for on an axis, here or by exported folders."""
        return self._exported.asked_on(axis).union(*self.given(axis).values())

    def _take_exported_questions(self) -> None:
        """They set `problem` and `centers_at`, unless the experiment has questions of its own."""
        if self.given("k", "range"):
            return
        paths = (path for one in self.files if not one.locations for path in one.paths(self.folder))
        found = ExportedQuestions.among(paths, self.folder)
        for key in ("problem", "centers_at"):
            if found.by_path and key not in self.model_fields_set:
                setattr(self, key, found.common(key))
        self._exported = found.only(self.problem, self.centers_at)

    def _checked_varies(self) -> str:
        parameters = self._parameters()
        numeric = [name for name in parameters if kind_of(name, parameters[name]) == NUMBERS]
        if self.varies is None:
            swept = [name for name in numeric if len(set(parameters[name])) > 1]
            as_exported = (question.varies for question in self.exported_questions.values())
            choices = (*as_exported, *self.swept_axes(), *swept, "M")
            return next(name for name in choices if name and name in (*AXES, *numeric))
        if self.varies in parameters and self.varies not in numeric:
            raise ValueError(f"varies: the values of {self.varies} are not numbers")
        try:
            return require_known("axis", self.varies, [*AXES, *numeric])
        except ValueError as error:
            raise ValueError(f"varies: {error}") from None

    def _parameters(self) -> dict[str, list[Value]]:
        """Return the values that any solver or family gives to each parameter."""
        of_solvers = _pooled(self.solvers)
        of_families = _pooled([*map(FamilyEntry.of, self.families), *self._exported.origins()])
        if shared := sorted(of_solvers.keys() & of_families.keys()):
            raise ValueError(
                f"a solver and a family both have a parameter {shared[0]}. "
                "Each parameter is one column, so give one of them another name"
            )
        return of_families | of_solvers

    def _refuse_conflicts(self) -> None:
        for axis in AXES:
            if len(keys := list(self.given(axis))) > 1:
                raise ValueError(f"give {keys[0]} or {keys[1]}, not both")
        if unused := list(self.given(self._unused_axis)):
            raise ValueError(f"{unused[0]} does not apply when problem is {self.problem!r}")
        shaping = list(self.given("M", "n", "vertices"))
        if self.files and not self.families and shaping:
            raise ValueError(f"{shaping[0]} applies to families, and there are only files")
        refuse_repeats([*self.families, *self.files])

    @property
    def _unused_axis(self) -> str:
        return "k" if self.problem == "cover" else "range"

    def _check_claim(self, claim: ClaimEntry) -> None:
        solvers = {solver.name: solver for solver in self.solvers}
        try:
            claim.require_measured(solvers[require_known("solver", claim.solver, solvers)])
            if self._unused_axis in parse_bound(claim.bound, SIZE_VARIABLES).variables:
                raise ValueError("k has no value in cover")
        except ValueError as error:
            raise ValueError(f"claim {claim.name}: {error}") from None

    def _check_solver(self, solver: SolverEntry) -> None:
        unused = self._unused_axis
        if unused in words_in(solver.command or ()):
            raise ValueError(f"solver {solver.name}: {{{unused}}} has no value in {self.problem}")
        if unused in solver.guarantee_variables():
            raise ValueError(f"solver {solver.name}: its guarantee's k has no value in cover")


def _pooled(entries: Iterable[SolverEntry | FamilyEntry | Origin]) -> dict[str, list[Value]]:
    pooled: dict[str, list[Value]] = defaultdict(list)
    for entry in entries:
        for name, values in entry.parameters.items():
            pooled[name] += values
    return dict(pooled)


def read_experiment(file: str | os.PathLike[str]) -> Experiment:
    """Read a TOML file. A mistake raises `ValueError`, with the nearest valid name."""
    file = Path(file)
    return read_settings(file, Experiment, defaults={"name": file.stem})
