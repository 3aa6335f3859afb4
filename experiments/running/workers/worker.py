"""A reusable process that makes calls, and is killed when it overruns a limit."""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeAlias, TypeVar

import psutil

from experiments.running.failures import TrialError, is_full_disk, over_memory, over_time
from experiments.running.workers.processes import Ending, Guarded
from experiments.running.workers.serving import Compiled, Compiling, Limits, Reply, Supervision

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Listener: TypeAlias = Callable[[Compiling | Compiled], None]

_POLL_SECONDS = 0.02
_CENSUS_SECONDS = 0.2
_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "NUMBA_NUM_THREADS",
    "POLARS_MAX_THREADS",
)
_ALLOCATOR_VARIABLES = ("MALLOC_", "GLIBC_TUNABLES", "PYTHONMALLOC", "PYTHONTRACEMALLOC")
# The worker takes our module path, so that it runs the very code that we run.
_START = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    "from experiments.running.workers.serving import serve; serve(int(sys.argv[1]), sys.argv[2])"
)


class Worker:
    def __init__(self, threads: int, listener: Listener) -> None:
        self._listener = listener
        self._ending: Ending | None = None
        self._limits = Limits()
        self._connection, theirs = Pipe()
        scratch = tempfile.mkdtemp(prefix="treecover-")
        with theirs:
            self._process = Guarded(
                [sys.executable, "-c", _START, str(theirs.fileno()), scratch, *sys.path],
                environment=_environment(threads),
                pass_fds=[theirs.fileno()],
                scratch=scratch,
            )

    def call(
        self,
        function: Callable[Concatenate[Supervision, Arguments], Result],
        *arguments: Arguments.args,
        **_: Arguments.kwargs,
    ) -> Result:
        """Raises `TrialError` if the call fails, overruns, or takes the worker with it."""
        try:
            self._connection.send((function, arguments))
            reply = self._supervise()
        except (EOFError, OSError):
            raise TrialError("crashed", str(self.close())).during(self._limits.stage) from None
        except BaseException:
            self.close()
            raise
        if reply.error is not None:
            raise _with_place(reply.error)
        return reply.value

    @property
    def alive(self) -> bool:
        return self._process.guard.poll() is None

    def interrupt(self) -> None:
        """Any thread may call this."""
        self._process.kill()

    def close(self) -> Ending:
        if self._ending is None:
            self._process.kill()
            with self._connection:
                self._ending = self._process.wait()
        return self._ending

    def _supervise(self) -> Reply:
        self._limits, since = Limits(), 0.0
        footprint = _Footprint(self._process.guard.pid)
        while True:
            seconds, memory, resident, grace, stage = self._limits
            if self._connection.poll(_POLL_SECONDS):
                message = self._connection.recv()
                if isinstance(message, Reply):
                    return message
                if isinstance(message, Limits):
                    self._limits, since = message, time.monotonic()
                else:
                    self._listener(message)
            elif seconds is not None and time.monotonic() - since > seconds + grace:
                raise over_time(seconds).during(stage)
            elif memory is not None and footprint.exceeds(resident + memory):
                raise over_memory(memory).during(stage)


def _with_place(error: Exception) -> Exception:
    """`error`, with the folders that may be full if it tells of a full disk and names no file."""
    if not (isinstance(error, OSError) and is_full_disk(error)) or error.filename:
        return error
    places = f"the temporary folder is {tempfile.gettempdir()}, and the working folder {Path.cwd()}"
    return OSError(error.errno, f"{error.strerror} for a file of a solver or family; {places}")


def _environment(threads: int) -> dict[str, str]:
    """Ours, less what would make seconds depend on how the run was started.

    Dask's nanny, for one, sets a hash seed and has `malloc` give freed memory back at once.
    """
    kept = {
        name: os.environ[name] for name in os.environ if not name.startswith(_ALLOCATOR_VARIABLES)
    }
    return kept | dict.fromkeys(_THREAD_VARIABLES, str(threads)) | {"PYTHONHASHSEED": "0"}


class _Footprint:
    """The resident memory of a worker and of everything that it has started."""

    def __init__(self, guard: int) -> None:
        self.guard = guard
        self.processes: list[psutil.Process] = []
        self.counted_at = -_CENSUS_SECONDS

    def exceeds(self, limit: int) -> bool:
        if time.monotonic() - self.counted_at > _CENSUS_SECONDS:
            with suppress(psutil.Error):
                self.processes = psutil.Process(self.guard).children(recursive=True)
                self.counted_at = time.monotonic()
        if sum(map(_resident_bytes, self.processes)) <= limit:
            return False
        # Forked children share pages. Counting those once is slow, so it only confirms.
        worker, *others = self.processes
        return _resident_bytes(worker) + sum(map(_unshared_bytes, others)) > limit


def _resident_bytes(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0


def _unshared_bytes(process: psutil.Process) -> int:
    """macOS tells this only to root. There, all resident bytes count."""
    try:
        return process.memory_full_info().uss
    except psutil.Error:
        return _resident_bytes(process)
