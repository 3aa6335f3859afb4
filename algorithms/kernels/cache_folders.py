"""Where compiled kernels are kept.

numba's own cache misses an edit to a called function in another file, so a kernel's folder is named
by a hash of all the source that it may call.
"""

import hashlib
import os
import re
import stat
import tempfile
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(r"from ((?:algorithms|generators|experiments)\S*) import (\([^)]*|.*)")


@cache
def source_hash(module: Path, root: Path = _ROOT) -> str:
    """A hash of `module` and of all that it imports from under `root`, however indirectly."""
    digests: dict[Path, bytes] = {}
    waiting = [module]
    while waiting:
        if (file := waiting.pop()) not in digests:
            digests[file], imported = _read(file, root)
            waiting += imported
    return hashlib.sha256(b"".join(sorted(digests.values()))).hexdigest()[:16]


@cache
def _read(file: Path, root: Path) -> tuple[bytes, list[Path]]:
    """A file's digest, and the files that its imports draw on."""
    source, imported = file.read_bytes(), []
    for package, names in _IMPORT.findall(source.decode()):
        stem = root.joinpath(*package.split("."))
        if stem.with_suffix(".py").is_file():
            imported.append(stem.with_suffix(".py"))
            continue
        for name in re.findall(r"\w+", names):
            places = stem / f"{name}.py", stem / "__init__.py"
            imported += [place for place in places if place.is_file()][:1]
    return hashlib.sha256(source).digest(), imported


def cache_root() -> str:
    """The folder that the user has chosen for caches, or else the usual one."""
    return os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME") or "~/.cache"


@cache
def cache_folder(name: str) -> Path:
    """The folder of this name in the user's cache, or if that is closed, in a temporary one."""
    with suppress(OSError, RuntimeError):
        folder = Path(cache_root()).expanduser() / "treecover" / name
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.R_OK | os.W_OK | os.X_OK):
            return folder
    return _stand_in_for(cache_root()) / name


@cache
def _stand_in_for(base: str) -> Path:
    folder = private_folder(Path(tempfile.gettempdir()))
    warnings.warn(
        f"cannot write to {base}, so compiled code is kept in {folder}. "
        "Set NUMBA_CACHE_DIR to choose another folder.",
        stacklevel=1,
    )
    return folder


def private_folder(parent: Path) -> Path:
    """This user's folder in a `parent` that others can write to. It is the same each time.

    Cached kernels are code, so a folder that someone else made, linked or can write to is passed
    over for one with a random name.
    """
    if not hasattr(os, "getuid"):  # Windows, where each user has a temporary folder of their own
        return parent / "treecover"
    usual = parent / f"treecover-{os.getuid()}"
    with suppress(FileExistsError):
        usual.mkdir(mode=0o700)
    for folder in (usual, *sorted(parent.glob(f"{usual.name}-*"))):
        with suppress(FileNotFoundError):
            status = folder.lstat()
            is_closed = stat.S_ISDIR(status.st_mode) and status.st_mode & 0o777 == 0o700
            if is_closed and status.st_uid == os.getuid():
                return folder
    return Path(tempfile.mkdtemp(prefix=f"{usual.name}-", dir=parent))
