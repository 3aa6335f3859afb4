"""What a solver says of its own work, checked and made into columns.

A function says it in a `Work`, and a command in the JSON file `{report}`.
"""

import json
import numbers
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from algorithms import Work
from algorithms.validation import require_known
from experiments.running.failures import TrialError
from experiments.trials.columns import Row

_EXAMPLE = '{"seconds": 0.012, "operations": 53100}'


def work_columns(work: object, rooting_seconds: float) -> Row:
    try:
        if not isinstance(work, Work):
            raise ValueError(f"it is a {type(work).__name__}, not an algorithms.Work")
        columns = (
            _operation_columns(work.operations)
            | _table("seconds", work.seconds, "seconds_", _seconds)
            | _table("sizes", work.sizes, "size_", _count)
        )
    except ValueError as error:
        raise TrialError("wrong", f"the function's work is malformed: {error}") from None
    if "ops_rooting" in columns:
        columns["seconds_rooting"] = columns.get("seconds_rooting", 0.0) + rooting_seconds
        # Every solver of ours counts rooting, so that alone is no count of its work.
        if len(work.operations) == 1:
            del columns["operations"]
    return columns


def report_columns(file: Path) -> Row:
    """A command need not write its report, or any one key of it."""
    if not file.exists():
        return {}
    try:
        report = _read_object(file)
        for key in report:
            require_known("key", key, ("seconds", "operations"))
        columns = _operation_columns(report.get("operations", {}))
        if "seconds" in report:
            columns |= {"seconds": _seconds("seconds", report["seconds"]), "timing": "reported"}
    except ValueError as error:
        raise TrialError("wrong", f"{{report}} is malformed: {error}") from None
    return columns


def _read_object(file: Path) -> dict[str, Any]:
    try:
        report = json.loads(file.read_bytes())
    except (ValueError, RecursionError, IsADirectoryError) as error:
        raise ValueError(f"it is not JSON such as {_EXAMPLE}: {error}") from None
    if not isinstance(report, dict):
        raise ValueError(f"it must be a JSON object such as {_EXAMPLE}")
    return report


def _operation_columns(operations: object) -> Row:
    if not isinstance(operations, Mapping):
        return {"operations": _count("operations", operations)}
    phases = _table("operations", operations, "ops_", _count)
    if not phases:
        return {}
    return phases | {"operations": _count("the total", sum(phases.values()))}


def _table(field: str, table: object, prefix: str, checked: Callable[[str, Any], float]) -> Row:
    if not isinstance(table, Mapping):
        raise ValueError(f"{field} must be a table of names and numbers, not {table!r}")
    for name in table:
        if not (isinstance(name, str) and name and name.isprintable()):
            raise ValueError(f"{field} has {name!r} in place of a name")
    return {prefix + name: checked(f"{field}[{name!r}]", table[name]) for name in table}


def _count(place: str, value: Any) -> int:
    if not _is_amount(value) or value != int(value):
        raise ValueError(f"{place} must be a whole number from 0 to 2^63 - 1, not {value!r}")
    return int(value)


def _seconds(place: str, value: Any) -> float:
    if not _is_amount(value):
        raise ValueError(f"{place} must be a finite number, at least 0, not {value!r}")
    return float(value)


def _is_amount(value: Any) -> bool:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    return is_number and 0 <= value < 2**63
