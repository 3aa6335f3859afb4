"""The inside of a worker: it makes the calls that it is sent, and says what it is doing."""

import os
import tracemalloc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import psutil
from numba.core import event

from algorithms.kernels.compilation import on_first_compilation
from experiments.running.failures import COMPILING, PREPARING, SetupError, TrialError, failure_of


class Limits(NamedTuple):
    """From now on: so many seconds, and so many bytes above `resident`. `None` is no limit."""

    seconds: float | None = None
    memory: int | None = None
    resident: int = 0
    grace: float = 0.0
    """Further seconds, for what is not the solver's own time."""
    stage: str = PREPARING
    """What is being done. It is empty while a solver is solving."""


class Compiling(NamedTuple):
    """A kernel was not in the cache."""


class Compiled(NamedTuple):
    """numba spent this long compiling kernels or loading them."""

    seconds: float


class Reply(NamedTuple):
    value: Any = None
    error: Exception | None = None


class Supervision(event.Listener):
    """The line to the supervisor, which enforces the limits. They are lifted while numba works."""

    def __init__(self, connection: Connection, scratch: Path) -> None:
        self.connection = connection
        self.scratch = scratch
        self.compile_seconds = 0.0
        self._process = psutil.Process()
        self._limits = Limits()
        self._since = self._paused_at = 0.0
        self._depth = 0

    @contextmanager
    def limited(
        self, seconds: float | None, memory: int | None, *, grace: float = 0.0, stage: str = ""
    ) -> Iterator[None]:
        self._impose(Limits(seconds, memory, grace=grace, stage=stage))
        try:
            yield
        except (SetupError, OSError):
            raise
        except Exception as error:
            raise (failure_of(error).during(stage) if stage else error) from None
        finally:
            self._impose(Limits())

    def _impose(self, limits: Limits) -> None:
        self._limits = limits._replace(resident=self._process.memory_info().rss)
        self.connection.send(self._limits)
        self._since = perf_counter()

    def on_start(self, _: object) -> None:
        self._depth += 1
        if self._depth == 1 and os.getpid() == self._process.pid:
            # Tracing slows the compiler severalfold, and a run that compiles is done again.
            tracemalloc.stop()
            self._paused_at = perf_counter()
            self.connection.send(Limits(stage=COMPILING))

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0 and os.getpid() == self._process.pid:
            pause = perf_counter() - self._paused_at
            self.compile_seconds += pause
            self.connection.send(Compiled(pause))
            used = self._paused_at - self._since
            self._impose(self._limits._replace(grace=self._limits.grace - used))


def serve(descriptor: int, scratch: str) -> None:
    """Answer each `(function, arguments)` with a `Reply` to `function(supervision, *arguments)`."""
    os.set_inheritable(descriptor, False)
    with suppress(OSError):
        # If the host runs out of memory, Linux should kill this process and not the run.
        Path("/proc/self/oom_score_adj").write_text("1000")
    connection = Connection(descriptor)
    supervision = Supervision(connection, Path(scratch))
    event.register("numba:compiler_lock", supervision)
    with on_first_compilation(lambda: connection.send(Compiling())), suppress(EOFError):
        while True:
            connection.send(_reply(supervision, *connection.recv()))


def _reply(supervision: Supervision, function: Any, arguments: tuple[Any, ...]) -> Reply:
    try:
        return Reply(function(supervision, *arguments))
    except (SetupError, TrialError, OSError) as error:
        return Reply(error=error)
    except Exception as error:
        return Reply(error=failure_of(error).during(PREPARING))
