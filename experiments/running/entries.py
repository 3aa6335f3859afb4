"""What an experiment file lists: solvers, families, files and claims."""
# ruff: noqa: RUF012 (pydantic copies default lists)

import glob
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    field_validator,
    model_validator,
)

from algorithms.solvers import SOLVERS
from algorithms.validation import require_known
from experiments.running.guarantees import Guarantee, guarantee_value
from experiments.running.parameter_grids import Grid, grid_points, refuse_reserved
from experiments.running.placeholders import PLACEHOLDERS, check_placeholders, words_in
from experiments.running.plug_ins.object_hash import import_path
from experiments.running.plug_ins.pickled import PickledFunction
from experiments.running.toml_models import Count, Name, OneOrMore, Settings
from experiments.trials.measures import COSTS
from generators import FAMILIES
from generators.families.catalogue import check_parameters
from generators.formats.read_options import ReadOptions


def _function_path(text: str) -> str:
    module, _, function = text.partition(":")
    parts = [*module.split("."), *function.split(".")]
    if module.endswith(".py") or not all(part.isidentifier() for part in parts):
        raise ValueError(f"{text!r} is not module:function, as in mine:solve for solve in mine.py")
    return text


def _function(function: Any) -> str | Callable[..., Any]:
    if isinstance(function, str):
        return _function_path(function)
    if not callable(function):
        raise ValueError(f"give module:function, or in Python the function, not {function!r}")
    return import_path(function) or function


def _name_of(function: Any) -> str:
    if isinstance(function, str):
        return function
    function = getattr(function, "func", function)  # as in functools.partial
    return getattr(function, "__name__", type(function).__name__)


def _stored_function(function: Any) -> str:
    return function if isinstance(function, str) else f"__main__:{_name_of(function)}"


Function = Annotated[
    str | Callable[..., Any] | PickledFunction,
    PlainValidator(_function),
    PlainSerializer(_stored_function, when_used="json"),
]
"""`module:function`, or a function that no module holds. That is pickled when a run is planned."""


class SolverEntry(Settings):
    """One of ours by `name`, a Python `function`, or a `command`."""

    name: Name
    function: Function | None = None
    command: Annotated[list[str], Field(min_length=1)] | None = None
    depends_on: OneOrMore[Name] = []
    max_size: Count | None = None
    instructions: bool = False
    exact: bool = True
    guarantee: Guarantee | None = None
    parameters: Grid = {}

    @property
    def built_in(self) -> bool:
        return self.function is None and self.command is None

    def guarantee_at(self, sizes: Mapping[str, Any]) -> float | None:
        """Return the ratio that it promises at the sizes that these columns give, if any."""
        return None if self.guarantee is None else guarantee_value(self.guarantee, sizes)

    @model_validator(mode="before")
    @classmethod
    def _from_shorthand(cls, entry: Any) -> Any:
        if isinstance(entry, str):
            entry = {"name": entry}
        elif callable(entry):
            entry = {"function": entry}
        if not isinstance(entry, dict):
            raise ValueError(f"a solver is a name, module:function or a table, not {entry!r}")
        if isinstance(entry.get("command"), str):
            raise ValueError('no shell is used, so give command as a list: ["./solve", "{edges}"]')
        if entry.get("guarantee") is not None:
            entry = {"exact": False} | entry
        if entry.get("command") and not entry.get("function"):
            return entry
        return _with_name_and_function(entry)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.instructions and self.command is None:
            raise ValueError("instructions are counted only for a command")
        if self.exact and self.guarantee is not None:
            raise ValueError("a solver with a guarantee is not exact; leave out exact = true")
        if self.built_in:
            require_known("solver", self.name, SOLVERS)
            if self.parameters or not self.exact:
                raise ValueError(f"the built-in solver {self.name} is exact and has no parameters")
        elif self.name in SOLVERS:
            raise ValueError(f"{self.name!r} is a built-in solver; give yours another name")
        elif self.command is None:
            refuse_reserved(self.parameters, ("seed", "centers_at"))
        elif self.function is None:
            refuse_reserved(self.parameters, PLACEHOLDERS)
            check_placeholders(self.command, self.parameters)
        else:
            raise ValueError("give a function or a command, not both")
        return self


class FamilyEntry(Settings):
    """One of ours by `name`, or a `function(size, seed)` that returns an instance."""

    name: Name
    function: Function | None = None
    depends_on: OneOrMore[Name] = []
    parameters: Grid = {}

    @staticmethod
    def of(family: "str | FamilyEntry") -> "FamilyEntry":
        """Return the entry of a family that may be given by its name alone."""
        return FamilyEntry(name=family) if isinstance(family, str) else family

    @model_validator(mode="before")
    @classmethod
    def _from_shorthand(cls, entry: Any) -> Any:
        return _with_name_and_function(entry) if isinstance(entry, dict) else entry

    @model_validator(mode="after")
    def _check(self) -> Self:
        refuse_reserved(self.parameters, ("size", "seed", "points"))
        if self.function is None:
            for values in grid_points(self.parameters):
                check_parameters(self.name, dict(values))
        elif self.name in FAMILIES:
            raise ValueError(f"{self.name!r} is a built-in family; give yours another name")
        return self


Entry = TypeVar("Entry", SolverEntry, FamilyEntry)


def sendable(entry: Entry) -> Entry:
    """Return the entry as a worker gets it: a function that no module holds is pickled."""
    if not callable(entry.function):
        return entry
    try:
        return entry.model_copy(update={"function": PickledFunction.of(entry.function)})
    except ValueError as error:
        raise ValueError(f"{entry.name}: {error}") from None


def _with_name_and_function(entry: dict[str, Any]) -> dict[str, Any]:
    """Return the entry with both keys, if one of them says module:function."""
    if entry.get("function") is not None:
        return {"name": _name_of(entry["function"])} | entry
    if ":" in str(entry.get("name")):
        return entry | {"function": entry["name"]}
    return entry


def _family(entry: object) -> str | FamilyEntry:
    match entry:
        case str() if ":" in entry:
            return _function_path(entry)
        case str():
            return require_known("family", entry, FAMILIES)
        case dict() | FamilyEntry():
            return FamilyEntry.model_validate(entry)
        case _ if callable(entry):
            return FamilyEntry.model_validate({"function": entry})
    raise ValueError(f"a family is a name, module:function or a table, not {entry!r}")


Family = Annotated[str | FamilyEntry, BeforeValidator(_family)]


class FileEntry(Settings):
    """An instance of the user's, as `generators.read_instance` takes it, or a `glob` of them."""

    name: Name
    tree: Name | None = None
    locations: Name | None = None
    glob: Name | None = None
    options: dict[str, Any] = Field(default_factory=dict)

    def paths(self, folder: Path) -> list[str]:
        """Return the tree's path, or those that the glob matches, from this folder."""
        if self.tree is not None:
            return [self.tree]
        # `Path.glob` takes no absolute pattern.
        return sorted(glob.iglob(self.glob or "", root_dir=folder, recursive=True))  # noqa: PTH207

    @model_validator(mode="before")
    @classmethod
    def _from_shorthand(cls, entry: Any) -> Any:
        if isinstance(entry, str):
            entry = {"glob" if "*" in entry else "tree": entry}
        if not isinstance(entry, dict):
            raise ValueError(f"a file is a path or a table, not {entry!r}")
        file = Path(str(entry.get("locations", entry.get("tree"))))
        return {"name": str(entry.get("glob") or file.name)} | entry

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.tree is None) == (self.glob is None) or (self.glob and self.locations):
            raise ValueError("give either a tree, perhaps with locations, or a glob")
        return self

    @field_validator("options")
    @classmethod
    def _known_options(cls, options: dict[str, Any]) -> dict[str, Any]:
        ReadOptions.of(options)
        return options


class ClaimEntry(Settings):
    """That a solver's `measure` grows no faster than `bound`."""

    name: Name
    solver: Name
    measure: Name = "operations"
    """A cost, or the name of a phase."""
    bound: Name

    @field_validator("name")
    @classmethod
    def _not_shipped(cls, name: str) -> str:
        # Every worker imports this module, and none needs the analysis.
        from experiments.analysis.claims.shipped_claims import CLAIMS

        if any(claim.name == name for claim in CLAIMS):
            raise ValueError(f"{name!r} is a built-in claim; give yours another name")
        return name

    def require_measured(self, solver: SolverEntry) -> None:
        measure = self.measure
        if measure == "instructions" and not solver.instructions:
            raise ValueError(f"solver {solver.name} needs to be a command with instructions = true")
        if get_close_matches(measure.lower(), COSTS, cutoff=0.85):
            require_known("measure", measure, COSTS)
        uncounted = [cost for cost in COSTS if cost != "operations"]
        if solver.built_in:
            phases = SOLVERS[solver.name].phases.split()
            counts = ["operations", *phases] if phases else []
            measured = sorted(cost for cost in uncounted if cost != "instructions")
            require_known("measure", measure, [*counts, *measured])
        is_silent = solver.command and "report" not in words_in(solver.command)
        if is_silent and measure not in uncounted:
            raise ValueError(
                f"solver {solver.name} has no {{report}} in its command, so nothing counts "
                f"{measure!r}. Without one, the measures are {', '.join(uncounted)}"
            )
