"""numba, set up for our kernels. Importing this module costs more than a small solve."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from algorithms.kernels import prefetch_instruction  # noqa: F401
from algorithms.kernels.disk_cache import DiskCache
from algorithms.kernels.interrupts import deliver_interrupt, interrupts_held


def dispatcher_for(
    function: Callable[..., Any],
    options: dict[str, bool],
    source_hash: str,
    on_compilation: Callable[[], None],
) -> Any:
    """numba's version of `function`, which loads or compiles code for each new kind of call."""
    if numba.config.DISABLE_JIT:
        return function
    # Experiments leave the time under this lock out of their trials.
    with global_compiler_lock:
        _listen(on_compilation)
        dispatcher = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
        dispatcher._cache = DiskCache(function, source_hash)
        dispatcher.compile = interrupts_held()(dispatcher.compile)
    return dispatcher


@cache
def _listen(on_compilation: Callable[[], None]) -> None:
    event.register("numba:compile", _AtStart(on_compilation))
    event.register("numba:run_pass", _AtStart(deliver_interrupt))


class _AtStart(event.Listener):
    def __init__(self, callback: Callable[[], None]) -> None:
        self.callback = callback

    def on_start(self, _: object) -> None:
        self.callback()

    def on_end(self, _: object) -> None:
        """Only the start is of interest."""
