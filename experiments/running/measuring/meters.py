"""Two meters for the peak memory of one call, whatever was called before, and the default limit."""

import ctypes
import itertools
import re
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeAlias

import psutil

_LIMIT_FILES = {"cgroup": ["memory.limit_in_bytes"], "cgroup2": ["memory.max", "memory.high"]}
"""Above `memory.high` a process is not killed, but slowed so that its seconds mean nothing."""


@dataclass
class Peak:
    bytes: int | None = None
    """`None` where it is unknown."""


Meter: TypeAlias = Callable[[], AbstractContextManager[Peak]]


@contextmanager
def unmetered() -> Iterator[Peak]:
    yield Peak()


@contextmanager
def allocated() -> Iterator[Peak]:
    """The most bytes held at once through Python, numpy and numba: exact, but blind to C."""
    peak = Peak()
    tracemalloc.stop()
    tracemalloc.start()
    try:
        yield peak
        peak.bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@contextmanager
def resident() -> Iterator[Peak]:
    """The growth of resident memory, on Linux: it sees every allocator, but only to some pages."""
    peak = Peak()
    with suppress(AttributeError):
        # Free pages that the heap kept from earlier calls would hide this call's growth.
        ctypes.CDLL(None).malloc_trim(0)
    try:
        Path("/proc/self/clear_refs").write_text("5")
    except OSError:
        before = None
    else:
        before = _high_water_mark()
    yield peak
    if before is not None:
        peak.bytes = max(0, _high_water_mark() - before)


def _high_water_mark() -> int:
    return 1024 * int(re.findall(rb"VmHWM:\s*(\d+)", Path("/proc/self/status").read_bytes())[0])


@cache
def default_limit() -> int:
    return min([psutil.virtual_memory().total, *cgroup_limits()]) * 3 // 4


def cgroup_limits(process: Path = Path("/proc/self")) -> Iterator[int]:
    """What a container or a batch job allows: the limits of our cgroup and of those above it."""
    try:
        groups = (process / "cgroup").read_text(errors="replace")
        mounts = (process / "mountinfo").read_text(errors="replace")
    except OSError:
        return
    for root, place, kind in re.findall(r"(?m)^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) ", mounts):
        controllers = "" if kind == "cgroup2" else r"[^:]*\bmemory\b[^:]*"
        for group in map(Path, re.findall(rf"(?m)^\d+:{controllers}:(.*)", groups)):
            # A container may see only a part of the hierarchy.
            inside = group.relative_to(root) if group.is_relative_to(root) else Path()
            for folder, file in itertools.product((inside, *inside.parents), _LIMIT_FILES[kind]):
                with suppress(OSError, ValueError):  # no such controller here, or "max"
                    yield int(Path(place, folder, file).read_text())
