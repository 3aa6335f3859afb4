"""The parameters of a solver or a family. Each has a list of values, and the lists make a grid."""

import itertools
import math
from collections.abc import Collection, Iterable, Mapping
from typing import Annotated, Any, TypeAlias

import numpy as np
from pydantic import BeforeValidator

from experiments.running.toml_models import refuse_repeats
from experiments.trials.axes import AXES

Value: TypeAlias = bool | int | float | str
Values: TypeAlias = tuple[tuple[str, Value], ...]
"""One point of a grid: each parameter's name and value, in the order of the names."""

NUMBERS = "numbers"


def grid_points(grid: Mapping[str, list[Value]]) -> list[Values]:
    """Return every combination of values. A grid with no parameters has one, which is empty."""
    names = sorted(grid)
    combinations = itertools.product(*(grid[name] for name in names))
    return [tuple(zip(names, values, strict=True)) for values in combinations]


def kind_of(name: str, values: Iterable[Value]) -> str:
    """Return what a parameter's values are. They share a column, so they are all of one kind."""
    kinds = {bool: "truth values", int: NUMBERS, float: NUMBERS, str: "text"}
    found = sorted({kinds[type(value)] for value in values})
    if len(found) > 1:
        raise ValueError(f"parameter {name} has both {found[0]} and {found[1]}; give it one kind")
    return found[0]


def refuse_reserved(grid: Iterable[str], reserved: Collection[str]) -> None:
    for name in grid:
        if name in reserved or name in AXES:
            raise ValueError(f"{name!r} is set by the experiment; give the parameter another name")


def _checked_grid(grid: Any) -> dict[str, list[Value]]:
    if not isinstance(grid, Mapping):
        raise ValueError(f"must be a table, as in {{ block = [1, 2, 4] }}, not {grid!r}")
    return {name: _checked_values(name, values) for name, values in grid.items()}


def _checked_values(name: object, given: object) -> list[Value]:
    if not (isinstance(name, str) and name.isidentifier()):
        raise ValueError(f"{name!r} cannot be a parameter's name: use letters, digits and _")
    listed = given if isinstance(given, list | tuple | range | np.ndarray) else [given]
    values = [_checked_value(name, value) for value in listed]
    if not values:
        raise ValueError(f"parameter {name} has no value")
    kind_of(name, values)
    refuse_repeats(values)
    return values


def _checked_value(name: str, value: Any) -> Value:
    if isinstance(value, np.generic):
        value = value.item()
    if type(value) not in (bool, int, float, str):
        raise ValueError(f"a value of {name} is a number, a truth value or text, not {value!r}")
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"a value of {name} must be finite, not {value!r}")
    if isinstance(value, int) and abs(value) >= 2**63:
        raise ValueError(f"a value of {name} must fit in 64 bits, and {value} does not")
    if isinstance(value, str) and not value.isprintable():
        raise ValueError(f"a value of {name} must be printable, not {value!r}")
    return value


Grid = Annotated[dict[str, list[Value]], BeforeValidator(_checked_grid)]
