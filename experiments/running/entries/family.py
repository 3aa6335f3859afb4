"""An item of `families`."""
# ruff: noqa: RUF012 (pydantic copies default lists)

from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    model_validator,
)

from algorithms.validation import require_known
from experiments.running.entries.function import Function, checked_path, with_name_and_function
from experiments.running.parameter_grids import (
    Grid,
    grid_points,
    refuse_reserved,
)
from experiments.running.toml_models import Name, OneOrMore, Settings
from generators import FAMILIES
from generators.families.catalogue import check_parameters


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
        return with_name_and_function(entry) if isinstance(entry, dict) else entry

    @model_validator(mode="after")
    def _check(self) -> Self:
        refuse_reserved(self.parameters, ("size", "seed", "points"))
        if self.function is None:
            for values in grid_points(self.parameters):
                check_parameters(self.name, dict(values))
        elif self.name in FAMILIES:
            raise ValueError(f"{self.name!r} is a built-in family; give yours another name")
        return self


def _family(entry: object) -> str | FamilyEntry:
    match entry:
        case str() if ":" in entry:
            return checked_path(entry)
        case str():
            return require_known("family", entry, FAMILIES)
        case dict() | FamilyEntry():
            return FamilyEntry.model_validate(entry)
        case _ if callable(entry):
            return FamilyEntry.model_validate({"function": entry})
    raise ValueError(f"a family is a name, module:function or a table, not {entry!r}")


Family = Annotated[str | FamilyEntry, BeforeValidator(_family)]
