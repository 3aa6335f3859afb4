"""A result folder that loses nothing.

A finished trial is appended to the journal and synced at once. The journal is folded into
`trials.parquet` when a run ends, or else when the next one begins. Every other write is a rename.
"""

import io
import json
import os
import shutil
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from experiments.owned_files import LOCK, SUPERSEDED, WRONG_ANSWERS, begin_record, require_room
from experiments.results import (
    JOURNAL,
    MANIFEST,
    TRIALS,
    format_version_of,
    read_manifest,
    stored_rows,
)
from experiments.running.measuring.wrong_answers import WrongAnswer
from experiments.running.plan import PlannedRow
from experiments.running.provenance import Host, sources_of
from experiments.running.reuse import reusable
from experiments.running.wrong_folders import (
    copy_wrong_folder,
    write_wrong_folder,
    wrong_folders_of,
)
from experiments.trials.columns import Row, trials_frame
from generators.output.edits import next_numbered
from generators.output.safe_writing import whole_file, whole_folder, write_text


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other runs out of `folder`. The system frees the lock if this process is killed."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / LOCK)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise ValueError(f"another run is writing to {folder}") from None
    try:
        yield
    finally:
        lock.release()


class Store:
    """The `planned_rows` in a locked folder. Those of earlier runs are kept where they stand."""

    def __init__(
        self, folder: Path, planned_rows: Sequence[PlannedRow], manifest: dict[str, Any]
    ) -> None:
        self.folder = folder
        # The plan decides the version, so that it is on the disk before any row that needs it.
        not_yet_run = trials_frame(planned.row({"status": "skipped"}) for planned in planned_rows)
        self.manifest: dict[str, Any] = manifest | {
            "format_version": format_version_of(not_yet_run),
            "sources": sources_of(planned.trial for planned in planned_rows),
            "planned_trials": len(planned_rows),
        }
        self.rows: dict[int, Row] = {}
        """By the row's place in the plan."""
        self._planned_rows = planned_rows
        require_room(folder)
        if (folder / MANIFEST).exists():
            self._take_over(read_manifest(folder), stored_rows(folder))
        else:
            begin_record(folder)
        self.save()

    def add(self, places: Iterable[int], columns: Row, host: Host | None = None) -> None:
        """Columns with no `host` were decided here, and are decided afresh by each run."""
        if host is not None and host.name not in self.manifest["hardware"]:
            self.manifest["hardware"][host.name] = host.hardware
            _write_manifest(self.manifest, self.folder)
        columns = columns | {"host": host and host.name}
        rows = {place: self._planned_rows[place].row(columns) for place in places}
        with _naming(self.folder / JOURNAL), (self.folder / JOURNAL).open("a") as journal:
            journal.writelines(f"{json.dumps(row)}\n" for row in rows.values())
            journal.flush()
            os.fsync(journal.fileno())
        self.rows.update(rows)

    def keep(self, wrong_answer: WrongAnswer) -> str:
        """Store a wrong answer, and return the path of its folder within the store's."""
        with _naming(self.folder / WRONG_ANSWERS):
            return write_wrong_folder(self.folder, wrong_answer.name, wrong_answer.files)

    def save(self, compile_seconds: float = 0.0) -> None:
        self.manifest["compile_seconds"] += compile_seconds
        write_results(self.folder, self.manifest, [self.rows[place] for place in sorted(self.rows)])

    def _take_over(self, manifest: dict[str, Any], rows: list[Row]) -> None:
        reuse = reusable(self._planned_rows, rows)
        self.rows = reuse.kept
        if reuse.superseded:
            earlier = set_aside(self.folder, manifest, rows, staying=self.rows.values())
            warnings.warn(
                f"{len(reuse.superseded)} of the {reuse.stored_count} trials in {self.folder} "
                "were run with other code, files or settings, or are no longer asked for, and are "
                f"not used. The earlier results are kept in {earlier}",
                stacklevel=1,
            )
        hosts = {row["host"] for row in self.rows.values()}
        hardware = manifest.get("hardware", {})
        self.manifest["hardware"] = {name: hardware[name] for name in hardware if name in hosts}
        inherited = []
        if self.rows and not reuse.superseded:
            inherited += ["created", "code", "compile_seconds"]
        if any(row.get("part") for row in self.rows.values()):
            inherited.append("parts")
        self.manifest |= {name: manifest[name] for name in inherited if name in manifest}


def write_results(folder: Path, manifest: dict[str, Any], rows: list[Row]) -> None:
    """Replace the results in `folder`. At no moment is the version too low for the rows there."""
    version = manifest["format_version"]
    earlier = read_manifest(folder)["format_version"] if (folder / MANIFEST).exists() else version
    _write_manifest(manifest | {"format_version": max(earlier, version)}, folder)
    _write_trials(rows, folder)
    (folder / JOURNAL).unlink(missing_ok=True)
    if earlier > version:
        _write_manifest(manifest, folder)


def set_aside(
    folder: Path, manifest: dict[str, Any], rows: list[Row], staying: Iterable[Row] = ()
) -> Path:
    """Copy a folder's results to a new one under `superseded/`, and return that.

    The folders of wrong answers move there, but for those of the rows that are `staying`.
    """
    copy = next_numbered(folder / SUPERSEDED)
    wrong_folders = wrong_folders_of(folder, rows)
    with whole_folder(copy) as draft:
        write_results(draft, manifest, rows)
        for name in wrong_folders:
            copy_wrong_folder(folder / name, draft / name)
    for name in wrong_folders - wrong_folders_of(folder, staying):
        shutil.rmtree(folder / name)
    with suppress(OSError):
        (folder / WRONG_ANSWERS).rmdir()
    return copy


def _write_manifest(manifest: dict[str, Any], folder: Path) -> None:
    with _naming(folder / MANIFEST):
        write_text(json.dumps(manifest, indent=2) + "\n", folder / MANIFEST)


def _write_trials(rows: list[Row], folder: Path) -> None:
    # In memory first: polars would report a full disk as an error of its own kind.
    trials_frame(rows).write_parquet(content := io.BytesIO())
    with _naming(folder / TRIALS), whole_file(folder / TRIALS) as draft:
        draft.write_bytes(content.getvalue())


@contextmanager
def _naming(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        advice = f"{error.strerror}. Finished trials are kept; repeat the command to go on"
        raise OSError(error.errno, advice, str(file)) from None
