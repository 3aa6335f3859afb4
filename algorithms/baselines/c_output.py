"""Keep what a C library prints off standard output, which is for results."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

_STDOUT, _STDERR = 1, 2
_REDIRECTING = threading.Lock()
"""File descriptors belong to the whole process."""


@contextmanager
def c_output_to_stderr() -> Iterator[None]:
    """`contextlib.redirect_stdout` would miss it, as `printf` does not go through Python."""
    flush = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush
    with _REDIRECTING, ExitStack() as undo:
        flush(None)
        with suppress(OSError):  # A process may have been started with either one closed.
            saved = os.dup(_STDOUT)
            undo.callback(os.close, saved)
            undo.callback(os.dup2, saved, _STDOUT)
            undo.callback(flush, None)
            os.dup2(_STDERR, _STDOUT)
        yield
