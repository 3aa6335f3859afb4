"""Functions that no worker could import, as those of a notebook or a script. They go by value."""

import functools
import io
import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

import cloudpickle

from experiments.running.plug_ins.object_hash import CACHED_FUNCTION, import_path, object_hash


@dataclass(frozen=True)
class PickledFunction:
    """A function, and all that it uses, as they were when the run began."""

    digest: str
    content: bytes = field(repr=False, compare=False)

    @staticmethod
    def of(function: Callable[..., Any]) -> "PickledFunction":
        stream = io.BytesIO()
        try:
            _Pickler(stream).dump(function)
            return PickledFunction(object_hash(function), stream.getvalue())
        except (pickle.PicklingError, TypeError, AttributeError, RecursionError) as error:
            raise ValueError(
                f"the function uses something that cannot be sent to a worker: {error}. "
                "Make that inside the function, or move the function to a module"
            ) from None


def resolved(function: object) -> Callable[..., Any]:
    """In a worker: return the function that an entry names or holds."""
    if isinstance(function, PickledFunction):
        return _unpickled(function)
    return resolve_name(str(function))


@functools.cache
def _unpickled(function: PickledFunction) -> Callable[..., Any]:
    return pickle.loads(function.content)


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        path = import_path(value)
        if path and hasattr(value, "__self__") and not isinstance(value.__self__, ModuleType):
            return resolve_name, (path,)  # a method that a module offers, as `random.choice`
        if isinstance(value, CACHED_FUNCTION) and not path:
            # cloudpickle would send it by a name that no worker has.
            return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    return functools.lru_cache(**parameters)(function)
