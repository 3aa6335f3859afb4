"""Run kernels as plain Python, for work that takes less time than loading the compiler does.

The answers and counts are the same, provided that a kernel passes a small integer through `wide`
before it shifts, multiplies or counts with it, and adds up floats in a loop of its own.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from time import thread_time
from typing import Any

import numpy as np


@dataclass
class Interpreter:
    """It takes calls until its `seconds` are spent, or one has an array of over `array_bytes`."""

    seconds: float
    array_bytes: float
    is_in_kernel: bool = False

    def takes(self, arguments: tuple[Any, ...]) -> bool:
        if self.seconds > 0 and _largest_array(arguments) > self.array_bytes:
            # This call loads the compiler, after which nothing is gained by doing without.
            self.seconds = 0
        return self.seconds > 0

    def run(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], keywords: dict[str, Any]
    ) -> Any:
        """What the compiled function would return."""
        start = thread_time()
        self.is_in_kernel = True
        try:
            with np.errstate(all="ignore"):
                return _with_python_numbers(function(*arguments, **keywords))
        finally:
            self.is_in_kernel = False
            self.seconds -= thread_time() - start


INTERPRETER: ContextVar[Interpreter | None] = ContextVar("interpreter", default=None)


@contextmanager
def interpreting(seconds: float = math.inf, array_bytes: float = math.inf) -> Iterator[None]:
    """Run this thread's kernels as plain Python, and compiled once either limit is passed."""
    token = INTERPRETER.set(Interpreter(seconds, array_bytes))
    try:
        yield
    finally:
        INTERPRETER.reset(token)


def _largest_array(value: object) -> int:
    """The bytes of the largest array in a value, which may be a tuple of tuples."""
    if isinstance(value, tuple):
        return max(map(_largest_array, value), default=0)
    return value.nbytes if isinstance(value, np.ndarray) else 0


def _with_python_numbers(value: Any) -> Any:
    if isinstance(value, np.number | np.bool_):
        return value.item()
    if isinstance(value, tuple):
        parts = map(_with_python_numbers, value)
        return type(value)(*parts) if hasattr(value, "_fields") else tuple(parts)
    return value
