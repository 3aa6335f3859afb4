"""What an experiment file lists: solvers, families, files and claims."""
# ruff: noqa: RUF012 (pydantic copies default lists)

from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from algorithms.solvers import SOLVERS
from algorithms.validation import require_known
from experiments.running.toml_models import Count, Name, OneOrMore, Settings
from generators import FAMILIES
from generators.formats.read_options import ReadOptions

_MEASURES = ("operations", "instructions", "peak_bytes", "seconds")


def _function_path(text: str) -> str:
    module, _, function = text.partition(":")
    parts = [*module.split("."), *function.split(".")]
    if module.endswith(".py") or not all(part.isidentifier() for part in parts):
        raise ValueError(f"{text!r} is not module:function, as in mine:solve for solve in mine.py")
    return text


FunctionPath = Annotated[str, AfterValidator(_function_path)]


class SolverEntry(Settings):
    """One of ours by `name`, a Python `function`, or a `command`."""

    name: Name
    function: FunctionPath | None = None
    command: Annotated[list[str], Field(min_length=1)] | None = None
    depends_on: OneOrMore[Name] = []
    max_size: Count | None = None
    instructions: bool = False

    @property
    def built_in(self) -> bool:
        return self.function is None and self.command is None

    @model_validator(mode="before")
    @classmethod
    def _from_shorthand(cls, entry: Any) -> Any:
        if isinstance(entry, str):
            entry = {"name": entry}
        if not isinstance(entry, dict):
            raise ValueError(f"a solver is a name, module:function or a table, not {entry!r}")
        if isinstance(entry.get("command"), str):
            raise ValueError('no shell is used, so give command as a list: ["./solve", "{edges}"]')
        if "function" in entry:
            return {"name": entry["function"]} | entry
        if "command" not in entry and ":" in str(entry.get("name")):
            return entry | {"function": entry["name"]}
        return entry

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.instructions and self.command is None:
            raise ValueError("instructions are counted only for a command")
        if self.built_in:
            require_known("solver", self.name, SOLVERS)
        elif self.name in SOLVERS:
            raise ValueError(f"{self.name!r} is a built-in solver; give yours another name")
        elif self.function is not None and self.command is not None:
            raise ValueError("give a function or a command, not both")
        return self


class FamilyEntry(Settings):
    """A user's `function(size, seed)`, which returns an instance, or that and its range."""

    name: Name
    function: FunctionPath
    depends_on: OneOrMore[Name] = []

    @staticmethod
    def of(family: "str | FamilyEntry") -> "FamilyEntry | None":
        """`None` for a family of ours."""
        if isinstance(family, FamilyEntry):
            return family
        return FamilyEntry(name=family, function=family) if ":" in family else None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name in FAMILIES:
            raise ValueError(f"{self.name!r} is a built-in family; give yours another name")
        return self


def _family(entry: object) -> str | FamilyEntry:
    match entry:
        case str():
            return (
                _function_path(entry) if ":" in entry else require_known("family", entry, FAMILIES)
            )
        case dict():
            return FamilyEntry.model_validate({"name": entry.get("function", "?")} | entry)
        case FamilyEntry():
            return entry
    raise ValueError(f"a family is a name, module:function or a table, not {entry!r}")


Family = Annotated[str | FamilyEntry, BeforeValidator(_family)]


class FileEntry(Settings):
    """An instance of the user's, as `generators.read_instance` takes it, or a `glob` of them."""

    name: Name
    tree: Name | None = None
    locations: Name | None = None
    glob: Name | None = None
    options: dict[str, Any] = Field(default_factory=dict)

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
    """One of four columns, or the name of a phase."""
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
        if get_close_matches(measure.lower(), _MEASURES, cutoff=0.85):
            require_known("measure", measure, _MEASURES)
        if solver.built_in:
            phases = SOLVERS[solver.name].phases.split()
            counts = ["operations", *phases] if phases else []
            require_known("measure", measure, [*counts, "peak_bytes", "seconds"])
        silent = solver.command and "{report}" not in " ".join(solver.command)
        if silent and measure not in _MEASURES[1:]:
            raise ValueError(
                f"solver {solver.name} has no {{report}} in its command, so nothing counts "
                f"{measure!r}. Without one, the measures are {', '.join(_MEASURES[1:])}"
            )
