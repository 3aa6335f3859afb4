"""Log each file of code that this process loads, before it is read.

A worker calls `watch`. A command that starts Python runs this file by its name, so it needs only
the standard library of any Python 3. An audit hook would see the same files, but it cannot be
removed, and would slow each `id()` of a timed solve.
"""
# ruff: noqa: PTH100, PTH116, PTH118, PTH120 (pathlib would add to a command's memory)

import builtins
import io
import os
import sys
import zipimport
from importlib import import_module, machinery

LOG_VARIABLE = "TREECOVER_IMPORT_LOG"


def watch(log: str) -> None:
    """From now on, append to `log` each file's `stamp`, a space, its path and a NUL."""
    descriptor = os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
    standard = os.path.join(os.path.dirname(os.__file__), "")

    def note(file: "str | bytes | os.PathLike") -> None:
        path = os.path.abspath(os.fsdecode(file))
        is_standard = path.startswith(standard) and "-packages" not in path
        if not is_standard and os.path.isfile(path):  # noqa: PTH113
            os.write(descriptor, os.fsencode(stamp(path) + " " + path + "\0"))

    def note_source(file: object = None, mode: str = "r", *_: object) -> None:
        if isinstance(file, (str, os.PathLike)) and str(file).endswith(".py") and "r" in mode:
            note(file)

    for loader in (machinery.SourceFileLoader, machinery.SourcelessFileLoader):
        _before(loader, "get_code", lambda loader, *_: note(loader.path))
    _before(machinery.ExtensionFileLoader, "create_module", lambda loader, *_: note(loader.path))
    _before(zipimport.zipimporter, "get_code", lambda importer, *_: note(importer.archive))
    # These serve `runpy`, and `exec` of a file's text.
    for module, name in ((builtins, "open"), (io, "open"), (io, "open_code")):
        _before(module, name, note_source)
    if "ctypes" in sys.modules:
        library = sys.modules["ctypes"].CDLL
        _before(library, "__init__", lambda _, name=None, *__: note(name or ""))


def stamp(path: "str | os.PathLike") -> str:
    """Return text that changes whenever the file is written."""
    status = os.stat(path)
    return f"{status.st_mtime_ns}:{status.st_size}"


def _before(owner: object, name: str, listener) -> None:  # type: ignore[no-untyped-def]
    """Make `owner.name` tell the listener its positional arguments first."""
    original = getattr(owner, name, None)
    if original is None:
        return

    def watched(*arguments: object, **keywords: object) -> object:
        listener(*arguments)
        return original(*arguments, **keywords)

    class Builtin:
        """As the function that it stands for, it does not become a method inside a class."""

        __call__ = staticmethod(watched)

    setattr(owner, name, watched if isinstance(owner, type) else Builtin())


def _run_the_users_own() -> None:
    """Run the `sitecustomize` that this one hides, if there is one."""
    sys.path.remove(os.path.dirname(__file__))
    ours = sys.modules.pop(__name__)
    try:
        import_module(__name__)
    except ImportError:
        sys.modules[__name__] = ours


if __name__ == "sitecustomize":
    watch(os.environ[LOG_VARIABLE])
    _run_the_users_own()
