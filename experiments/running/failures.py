"""The two ways in which a trial goes badly: one becomes a row, the other stops the run."""

import errno
import os
import re
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from experiments.running.plug_ins.watch import sitecustomize
from experiments.trials.columns import UNFINISHED

_FOLDERS = re.compile(r"""(?<![^\s'"(=\[])/(?:[^\s/'"]+/)+""")
_LONGEST_REASON = 500

MAKING = "making the instance"
"""The one stage outside a solve in which the user's code runs: a family's. All others are ours."""
PREPARING = "preparing the trial"
COMPILING = "compiling or loading kernels"

LOST_WORKER = "each Dask worker that took this instance died"
# A shell reports a child's SIGKILL and SIGTERM as 137 and 143.
_FROM_OUTSIDE = re.compile(
    r"(while [^:]+: )?"
    rf"(killed by SIG(KILL|TERM|HUP|INT)|exit status (137|143)|KeyboardInterrupt|{LOST_WORKER})\b"
)
_IN_OUR_CODE = re.compile(rf"while (?!{MAKING}: )")
_FULL_DISK = errno.ENOSPC, errno.EDQUOT, errno.EFBIG
_MACHINE_TROUBLE = (*_FULL_DISK, errno.EIO, errno.ENFILE, errno.ESTALE, errno.EAGAIN)
_MISSING_MODULE = re.compile(r"\b(ModuleNotFoundError|ImportError): ")


class TrialError(Exception):
    """The trial has no right answer. The run goes on."""

    def __init__(
        self,
        status: Literal["timeout", "out_of_memory", "crashed", "wrong", "skipped"],
        reason: str,
        columns: Mapping[str, float] | None = None,
        trace: str = "",
    ) -> None:
        super().__init__(status, reason, columns, trace)
        self.status = status
        self.reason = reason
        self.columns = columns or {}
        self.trace = trace
        """The traceback of the exception behind it. It is shown on request, and never stored."""

    def during(self, stage: str) -> "TrialError":
        """A failure that is no verdict on an answer says where it happened."""
        if not stage or self.status in ("wrong", "skipped") or self.reason.startswith("while "):
            return self
        return TrialError(self.status, f"while {stage}: {self.reason}", trace=self.trace)

    def row(self) -> dict[str, Any]:
        """Rows get published, so the reason names files without their folders."""
        reason = _FOLDERS.sub("", self.reason.replace(f"{Path.home()}/", "/home/"))
        reason = reason.encode(errors="replace").decode()
        return {"status": self.status, "reason": reason[:_LONGEST_REASON], **self.columns}


class SetupError(ValueError):
    """No trial can be trusted until the user mends this."""


def is_machine_failure(row: Mapping[str, Any]) -> bool:
    """Whether the trial failed for a cause that says nothing about its solver or family.

    It was killed, or failed in our own code, or the machine lacked something. Such a row is
    shown, but the next run does not keep it.
    """
    if row.get("status") not in UNFINISHED:
        return False
    reason = row.get("reason") or ""
    if was_killed(row) or _IN_OUR_CODE.match(reason) or _MISSING_MODULE.search(reason):
        return True
    # The words, since a command or a library may pass them on in any form.
    return any(os.strerror(number) in reason for number in _MACHINE_TROUBLE)


def was_killed(row: Mapping[str, Any]) -> bool:
    """Whether the trial was ended from outside."""
    return row.get("status") == "crashed" and bool(_FROM_OUTSIDE.match(row.get("reason") or ""))


def is_full_disk(error: BaseException) -> bool:
    """That is no solver's fault, so it must stop the run and not stand as a row."""
    return isinstance(error, OSError) and error.errno in _FULL_DISK


def failure_of(error: BaseException) -> TrialError:
    if isinstance(error, TrialError):
        return error
    status: Literal["out_of_memory", "crashed"]
    status = "out_of_memory" if isinstance(error, MemoryError) else "crashed"
    failure = TrialError(status, described(error), trace=traceback_of(error))
    files = (Path(frame.filename) for frame in traceback.extract_tb(error.__traceback__))
    in_cache = any(file.match("numba/core/caching.py") for file in files)
    return failure.during(COMPILING) if in_cache else failure


def traceback_of(error: BaseException) -> str:
    return "".join(traceback.format_exception(error)).rstrip()


def described(error: BaseException) -> str:
    text = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
    every_frame = traceback.extract_tb(error.__traceback__)
    # A plug-in's `open` passes through the watcher of its imports.
    frames = [frame for frame in every_frame if frame.filename != sitecustomize.__file__]
    if isinstance(error, SyntaxError) or not frames:
        return text
    return f"{text} ({Path(frames[-1].filename).name}, line {frames[-1].lineno})"


def over_time(seconds: float) -> TrialError:
    return TrialError("timeout", f"no answer within {seconds:g} s")


def over_memory(limit: int) -> TrialError:
    return TrialError("out_of_memory", f"more than {limit / 2**20:,.0f} MiB were needed")
