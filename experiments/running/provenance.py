"""What a result folder says about its origin. It names no path, user or machine."""

import os
import platform
import re
import subprocess
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from experiments.results import FORMAT_VERSION, TIMING_METHOD
from experiments.running import fingerprints
from experiments.running.experiment import Experiment
from experiments.running.trial import Trial

_PACKAGES = ("numba", "llvmlite", "numpy", "scipy", "polars", "matplotlib")


class Host(NamedTuple):
    """A kind of machine. Hosts with the same `name` are alike enough to pool their seconds."""

    name: str
    hardware: dict[str, Any]


@cache
def this_host() -> Host:
    hardware = {
        "cpu": _processor(),
        "cores": os.cpu_count(),
        "memory_bytes": round(psutil.virtual_memory().total / 2**30) * 2**30,
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
    }
    kind = fingerprints.digest(hardware, _instruction_set())[:8]
    return Host(f"{platform.machine()}-{os.cpu_count()}core-{kind}", hardware)


def new_manifest(experiments: Sequence[Experiment], profile: str | None) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "profile": profile,
        "timing_method": TIMING_METHOD,
        "experiments": [experiment.model_dump(mode="json") for experiment in experiments],
        "code": {
            "version": metadata.version("treecover"),
            "hash": fingerprints.harness_hash(),
            "commit": _commit(),
        },
        "packages": {name: metadata.version(name) for name in _PACKAGES},
        "hardware": {},
        "compile_seconds": 0.0,
    }


def sources_of(trials: Iterable[Trial]) -> dict[str, Any]:
    """Return the hashes by which a merge tells whether two folders mean the same code by a name.

    All but those under `with_packages` are the same on every machine.
    """
    solvers, families, with_packages = {}, {}, {}
    for trial in trials:
        solver, family = trial.solver, trial.recipe.user_family
        with_packages[solver.entry.name] = solver.code
        if not solver.entry.built_in:
            solvers[solver.entry.name] = solver.own_hash
        if family is not None:
            families[family.entry.name] = family.own_hash
    return {
        "treecover": fingerprints.source_hash(),
        "solvers": solvers,
        "families": families,
        "with_packages": with_packages,
    }


def _processor() -> str:
    with suppress(OSError, IndexError):
        return re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return _output("sysctl", "-n", "machdep.cpu.brand_string") or platform.machine()


def _instruction_set() -> str:
    """Virtual machines give one model name to several generations of processor."""
    from llvmlite.binding import get_host_cpu_name

    return get_host_cpu_name()


def _commit() -> str | None:
    if not (fingerprints.ROOT / ".git").exists():
        return None
    describe = ("describe", "--always", "--dirty", "--abbrev=12", "--exclude=*")
    return _output("git", "-C", str(fingerprints.ROOT), *describe)


def _output(*command: str) -> str | None:
    with suppress(OSError, subprocess.SubprocessError):
        return subprocess.check_output(command, stderr=subprocess.DEVNULL, text=True).strip()
    return None
