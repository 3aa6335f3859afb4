"""The folders in `wrong/`, each of which shows one wrong answer."""

import itertools
import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from experiments.owned_files import WRONG_ANSWERS
from experiments.trials.columns import Row
from generators.output.edits import checksum, file_checksum
from generators.output.safe_writing import whole_folder


def write_wrong_folder(results: Path, name: str, files: Mapping[str, bytes]) -> str:
    """Returns its path within `results`. A folder of that name with other content is left alone."""
    numbered = (f"{name}-{number}" for number in itertools.count(2))
    paths = (f"{WRONG_ANSWERS}/{one}" for one in itertools.chain([name], numbered))
    path = next(path for path in paths if _is_free_or_equal(results / path, files))
    if not (results / path).exists():
        with whole_folder(results / path) as draft:
            for file, content in files.items():
                (draft / file).write_bytes(content)
    return path


def wrong_folders_of(results: Path, rows: Iterable[Row]) -> set[str]:
    """The paths within `results` that these rows name, of those that are there and are no links."""
    parent = results / WRONG_ANSWERS
    if parent.is_symlink():
        return set()
    folders = [entry for entry in parent.glob("*") if entry.is_dir() and not entry.is_symlink()]
    present = {f"{WRONG_ANSWERS}/{folder.name}" for folder in folders}
    return present & {row.get("evidence") for row in rows}


def copy_wrong_folder(source: Path, destination: Path) -> None:
    """Copy it with whatever the user has put there. A link is copied, and not what it points to."""
    shutil.copytree(source, destination, symlinks=True, copy_function=shutil.copyfile)


def _is_free_or_equal(folder: Path, files: Mapping[str, bytes]) -> bool:
    if not os.path.lexists(folder):
        return True
    equal = (file_checksum(folder / name) == checksum(content) for name, content in files.items())
    return not folder.is_symlink() and all(equal)
