"""The `function` of a solver or a family: `module:function`, or in Python the function itself."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import (
    PlainSerializer,
    PlainValidator,
)

from experiments.running.plug_ins.object_hash import import_path
from experiments.running.plug_ins.pickled import PickledFunction


def checked_path(text: str) -> str:
    module, _, function = text.partition(":")
    parts = [*module.split("."), *function.split(".")]
    if module.endswith(".py") or not all(part.isidentifier() for part in parts):
        raise ValueError(f"{text!r} is not module:function, as in mine:solve for solve in mine.py")
    return text


def _function(function: Any) -> str | Callable[..., Any]:
    if isinstance(function, str):
        return checked_path(function)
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


def with_name_and_function(entry: dict[str, Any]) -> dict[str, Any]:
    """Return the entry with both keys, if one of them says module:function."""
    if entry.get("function") is not None:
        return {"name": _name_of(entry["function"])} | entry
    if ":" in str(entry.get("name")):
        return entry | {"function": entry["name"]}
    return entry
