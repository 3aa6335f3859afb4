"""A hash of a function and of all that it uses, which is the same in every process.

A pickle will not do. It holds the names of a kernel's temporary files, line numbers, random tags
of classes, and sets in an order that differs from one process to the next.
"""

import dis
import functools
import hashlib
import inspect
import random
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

CACHED_FUNCTION: Any = type(functools.cache(len))

_PLAIN = (type(None), bool, int, float, complex, str)
_NAME_LOOKUPS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")
_CODE_FIELDS = (
    *("co_code", "co_consts", "co_names", "co_varnames", "co_freevars", "co_cellvars"),
    *("co_argcount", "co_posonlyargcount", "co_kwonlyargcount", "co_flags", "co_exceptiontable"),
)
_CLASS_BOOKKEEPING = ("__dict__", "__weakref__", "__firstlineno__", "__slotnames__", "_abc_impl")


def object_hash(value: object) -> str:
    """What a module holds counts by its name alone: the module's files are watched as they load."""
    return _Hasher().digest(value).hex()[:16]


def import_path(value: Any) -> str | None:
    """Return `module:name`, if another process finds this function or class by that."""
    if not (callable(value) and isinstance(name := getattr(value, "__name__", None), str)):
        return None
    # These are methods of a global generator. A copy of that would miss the trial's seed.
    for module in (random, np.random):
        if getattr(module, name, None) is value:
            return f"{module.__name__}:{name}"
    module_name, name = getattr(value, "__module__", None), getattr(value, "__qualname__", name)
    found: Any = None if module_name == "__main__" else sys.modules.get(module_name or "")
    for part in name.split("."):
        found = getattr(found, part, None)
    return f"{module_name}:{name}" if found is value else None


class _Hasher:
    def __init__(self) -> None:
        self._open: dict[int, int] = {}
        """The depth of each object that is being hashed, by which a cycle refers back to it."""
        self._done: dict[int, tuple[object, bytes]] = {}
        """Each object is kept beside its hash, so that no other can take over its id."""

    def digest(self, value: Any) -> bytes:
        if type(value) in _PLAIN:
            return _hashed(hex(value).encode() if type(value) is int else ascii(value).encode())
        if type(value) is bytes:
            return _hashed(b"bytes", value)
        if id(value) in self._done:
            return self._done[id(value)][1]
        if id(value) in self._open:
            return _hashed(b"cycle %d" % self._open[id(value)])
        self._open[id(value)] = len(self._open)
        parts = [self.digest(part) for part in _parts(value)]
        del self._open[id(value)]
        if isinstance(value, set | frozenset):
            parts.sort()
        digest = _hashed(type(value).__name__.encode(), *parts)
        self._done[id(value)] = value, digest
        return digest


def _hashed(*parts: bytes) -> bytes:
    return hashlib.sha256(b"".join(parts)).digest()


def _parts(value: Any) -> list[Any]:
    """Return the objects that say all about this one."""
    if type(value) in (list, tuple, set, frozenset):
        return list(value)
    if type(value) in (dict, MappingProxyType):
        return [part for item in value.items() for part in item]
    if isinstance(value, ModuleType):
        return [value.__name__]
    if isinstance(value, CodeType):
        return [getattr(value, name) for name in _CODE_FIELDS]
    if path := import_path(value):
        return [path]
    if isinstance(value, FunctionType):
        return _function_parts(value)
    if isinstance(value, type):
        return _class_parts(value)
    if isinstance(value, CACHED_FUNCTION):
        return [value.__wrapped__, value.cache_parameters()]
    if type(value).__module__.startswith("numba.") and hasattr(value, "py_func"):
        return [value.py_func, getattr(value, "targetoptions", None), value.locals]
    return _reduced(value)


def _function_parts(function: FunctionType) -> list[Any]:
    names = sorted(set(_global_names(function.__code__)) & function.__globals__.keys())
    used = {name: function.__globals__[name] for name in names}
    defaults = function.__defaults__, function.__kwdefaults__
    return [function.__code__, defaults, function.__closure__, used, vars(function)]


def _global_names(code: CodeType) -> Iterator[str]:
    for instruction in dis.get_instructions(code):
        if instruction.opname in _NAME_LOOKUPS:
            yield instruction.argval
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _global_names(inner)


def _class_parts(kind: type) -> list[Any]:
    if kind.__module__ == "builtins":
        return [kind.__name__]
    members = {name: part for name, part in vars(kind).items() if name not in _CLASS_BOOKKEEPING}
    return [kind.__name__, kind.__bases__, members]


def _reduced(value: Any) -> list[Any]:
    """Return what a pickle would make the object from."""
    reducer = cloudpickle.Pickler.dispatch_table.get(type(value))
    reduced = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(reduced, str):
        return [reduced]
    return [list(part) if isinstance(part, Iterator) else part for part in reduced]
