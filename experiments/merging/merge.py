"""A whole merge: check the folders, join them, and store the result with its report."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from algorithms import VerificationError
from experiments.merging.conflicts import conflicts, doubts
from experiments.merging.folders import Folder, SourceRow, Table, read_folder
from experiments.merging.joined_experiments import joined_experiment, with_distinct_paper_files
from experiments.merging.joined_rows import without_repeats
from experiments.merging.settings import with_common_settings
from experiments.owned_files import begin_record, require_room
from experiments.reporting import write_report
from experiments.results import (
    MANIFEST,
    Results,
    format_version_of,
    read_manifest,
    read_results,
    stored_rows,
)
from experiments.running.store import locked, set_aside, write_results
from experiments.running.wrong_folders import write_wrong_folder, wrong_folders_of
from experiments.trials.columns import Row, trials_frame
from generators.output.wording import counted


def merge(
    paths: Sequence[Path], out: Path, *, name: str | None = None, force: bool = False
) -> Results:
    """Join the result folders in `out`, and write its report.

    Experiments of one name become one; with `name`, all of them do. Folders that conflict raise
    `VerificationError` before anything is written, unless `force` has them pooled with a warning.
    """
    folders = [read_folder(path) for path in paths]
    experiments, source_rows = _joined(folders, name)
    found = conflicts(folders)
    if found and not force:
        advice = "Nothing was written. To pool them all the same, give --force"
        raise VerificationError("\n".join([*(f"{text}." for text in found), f"{advice}."]))
    for text in (*found, *doubts(folders)):
        warnings.warn(text, stacklevel=2)

    parts = _distinct([part for folder in folders for part in folder.parts])
    rows: list[Row] = [row.columns | {"part": parts.index(row.part) + 1} for row in source_rows]
    manifest = {
        "format_version": format_version_of(trials_frame(rows)),
        **_provenance(folders, parts),
        "experiments": experiments,
        "planned_trials": len(rows),
        "caveats": _caveats(folders, was_forced=bool(found)),
    }
    evidence = [_evidence(row) for row in source_rows]
    listed = [entry for one in experiments for entry in (*one["figures"], *one["tables"])]
    require_room(out, [entry["out"] for entry in listed])
    with locked(out):
        _make_room(out, rows)
        for row, files in zip(rows, evidence, strict=True):
            wrong_folder = Path(row["evidence"] or "").name
            row["evidence"] = write_wrong_folder(out, wrong_folder, files) if files else None
        write_results(out, manifest, rows)
        write_report(out)
        return read_results(out)


def _joined(folders: Sequence[Folder], name: str | None) -> tuple[list[Table], list[SourceRow]]:
    """Return the experiments and the rows of the merged folder."""
    described, measured = defaultdict(list), defaultdict(list)
    for folder in folders:
        for experiment in folder.manifest["experiments"]:
            described[name or experiment["name"]].append(experiment)
        for row in folder.rows:
            measured[name or row.experiment["name"]].append(row)
    experiments, rows = [], []
    for key, parts in described.items():
        experiment = joined_experiment(key, parts)
        if measured[key]:
            rows += with_common_settings(key, measured[key])
            experiment["varies"] = rows[-1].columns["varies"]
        experiments.append(experiment)
    return with_distinct_paper_files(experiments), without_repeats(rows)


def _distinct(parts: list[Table]) -> list[Table]:
    return [part for place, part in enumerate(parts) if part not in parts[:place]]


def _provenance(folders: Sequence[Folder], parts: list[Table]) -> Table:
    """Return the provenance: that of each part, and above it whatever all of them share."""
    shared: Table = {
        key: parts[0][key]
        for key in ("profile", "timing_method", "code", "packages")
        if key in parts[0] and all(part.get(key) == parts[0][key] for part in parts)
    }
    hardware = [folder.manifest.get("hardware", {}) for folder in folders]
    return {
        "created": min(part.get("created", "") for part in parts),
        **shared,
        "hardware": {host: facts for hosts in hardware for host, facts in hosts.items()},
        "compile_seconds": sum(part.get("compile_seconds", 0.0) for part in parts),
        "parts": parts,
    }


def _caveats(folders: Sequence[Folder], *, was_forced: bool) -> list[str]:
    """Return what a reader of the report must be told. Folders go by name, with no path."""
    named = [folder._replace(path=Path(folder.path.resolve().name)) for folder in folders]
    caveats = [caveat for folder in named for caveat in folder.manifest.get("caveats", [])]
    if was_forced:
        caveats += [f"Merged although {conflict}." for conflict in conflicts(named)]
    for folder in named:
        if (missing := folder.manifest.get("planned_trials", 0) - len(folder.rows)) > 0:
            caveats.append(f"{folder.path} lacked {counted(missing, 'trial')} when it was merged.")
    return list(dict.fromkeys(caveats))


def _evidence(row: SourceRow) -> dict[str, bytes]:
    """Return the files that show a row's wrong answer. Links and subfolders are left behind."""
    if row.columns["evidence"] is None or not wrong_folders_of(row.folder, [row.columns]):
        return {}
    files = (row.folder / row.columns["evidence"]).iterdir()
    return {
        file.name: file.read_bytes() for file in files if file.is_file() and not file.is_symlink()
    }


def _make_room(out: Path, rows: list[Row]) -> None:
    """Set aside the results that `out` has, unless the merged rows hold all their measurements."""
    if not (out / MANIFEST).exists():
        begin_record(out)
        return
    manifest, earlier = read_manifest(out), stored_rows(out)
    if _measurements(earlier) - _measurements(rows):
        copy = set_aside(out, manifest, earlier)
        warnings.warn(f"{out} had other results. They are kept in {copy}", stacklevel=1)


def _measurements(rows: list[Row]) -> set[tuple[object, ...]]:
    columns = ("experiment", "trial", "host", "status", "seconds")
    return {tuple(row.get(name) for name in columns) for row in rows}
