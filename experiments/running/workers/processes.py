"""The owner's side of `guard.py`."""

import os
import signal
import socket
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import NamedTuple

from experiments.running.workers.output_tails import OutputTails

_GUARD = Path(__file__).with_name("guard.py")


def require_posix() -> None:
    """Refuse a system on which the guard cannot run."""
    if os.name != "posix":
        raise ValueError("experiments and stress tests need a POSIX system; on Windows, use WSL")


class Ending(NamedTuple):
    status: int
    """The exit status, or minus the number of the fatal signal."""
    seconds: float
    peak_bytes: int | None
    complaint: str
    """The last message on standard error."""
    last_output: str
    """The last message on standard output."""

    def __str__(self) -> str:
        if self.status >= 0:
            how = f"exit status {self.status}"
        else:
            names = {number.value: number.name for number in signal.Signals}
            how = f"killed by {names.get(-self.status, f'signal {-self.status}')}"
        return f"{how}: {self.complaint}" if self.complaint else how


class Guarded:
    """A running program that dies, with all its descendants, when this process does.

    The folder `scratch` is removed when the program has ended.
    """

    def __init__(
        self,
        command: Sequence[str],
        *,
        folder: Path | None = None,
        environment: Mapping[str, str] = os.environ,
        pass_fds: Sequence[int] = (),
        scratch: str = "",
    ) -> None:
        self._tails = OutputTails()
        self._lifeline, theirs = socket.socketpair()
        with theirs, ExitStack() as on_failure:
            on_failure.enter_context(self._lifeline)
            on_failure.callback(self._tails.close)
            self.guard = subprocess.Popen(
                [sys.executable, "-I", _GUARD, *command],
                stdin=theirs.fileno(),
                stdout=self._tails.output,
                stderr=self._tails.errors,
                cwd=folder,
                env={**environment, "TREECOVER_SCRATCH": scratch},
                pass_fds=pass_fds,
                start_new_session=True,
            )
            on_failure.pop_all()

    def kill(self) -> None:
        """Any thread may call this; `wait` then returns promptly."""
        with suppress(OSError):
            self._lifeline.shutdown(socket.SHUT_WR)

    def wait(self) -> Ending:
        with self._lifeline, closing(self._tails):
            self.guard.wait()
            report = self._lifeline.recv(256).split()
        last_output, complaint = self._tails.last_messages()
        if not report:
            return Ending(self.guard.returncode, 0.0, None, complaint, last_output)
        status, seconds, peak_bytes = report
        return Ending(int(status), float(seconds), int(peak_bytes), complaint, last_output)
