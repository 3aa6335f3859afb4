"""The files of a result folder that are ours, and replacing those of its report.

The folder's record lists each file of the report with its checksum. Only listed files are replaced
or removed, and one that was changed since is copied first. No symbolic link is followed, as the
folder may be a stranger's.
"""

import json
import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import TypeAlias

from experiments.results import JOURNAL, MANIFEST, TRIALS
from generators.output.edits import checksum, file_checksum, keep_copies
from generators.output.safe_writing import exchanging, require_free, require_no_link, write_text

RECORD = "written.json"
LOCK = ".lock"
SUPERSEDED = "superseded"
WRONG_ANSWERS = "wrong"
PAGE = "report.html"
PAPER = "paper"
REPORT_FILES = (PAGE, "fits.csv", "claims.csv", "crossover.csv", "centers.csv", "race.csv")
"""The report's files at the top of the folder."""

_NAMED_BY_TRIALS = ("figures", "tables")
_REPORT_FOLDERS = (*_NAMED_BY_TRIALS, PAPER)
_PLAIN_NAME = re.compile(r"(?!\.\.?$)[^/\\\x00]+")

# Before there was a record, these marks in a file's first lines told that it is ours.
_EARLY_MARKS = {
    PAGE: b"<title>treecover report</title>",
    "fits.csv": b",exponent_low,exponent_high,",
    "claims.csv": b",verdict,tightness,",
    "crossover.csv": b",n_over_M,outcome,",
    "centers.csv": b",least_range,covering_range,",
    "race.csv": b",ratio_low,ratio_high,",
}

Record: TypeAlias = dict[str, list[str]]
"""For each path within the folder, the checksums that a file of ours there may have."""


def require_room(folder: Path, paper_files: Collection[str] = ()) -> None:
    """Refuse, before any trial runs, a folder where a run would meet a file that is not ours.

    `paper_files` are the names that will be written in `paper/`. Nothing is changed.
    """
    require_free(folder, ())
    for name in (MANIFEST, TRIALS, JOURNAL, LOCK, WRONG_ANSWERS, SUPERSEDED):
        require_no_link(folder / name)
    _require_plain_folders(folder, (WRONG_ANSWERS, SUPERSEDED, *_NAMED_BY_TRIALS))
    coming = [*REPORT_FILES, *(f"{PAPER}/{name}" for name in paper_files)]
    if (folder / MANIFEST).exists():
        owned = _owned(folder, coming)
    else:
        owned = _read_record(folder) or {}
        coming += [TRIALS, JOURNAL, *_NAMED_BY_TRIALS]
    if paper_files:
        _require_plain_folders(folder, [PAPER])
    require_free(folder, [name for name in coming if name not in owned])


def begin_record(folder: Path) -> None:
    """Mark a new result folder as one in which every file of the report is recorded."""
    if not (folder / RECORD).exists():
        _write_record({}, folder)


def replace_report(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put `files`, by their paths within `folder`, in place of the earlier report: all or none."""
    if unfit := [name for name in files if not _is_report_path(name)]:
        raise ValueError(f"{unfit[0]!r} cannot be a file of the report in {folder}")
    _require_plain_folders(folder, {name.partition("/")[0] for name in files if "/" in name})
    new = {name: checksum(content) for name, content in files.items()}
    owned = _owned(folder, files)
    found = {name: file_checksum(folder / name) for name in (*owned, *files)}
    # To replace a file by its equal loses nothing, whoever wrote it.
    equal = {name for name in files if found[name] == new[name]}
    # What the user has edited, and the report no longer needs, is theirs from now on.
    edited = {name for name in owned if owned[name] and found[name] not in owned[name]}
    outgoing = equal | (owned.keys() - (edited - files.keys()))
    require_free(folder, _without_aliases(files.keys() - outgoing, outgoing, folder))
    keep_copies(folder, [name for name in outgoing - equal if found[name] not in owned[name]])

    # If we are killed in the exchange, a file may be the old one or the new, and both are ours.
    either = {name: owned.get(name, []) for name in outgoing}
    for name in files:
        either[name] = [*either.get(name, []), new[name]]
    with exchanging(folder, files, sorted(outgoing)):
        _write_record(either, folder)
    _write_record({name: [new[name]] for name in files}, folder)


def _owned(folder: Path, coming: Collection[str]) -> Record:
    """The files of the earlier report that are still there."""
    record = _read_record(folder)
    if record is None:
        record = {name: [] for name in _early_report(folder, coming)}
    return {
        name: checksums
        for name, checksums in record.items()
        if _is_report_path(name) and _is_file_within(folder, name)
    }


def _early_report(folder: Path, coming: Collection[str]) -> list[str]:
    """The paths of a report that has no record: its marked files, and what its page links to."""
    marked = [name for name, mark in _EARLY_MARKS.items() if mark in _start_of(folder / name)]
    if PAGE in marked:
        page = (folder / PAGE).read_text("utf-8", errors="replace")
        return marked + re.findall(r'<a href="([^"/]+/[^"/]+)"', page)
    # With the page gone, only the names tell. Such files are copied before they are replaced.
    return marked + [name for name in coming if name.partition("/")[0] in _NAMED_BY_TRIALS]


def _start_of(file: Path) -> bytes:
    if not file.is_file():
        return b""
    with file.open("rb") as stream:
        return stream.read(1024)


def _is_report_path(path: str) -> bool:
    subfolder, _, name = path.partition("/")
    return path in REPORT_FILES or (
        subfolder in _REPORT_FOLDERS and _PLAIN_NAME.fullmatch(name) is not None
    )


def _is_file_within(folder: Path, path: str) -> bool:
    file = folder / path
    if file.parent != folder and file.parent.is_symlink():
        return False
    # Unlike `Path`'s, these say no to a name that the file system cannot hold.
    return os.path.islink(file) or os.path.isfile(file)  # noqa: PTH113, PTH114


def _without_aliases(names: Collection[str], outgoing: Collection[str], folder: Path) -> list[str]:
    """`names`, but for those that find an outgoing file on a file system that ignores case."""
    leaving = {name.lower(): folder / name for name in outgoing}

    def is_alias(name: str) -> bool:
        twin, file = leaving.get(name.lower()), folder / name
        return twin is not None and file.exists() and file.samefile(twin)

    return sorted(name for name in names if not is_alias(name))


def _require_plain_folders(folder: Path, names: Collection[str]) -> None:
    for name in sorted(names):
        require_no_link(folder / name)
        require_free(folder / name, ())


def _read_record(folder: Path) -> Record | None:
    file = folder / RECORD
    require_no_link(file)
    if not file.exists():
        return None
    try:
        stored = json.loads(file.read_bytes()) if file.is_file() else {}
        record = stored["treecover wrote"]
        if all(isinstance(checksums, list) for checksums in record.values()):
            return record
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pass
    raise ValueError(f"{file} is damaged, or was not written by treecover; move it away to go on")


def _write_record(record: Record, folder: Path) -> None:
    text = json.dumps({"treecover wrote": record}, indent=2, sort_keys=True)
    write_text(f"{text}\n", folder / RECORD)
