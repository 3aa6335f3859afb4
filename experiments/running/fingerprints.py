"""Hashes of the code that a trial runs, so that an edit is never met with old rows."""

import hashlib
import os
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from experiments.running.entries import FamilyEntry, SolverEntry
from experiments.running.plug_ins.pickled import PickledFunction
from experiments.running.plug_ins.sources import OUR_PACKAGES, Sources, file_digest

ROOT = Path(__file__).resolve().parents[2]
MEASURED_PACKAGES = ("llvmlite", "numba", "numpy", "scipy")
_NOT_IN_WORKERS = ("analysis", "cli", "merging", "reporting", "starters", "stress", "suites")
"""The parts of `experiments` that no trial runs. All else is hashed, so a new module is too."""
_COMPILER_VARIABLES = ("NUMBA_BOUNDSCHECK", "NUMBA_DISABLE_JIT", "NUMBA_OPT", "NUMBA_CPU_NAME")


class Fingerprint(NamedTuple):
    """What can be told of a solver's or a family's code before it runs."""

    code: str
    """A hash of all that it runs, with the harness and the versions of packages."""
    own_hash: str
    """A hash of its own code alone, which is the same on every machine."""
    files: frozenset[Path]


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def our_files() -> frozenset[Path]:
    """Return the source of our solvers and families, and of all that measures and judges them."""
    files = {file for package in OUR_PACKAGES for file in (ROOT / package).rglob("*.py")}
    for name in _NOT_IN_WORKERS:
        files.difference_update((ROOT / "experiments" / name).rglob("*.py"))
    return frozenset(files)


def source_hash() -> str:
    return digest(_contents(our_files()))


@cache
def harness_hash() -> str:
    """Return a hash of our source, and of what compiles and runs it."""
    versions = [metadata.version(name) for name in MEASURED_PACKAGES]
    switches = [os.environ.get(name) for name in _COMPILER_VARIABLES]
    return digest(source_hash(), versions, switches, sys.version_info[:2])


def fingerprint(entry: SolverEntry | FamilyEntry, folders: Sequence[Path]) -> Fingerprint:
    """Raises `ValueError` if the entry's module, program or listed files are missing."""
    kind = "solver" if isinstance(entry, SolverEntry) else "family"
    command = entry.command if isinstance(entry, SolverEntry) else None
    function = entry.function
    sources = Sources(folders)
    try:
        if isinstance(function, str):
            sources.add_function(function)
        if command is not None:
            sources.add_command(command)
        for path in entry.depends_on:
            sources.add_path(folders[0] / path)
    except ValueError as error:
        raise ValueError(f"{kind} {entry.name}: {error}") from None
    named = function.digest if isinstance(function, PickledFunction) else function
    own_hash = digest(kind, named, command, _contents(sources.files))
    code = digest(own_hash, harness_hash(), sorted(sources.versions))
    return Fingerprint(code, own_hash, frozenset(file.resolve() for file in sources.files))


def _contents(files: Iterable[Path]) -> list[tuple[str, str]]:
    """Folders are left out, so a project that is moved keeps its rows."""
    return sorted((file.name, file_digest(file)) for file in files)
