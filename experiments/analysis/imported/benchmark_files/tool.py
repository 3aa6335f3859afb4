"""The record that describes a benchmark tool's files, and helpers for reading their JSON."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

Row: TypeAlias = dict[str, str]
"""The cells of one benchmark that are not empty, under the headers of the tool's CSV."""


@dataclass(frozen=True)
class Benchmark:
    program: str
    """The same for all sizes. `{n}` in it stands for the parameter `n`."""
    parameters: dict[str, str]
    cells: Row
    failure: str = ""
    """Why it measured nothing; empty if it succeeded."""


@dataclass(frozen=True)
class Tool:
    name: str
    writes: Callable[[set[str]], bool]
    """Whether rows with these headers are this tool's."""
    rows: Callable[[dict[str, Any]], list[Row]]
    """The rows that its CSV would have, from its JSON."""
    benchmarks: Callable[[list[Row], str], list[Benchmark | None]]
    """One for each row of the named file; `None` for a row that only sums up others."""
    time: str
    """The header of what is fitted by default."""
    unit: Callable[[Row, str], str]
    """Given a row and a header, the unit of that cell; empty if it is unknown."""


def objects(value: object) -> list[dict[str, Any]]:
    """The objects in a JSON list. Anything else has none."""
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def members(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def cells_of(value: object, prefix: str = "") -> Row:
    """The numbers and texts in a JSON object."""
    return {
        prefix + key: str(each)
        for key, each in members(value).items()
        if isinstance(each, str | int | float) and each != ""
    }


def with_prefix(row: Row, prefix: str) -> dict[str, str]:
    return {key.removeprefix(prefix): cell for key, cell in row.items() if key.startswith(prefix)}


def by_position(arguments: list[str]) -> dict[str, str]:
    """Names for parameters that have none."""
    return {f"arg{place}": argument for place, argument in enumerate(arguments, start=1)}
