"""Write files whole or not at all, and CSV that is safe to open in a spreadsheet."""

import errno
import os
import re
import secrets
import shutil
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeAlias

import polars as pl

PathLike: TypeAlias = str | os.PathLike[str]

# Text that already looks guarded is guarded again, so that reading can always take one mark off.
_FORMULA = r"'*[=+\-@\t\r]"


@contextmanager
def whole_file(file: PathLike) -> Iterator[Path]:
    """Yield a path with the same suffix to write to; it becomes `file` if the block succeeds."""
    target = Path(file).resolve()
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "is a folder, not a file", str(file))
    with _scratch(target.parent, file) as scratch:
        draft = scratch / target.name
        yield draft
        _flush(draft)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextmanager
def whole_folder(folder: PathLike, replacing: Collection[str] = ()) -> Iterator[Path]:
    """Yield an empty folder to write to; its entries move to `folder` if the block succeeds.

    `replacing` names the entries of an earlier output, which are replaced or removed. Whatever
    else `folder` holds stays, and a clash with it raises `FileExistsError` before any change.
    """
    target = Path(folder).resolve()
    require_free(folder, ())
    with _scratch(target if target.exists() else target.parent, folder) as scratch:
        draft, earlier = scratch / "new", scratch / "old"
        draft.mkdir()
        earlier.mkdir()
        yield draft
        for written in draft.rglob("*"):
            _flush(written)
        if not target.exists():
            draft.rename(target)
            return
        names = sorted(entry.name for entry in draft.iterdir())
        require_free(folder, [name for name in names if name not in replacing])
        outgoing = [entry for entry in target.iterdir() if entry.name in replacing]
        _move_all(
            [(entry, earlier / entry.name) for entry in outgoing]
            + [(draft / name, target / name) for name in names]
        )


@contextmanager
def exchanging(
    folder: Path, files: Mapping[str, bytes], outgoing: Collection[str]
) -> Iterator[None]:
    """Put `files` in place of `outgoing`, all or none. Both go by their paths within `folder`.

    The block runs when the new files are on the disk, and nothing has been moved yet.
    """
    with _scratch(folder, folder) as scratch:
        moves = [(folder / name, scratch / f"old-{place}") for place, name in enumerate(outgoing)]
        for place, (name, content) in enumerate(files.items()):
            draft = scratch / f"new-{place}"
            with naming(folder / name, hidden=scratch):
                draft.write_bytes(content)
                _flush(draft)
            moves.append((draft, folder / name))
        yield
        for name in files:
            (folder / name).parent.mkdir(exist_ok=True)
        _move_all(moves)


@contextmanager
def naming(path: PathLike, hidden: Path | None = None) -> Iterator[None]:
    """Make an error of the system name `path`, if it names no file or one within `hidden`."""
    try:
        yield
    except OSError as error:
        if error.filename is not None and not _is_within(error.filename, hidden):
            raise
        # polars gives the number only in its text.
        in_text = re.search(r"\(os error (\d+)\)", str(error))
        number = int(in_text[1]) if in_text else error.errno
        if number is None:
            raise
        raise OSError(number, error.strerror or os.strerror(number), str(path)) from None


def require_no_link(path: Path) -> None:
    if path.is_symlink():
        reason = "is a symbolic link, and nothing is written through one here; move it away"
        raise FileExistsError(errno.EEXIST, reason, str(path))


def require_free(folder: PathLike, names: Collection[str]) -> None:
    """Refuse to go on if `folder` is a file, or has an entry of one of these names."""
    if Path(folder).exists() and not Path(folder).is_dir():
        raise NotADirectoryError(errno.ENOTDIR, "is a file, not a folder", str(folder))
    for name in names:
        if os.path.lexists(taken := Path(folder, name)):
            reason = "exists and is not from an earlier output; move it, or choose another folder"
            raise FileExistsError(errno.EEXIST, reason, str(taken))


def write_text(text: str, file: PathLike) -> None:
    with whole_file(file) as draft:
        draft.write_bytes(text.encode())


def csv_bytes(frame: pl.DataFrame) -> bytes:
    """What `write_csv` would write."""
    return _guarded(frame).write_csv().encode()


def write_csv(frame: pl.DataFrame, file: PathLike) -> None:
    """Write UTF-8 CSV, with an apostrophe before text that a spreadsheet would run as a formula.

    Floats keep every digit, and `read_table` takes the apostrophes off again.
    """
    with whole_file(file) as draft, draft.open("wb") as stream:
        _guarded(frame).write_csv(stream)


def _guarded(frame: pl.DataFrame) -> pl.DataFrame:
    text = pl.selectors.string() | pl.selectors.categorical() | pl.selectors.enum()
    frame = frame.with_columns(text.cast(pl.String))
    risky = [cells for cells in frame.select(text) if cells.str.contains(f"^{_FORMULA}").any()]
    return frame.with_columns(cells.str.replace(f"^({_FORMULA})", "'${1}") for cells in risky)


def unguarded(text: pl.Expr) -> pl.Expr:
    """Text as it was before `write_csv`."""
    return text.str.replace(f"^'({_FORMULA})", "${1}")


@contextmanager
def _scratch(parent: Path, wanted: PathLike) -> Iterator[Path]:
    """A hidden folder on the file system of the output, so that a rename can finish the job."""
    scratch = parent / f".treecover-{secrets.token_hex(6)}"
    made = [folder for folder in (parent, *parent.parents) if not folder.exists()]
    try:
        scratch.mkdir(parents=True)
    except OSError as error:
        raise OSError(error.errno, f"cannot be written: {error.strerror}", str(wanted)) from None
    try:
        with naming(wanted, hidden=scratch):
            yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        with suppress(OSError):
            for folder in made:
                folder.rmdir()  # succeeds only if nothing was written


def _is_within(filename: object, folder: Path | None) -> bool:
    return folder is not None and Path(str(filename)).is_relative_to(folder)


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, destination in moves:
            source.rename(destination)
            done.append((source, destination))
    except BaseException:
        for source, destination in reversed(done):
            destination.rename(source)
        raise


def _flush(path: Path) -> None:
    """A rename may reach the disk before the data do, which a crash would show as an empty file."""
    if path.is_file() and not path.is_symlink():
        with path.open("rb+") as stream:
            os.fsync(stream.fileno())
