"""Telling a file that we wrote from one that was changed since, and keeping the changed one."""

import hashlib
import itertools
import os
import shutil
from collections.abc import Collection
from pathlib import Path

from generators.output.safe_writing import require_no_link, whole_folder
from generators.output.wording import warn

REPLACED = "replaced"
_NAMED_FILES = 3


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_checksum(file: Path) -> str | None:
    """The SHA-256 of a plain file. A symbolic link has none, as we never write one."""
    if file.is_symlink() or not file.is_file():
        return None
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def next_numbered(parent: Path) -> Path:
    """The first of `parent/1`, `parent/2` and so on that does not exist."""
    require_no_link(parent)
    numbered = (parent / str(number) for number in itertools.count(1))
    return next(folder for folder in numbered if not os.path.lexists(folder))


def keep_copies(folder: Path, names: Collection[str]) -> None:
    """Copy these files of `folder`, which are about to be replaced, and tell the user where to."""
    if not names:
        return
    copies = next_numbered(folder / REPLACED)
    with whole_folder(copies) as draft:
        for name in names:
            (draft / name).parent.mkdir(exist_ok=True)
            shutil.copyfile(folder / name, draft / name, follow_symlinks=False)
    listed = ", ".join(sorted(names)[:_NAMED_FILES])
    if len(names) > _NAMED_FILES:
        listed += f" and {len(names) - _NAMED_FILES} more"
    warn(f"{listed} may have been edited since treecover wrote there, so {copies} keeps a copy")
