"""An item of `solvers`."""
# ruff: noqa: RUF012 (pydantic copies default lists)

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import (
    Field,
    model_validator,
)

from algorithms.solvers import SOLVERS
from algorithms.validation import require_known
from experiments.running.entries.function import Function, with_name_and_function
from experiments.running.entries.guarantees import Guarantee, formula_of, guarantee_value
from experiments.running.entries.placeholders import PLACEHOLDERS, check_placeholders
from experiments.running.parameter_grids import (
    NUMBERS,
    Grid,
    Value,
    grid_points,
    kind_of,
    refuse_reserved,
)
from experiments.running.toml_models import Count, Name, OneOrMore, Settings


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

    def variants(self) -> list[Self]:
        """Return the entry once for each point of its grid, with one value for each parameter."""
        return [
            self.model_copy(update={"parameters": {name: [value] for name, value in point}})
            for point in grid_points(self.parameters)
        ]

    def guarantee_at(self, sizes: Mapping[str, Any]) -> float | None:
        """Return the ratio that this variant promises at the sizes in these columns, if any."""
        if self.guarantee is None:
            return None
        parameters = {name: value for name, (value,) in self._numeric_parameters().items()}
        return guarantee_value(self.guarantee, sizes, parameters)

    def guarantee_variables(self) -> frozenset[str]:
        """Return the variables of its guarantee. A malformed one raises `ValueError`."""
        if not isinstance(self.guarantee, str):
            return frozenset()
        return formula_of(self.guarantee, self._numeric_parameters()).variables

    def _numeric_parameters(self) -> dict[str, list[Value]]:
        grid = self.parameters
        return {name: grid[name] for name in grid if kind_of(name, grid[name]) == NUMBERS}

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
        return with_name_and_function(entry)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.instructions and self.command is None:
            raise ValueError("instructions are counted only for a command")
        if self.exact and self.guarantee is not None:
            raise ValueError("a solver with a guarantee is not exact; leave out exact = true")
        self.guarantee_variables()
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
