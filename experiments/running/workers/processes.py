"""The owner's side of `guard.py`."""

import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

_GUARD = Path(__file__).with_name("guard.py")
_TAIL_BYTES = 4096


def require_posix() -> None:
    """Refuse a system on which the guard cannot run."""
    if os.name != "posix":
        raise ValueError("experiments and stress tests need a POSIX system; on Windows, use WSL")


class Ending(NamedTuple):
    status: int
    """The exit status, or minus the number of the fatal signal."""
    seconds: float
    peak_bytes: int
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
        self._output = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `wait`)
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._lifeline, theirs = socket.socketpair()
        with theirs:
            self.guard = subprocess.Popen(
                [sys.executable, "-I", _GUARD, *command],
                stdin=theirs.fileno(),
                stdout=self._output,
                stderr=self._errors,
                cwd=folder,
                env={**environment, "TREECOVER_SCRATCH": scratch},
                pass_fds=pass_fds,
                start_new_session=True,
            )

    def kill(self) -> None:
        """Any thread may call this; `wait` then returns promptly."""
        with suppress(OSError):
            self._lifeline.shutdown(socket.SHUT_WR)

    def wait(self) -> Ending:
        with self._lifeline, self._output, self._errors:
            self.guard.wait()
            report = self._lifeline.recv(256).split()
            messages = _last_message(self._errors), _last_message(self._output)
        if not report:
            return Ending(self.guard.returncode, 0.0, 0, *messages)
        return Ending(int(report[0]), float(report[1]), int(report[2]), *messages)


def _last_message(stream: IO[bytes]) -> str:
    """The last line, with the indented ones that C++ and Java add, and without Rust's `note:`."""
    stream.seek(max(0, stream.seek(0, os.SEEK_END) - _TAIL_BYTES))
    messages = re.split(r"[\r\n](?=\S)", stream.read().decode(errors="replace").strip())
    last = next(
        (text for text in reversed(messages) if not text.startswith("note: ")), messages[-1]
    )
    return " ".join(last.split())
