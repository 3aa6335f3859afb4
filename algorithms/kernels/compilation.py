"""The decorators that make a function a kernel.

numba is imported, and a kernel compiled or loaded, only at the first call that needs it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

from algorithms.kernels.cache_folders import source_hash
from algorithms.kernels.interpreting import INTERPRETER
from algorithms.kernels.interrupts import interrupts_held

Function = TypeVar("Function", bound=Callable[..., Any])

_awaiting_compilation: list[Callable[[], None]] = []


def kernel(function: Function) -> Function:
    """Compile a function that may allocate and return arrays."""
    return cast(Function, _Kernel(function, _nrt=True))


def lean_kernel(function: Function) -> Function:
    """Compile a function that neither allocates nor returns arrays.

    It keeps no reference counts, which otherwise cost two atomic operations for each array of
    each named tuple at each call.
    """
    return cast(Function, _Kernel(function, _nrt=False))


def inline_kernel(function: Function) -> Function:
    """Compile a small lean kernel into each of its callers."""
    return cast(Function, _Kernel(function, _nrt=False, forceinline=True))


class _Kernel:
    """A function that runs compiled, unless an interpreter is in force and takes the call."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        update_wrapper(self, function)
        self._function = function
        self._options = options
        self._dispatchers: list[Any] = []
        """Threads that make the first call together each add one, and all use the first."""
        # Hashed now, because the files may be edited before the first call.
        self._source_hash = source_hash(Path(function.__code__.co_filename))

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if (interpreter := INTERPRETER.get()) is not None:
            if interpreter.is_in_kernel:
                return self._function(*arguments, **keywords)
            if interpreter.takes((*arguments, *keywords.values())):
                return interpreter.run(self._function, arguments, keywords)
        return self._compiled()(*arguments, **keywords)

    def _compiled(self) -> Any:
        # Not a `cached_property`: in Python 3.11 its lock and numba's could hold up two threads.
        if not self._dispatchers:
            with interrupts_held():
                from algorithms.kernels.compiler import dispatcher_for

                made = dispatcher_for(self._function, self._options, self._source_hash, _announce)
                self._dispatchers.append(made)
        return self._dispatchers[0]

    @property
    def _numba_type_(self) -> Any:
        """What numba takes this object for, when it compiles a function that calls it."""
        return self._compiled()._numba_type_

    def __reduce__(self) -> str:
        """Pickled by name, as a function is."""
        return self._function.__qualname__


@contextmanager
def on_first_compilation(callback: Callable[[], None]) -> Iterator[None]:
    """Call `callback` once, when a kernel inside this block is not found in the cache."""
    _awaiting_compilation.append(callback)
    try:
        yield
    finally:
        if callback in _awaiting_compilation:
            _awaiting_compilation.remove(callback)


def _announce() -> None:
    while _awaiting_compilation:
        _awaiting_compilation.pop()()
