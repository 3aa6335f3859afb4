"""A result folder that loses nothing.

A finished trial is appended to the journal and synced at once. The journal is folded into
`trials.parquet` when a run ends, or else when the next one begins. Every other write is a rename.
"""

import io
import itertools
import json
import os
import shutil
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from experiments.results import (
    JOURNAL,
    MANIFEST,
    TRIALS,
    Row,
    read_manifest,
    stored_rows,
    trials_frame,
)
from experiments.running.failures import is_machine_failure
from experiments.running.measuring.wrong_answers import WrongAnswer
from experiments.running.plan import PlannedRow
from experiments.running.provenance import Host
from generators.output.safe_writing import require_free, whole_file, whole_folder, write_text

SUPERSEDED = "superseded"
WRONG_ANSWERS = "wrong"
_LOCK = ".lock"
_DERIVED = (
    *("fits.csv", "claims.csv", "crossover.csv", "centers.csv"),
    *("figures", "tables", "report.html"),
)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other runs out of `folder`. The system frees the lock if this process is killed."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / _LOCK)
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
        self.manifest: dict[str, Any] = manifest | {"planned_trials": len(planned_rows)}
        self.rows: dict[int, Row] = {}
        """By the row's place in the plan."""
        self._planned_rows = planned_rows
        if (folder / MANIFEST).exists():
            self._take_over(read_manifest(folder), stored_rows(folder))
        else:
            require_free(folder, (TRIALS, JOURNAL, *_DERIVED))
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
        """Returns its folder, relative to the store's."""
        folder = self.folder / WRONG_ANSWERS / wrong_answer.name
        with _naming(folder), whole_folder(folder, replacing=wrong_answer.files) as draft:
            for name, content in wrong_answer.files.items():
                (draft / name).write_bytes(content)
        return f"{WRONG_ANSWERS}/{wrong_answer.name}"

    def save(self, compile_seconds: float = 0.0) -> None:
        self.manifest["compile_seconds"] += compile_seconds
        _write_manifest(self.manifest, self.folder)
        _write_trials([self.rows[place] for place in sorted(self.rows)], self.folder)
        (self.folder / JOURNAL).unlink(missing_ok=True)

    def _take_over(self, manifest: dict[str, Any], rows: list[Row]) -> None:
        measured = {
            row.get("trial"): row for row in rows if row.get("host") and not is_machine_failure(row)
        }
        for place, planned in enumerate(self._planned_rows):
            row = measured.get(planned.trial.key)
            if row and not planned.capped and planned.trial.settled_by(row):
                self.rows[place] = planned.row(row)
        if dropped := len(measured.keys() - {row["trial"] for row in self.rows.values()}):
            warnings.warn(
                f"{dropped} of the {len(measured)} trials in {self.folder} were run with other "
                "code, files or settings, or are no longer asked for, and are not used. "
                f"The earlier results are kept in {self._set_aside(manifest, rows)}",
                stacklevel=1,
            )
        hosts = {row["host"] for row in self.rows.values()}
        hardware = manifest.get("hardware", {})
        self.manifest["hardware"] = {name: hardware[name] for name in hardware if name in hosts}
        if self.rows and not dropped:
            kept = ("created", "code", "compile_seconds")
            self.manifest |= {name: manifest[name] for name in kept if name in manifest}

    def _set_aside(self, manifest: dict[str, Any], rows: list[Row]) -> Path:
        numbered = (self.folder / SUPERSEDED / str(number) for number in itertools.count(1))
        folder = next(folder for folder in numbered if not folder.exists())
        with whole_folder(folder) as draft:
            _write_manifest(manifest, draft)
            _write_trials(rows, draft)
            for name in self._wrong_answers_of(rows):
                shutil.copytree(self.folder / name, draft / name)
        for name in self._wrong_answers_of(rows) - self._wrong_answers_of(self.rows.values()):
            shutil.rmtree(self.folder / name)
        with suppress(OSError):
            (self.folder / WRONG_ANSWERS).rmdir()
        return folder

    def _wrong_answers_of(self, rows: Iterable[Row]) -> set[str]:
        present = {
            f"{WRONG_ANSWERS}/{entry.name}" for entry in (self.folder / WRONG_ANSWERS).glob("*/")
        }
        return present & {row.get("evidence") for row in rows}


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
