"""The two ways in which a trial goes badly: one becomes a row, the other stops the run."""

import errno
import re
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

_FOLDERS = re.compile(r"""(?<![^\s'"(=\[])/(?:[^\s/'"]+/)+""")
_LONGEST_REASON = 500

LOST_WORKER = "each Dask worker that took this instance died"
# A shell reports a child's SIGKILL and SIGTERM as 137 and 143.
_FROM_OUTSIDE = re.compile(
    r"(while [^:]+: )?"
    rf"(killed by SIG(KILL|TERM|HUP|INT)|exit status (137|143)|KeyboardInterrupt|{LOST_WORKER})\b"
)


class TrialError(Exception):
    """The trial has no right answer. The run goes on."""

    def __init__(
        self,
        status: Literal["timeout", "out_of_memory", "crashed", "wrong", "skipped"],
        reason: str,
        columns: Mapping[str, float] | None = None,
    ) -> None:
        super().__init__(status, reason, columns)
        self.columns = columns or {}
        self.status = status
        self.reason = reason

    def during(self, stage: str) -> "TrialError":
        """A failure that is no verdict on an answer says where it happened."""
        if not stage or self.status in ("wrong", "skipped"):
            return self
        return TrialError(self.status, f"while {stage}: {self.reason}")

    def row(self) -> dict[str, Any]:
        """Rows get published, so the reason names files without their folders."""
        reason = _FOLDERS.sub("", self.reason.replace(f"{Path.home()}/", "/home/"))
        reason = reason.encode(errors="replace").decode()
        return {"status": self.status, "reason": reason[:_LONGEST_REASON], **self.columns}


class SetupError(ValueError):
    """No trial can be trusted until the user mends this."""


def is_machine_failure(row: Mapping[str, Any]) -> bool:
    """Whether the trial was ended from outside, which says nothing about its solver."""
    return row.get("status") == "crashed" and bool(_FROM_OUTSIDE.match(row.get("reason") or ""))


def is_full_disk(error: BaseException) -> bool:
    """That is no solver's fault, so it must stop the run and not stand as a row."""
    full = errno.ENOSPC, errno.EDQUOT, errno.EFBIG
    return isinstance(error, OSError) and error.errno in full


def failure_of(error: BaseException) -> TrialError:
    if isinstance(error, TrialError):
        return error
    status: Literal["out_of_memory", "crashed"]
    status = "out_of_memory" if isinstance(error, MemoryError) else "crashed"
    return TrialError(status, described(error))


def described(error: BaseException) -> str:
    text = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
    frames = traceback.extract_tb(error.__traceback__)
    if isinstance(error, SyntaxError) or not frames:
        return text
    return f"{text} ({Path(frames[-1].filename).name}, line {frames[-1].lineno})"


def over_time(seconds: float) -> TrialError:
    return TrialError("timeout", f"no answer within {seconds:g} s")


def over_memory(limit: int) -> TrialError:
    return TrialError("out_of_memory", f"more than {limit / 2**20:,.0f} MiB were needed")
