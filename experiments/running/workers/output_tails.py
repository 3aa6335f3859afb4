"""The end of what a program prints. The rest is dropped, so that no disk fills up."""

import os
import re
import selectors
import threading
import time
from contextlib import suppress

_TAIL_BYTES = 4096
_PIPE_BYTES = 2**18
_FEW_BYTES = 2**14
_PAUSE_SECONDS = 0.001


class OutputTails:
    """Pipes for a program's standard `output` and `errors`, which a thread keeps empty."""

    def __init__(self) -> None:
        output, self.output = _roomy_pipe()
        errors, self.errors = _roomy_pipe()
        self._tails = {output: b"", errors: b""}
        self._stop_signal, self._stop = os.pipe()
        self._closed = False
        self._thread = threading.Thread(target=self._drain, daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Read what waits in the pipes, and close them. A stray descendant is not waited for."""
        if self._closed:
            return
        self._closed = True
        os.write(self._stop, b".")
        self._thread.join()
        for pipe in (*self._tails, self.output, self.errors, self._stop_signal, self._stop):
            os.close(pipe)

    def last_messages(self) -> tuple[str, str]:
        """The last message on standard output, and the last on standard error."""
        output, errors = self._tails.values()
        return _last_message(output), _last_message(errors)

    def _drain(self) -> None:
        with selectors.DefaultSelector() as selector:
            for pipe in (*self._tails, self._stop_signal):
                selector.register(pipe, selectors.EVENT_READ)
            while True:
                ready = [key.fd for key, _ in selector.select()]
                count = sum(self._read(pipe) for pipe in self._tails)
                if self._stop_signal in ready:
                    return
                if count < _FEW_BYTES:
                    # To wake a reader for each line would cost the program time.
                    time.sleep(_PAUSE_SECONDS)

    def _read(self, pipe: int) -> int:
        """Take what waits in `pipe`, and return the number of bytes."""
        try:
            chunk = os.read(pipe, _PIPE_BYTES)
        except BlockingIOError:
            return 0
        self._tails[pipe] = (self._tails[pipe] + chunk[-_TAIL_BYTES:])[-_TAIL_BYTES:]
        return len(chunk)


def _roomy_pipe() -> tuple[int, int]:
    import fcntl  # Windows has none, and must get as far as its refusal.

    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with suppress(AttributeError, OSError):
        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return reading, writing


def _last_message(tail: bytes) -> str:
    """The last line, with the indented ones that C++ and Java add, and without Rust's `note:`."""
    messages = re.split(r"[\r\n](?=\S)", tail.decode(errors="replace").strip())
    last = next(
        (text for text in reversed(messages) if not text.startswith("note: ")), messages[-1]
    )
    return " ".join(last.split())
