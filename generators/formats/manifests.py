"""Output folders. Each has a manifest, which says what it is and which files belong to it."""

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from generators.formats.text.decoding import open_source
from generators.output.safe_writing import PathLike, require_free, whole_folder
from generators.output.wording import quoted

FORMAT_VERSION = 1
NEWEST_VERSIONS = {"solution": 2}
"""A folder takes a later version only if it holds what a reader of the first would misread."""


@contextmanager
def output_folder(folder: PathLike, kind: str, facts: Mapping[str, Any]) -> Iterator[Path]:
    """Yield a folder to fill. It replaces an earlier output of this `kind`, and nothing else."""
    with whole_folder(folder, own_files(folder, kind)) as draft:
        yield draft
        files = sorted(file.name for file in draft.iterdir())
        manifest = {"format": f"treecover {kind}", "version": FORMAT_VERSION, **facts}
        text = json.dumps(manifest | {"files": files}, indent=2)
        (draft / f"{kind}.json").write_bytes(f"{text}\n".encode())


def own_files(folder: PathLike, kind: str) -> list[str]:
    """The files in `folder` that an earlier output of this `kind` wrote."""
    try:
        return [f"{kind}.json", *map(str, read_manifest(folder, kind)["files"])]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def require_writable(folder: PathLike, kind: str, names: Collection[str]) -> None:
    """Refuse before long work what `output_folder` would refuse after it."""
    require_free(folder, sorted({f"{kind}.json", *names} - set(own_files(folder, kind))))


def read_manifest(folder: PathLike, kind: str) -> dict[str, Any]:
    file = Path(folder, f"{kind}.json")
    data = open_source(file).data
    try:
        manifest = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{file} is not valid JSON: {error}") from None
    if not isinstance(manifest, dict) or manifest.get("format") != f"treecover {kind}":
        raise ValueError(f"{file} does not describe a treecover {kind}")
    newest = NEWEST_VERSIONS.get(kind, FORMAT_VERSION)
    if manifest.get("version") not in range(FORMAT_VERSION, newest + 1):
        raise ValueError(
            f"{file} has format version {quoted(manifest.get('version'))}, and this release reads "
            f"up to version {newest}; a newer treecover may read it"
        )
    return manifest
