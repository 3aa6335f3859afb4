"""The code that a plug-in really loaded, beyond what its hash foresaw.

A row keeps it in the column `imports`, as a JSON object. Each key is a file's path from the
experiment's folder, or `installed:` and a package's name. Each value is a hash or a version.
"""

import json
import os
import sys
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path

from experiments.running import fingerprints
from experiments.running.plug_ins import sources
from experiments.running.plug_ins.watch import sitecustomize
from experiments.running.workers.serving import Supervision

INSTALLED = "installed:"
_EDITED = "edited during the run"


def start_log(supervision: Supervision, code: str, is_command: bool) -> Path:
    """In a worker: begin the log of a plug-in, and return its file."""
    log = _log_file(supervision, code)
    log.touch()
    if not is_command:
        sitecustomize.watch(str(log))
    return log


def watching_environment(supervision: Supervision, code: str) -> dict[str, str]:
    """Return the environment in which any Python that a command starts writes to its log."""
    folders = [str(Path(sitecustomize.__file__).parent), os.environ.get("PYTHONPATH")]
    return os.environ | {
        "PYTHONPATH": os.pathsep.join(filter(None, folders)),
        sitecustomize.LOG_VARIABLE: str(_log_file(supervision, code)),
    }


def _log_file(supervision: Supervision, code: str) -> Path:
    return supervision.scratch / f".imports-{code}"


class ImportLog:
    """The supervisor's side of a log. It stays open, and so outlives a worker that is killed."""

    def __init__(self, file: Path, folder: Path, hashed: Collection[Path]) -> None:
        self._stream = file.open("rb")
        self._folder = folder.resolve()
        self._hashed = fingerprints.our_files().union(hashed)
        self._loaded: dict[str, str] = {}

    def loaded(self) -> dict[str, str]:
        """Return all that has been loaded so far, since any of it may be in use."""
        for line in self._stream.read().split(b"\0")[:-1]:
            stamp, _, path = os.fsdecode(line).partition(" ")
            self._add(Path(path), stamp)
        return self._loaded

    def close(self) -> None:
        self._stream.close()

    def _add(self, file: Path, stamp: str) -> None:
        if file.resolve() in self._hashed:
            return
        if installed := sources.installed_as(file):
            folder, package = installed
            # Another Python's packages have no name that a later run could look up.
            if package in fingerprints.MEASURED_PACKAGES or str(folder) not in sys.path:
                return
            if version := sources.installed_version(package):
                self._loaded[INSTALLED + package] = version
                return
        # A file that is gone already is one that the plug-in made for itself.
        if digest := _digest(file):
            name = _name_of(file, self._folder)
            is_edited = sitecustomize.stamp(file) != stamp
            has_two_versions = self._loaded.get(name, digest) != digest
            self._loaded[name] = _EDITED if is_edited or has_two_versions else digest


def as_column(logs: Iterable[ImportLog]) -> str | None:
    loaded = {name: digest for log in logs for name, digest in log.loaded().items()}
    return json.dumps(loaded, sort_keys=True) if loaded else None


def loaded_by(column: str | None) -> dict[str, str]:
    """Return the content of a stored row's column. A damaged one matches no file."""
    try:
        return dict(json.loads(column or "{}"))
    except (ValueError, TypeError):
        return {"": "damaged"}


def are_unchanged(column: str | None, folder: Path) -> bool:
    """Whether all that a stored row's plug-ins loaded is as it was."""
    loaded = loaded_by(column)
    return all(_present_digest(name, folder) == digest for name, digest in loaded.items())


def _present_digest(name: str, folder: Path) -> str | None:
    if name.startswith(INSTALLED):
        return sources.installed_version(name.removeprefix(INSTALLED))
    if name.startswith("~/"):
        return _digest(Path.home() / name.removeprefix("~/"))
    return _digest(folder / name)


def _name_of(file: Path, folder: Path) -> str:
    """Rows get published, so no name leads down through the user's home folder."""
    if file.is_relative_to(Path.home()) and not folder.is_relative_to(Path.home()):
        return f"~/{file.relative_to(Path.home())}"
    return os.path.relpath(file, folder)


def _digest(file: Path) -> str | None:
    try:
        return _digest_at(file, sitecustomize.stamp(file)) if file.is_file() else None
    except OSError:
        return None


@cache
def _digest_at(file: Path, _stamp: str) -> str:
    return sources.file_digest(file)
