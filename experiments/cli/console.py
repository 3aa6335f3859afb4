"""What all commands share: the two output streams and the exit statuses."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import Any, NoReturn, TextIO, cast

import typer
from rich.console import Console

from experiments.tracebacks import full_traceback, wants_tracebacks


class _StandardOutput:
    """`sys.stdout`, whose errors name it, as those of a file do."""

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stdout, name)

    def write(self, text: str) -> int:
        if sys.stdout is None:  # The program was started with it closed.
            return len(text)
        try:
            sys.stdout.write(text)
            sys.stdout.flush()
        except OSError as error:
            error.filename = "standard output"
            # Otherwise Python would try once more on its way out, and report that too.
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise
        return len(text)

    def flush(self) -> None:
        """Each write has done so."""


# Markup is off because users' names pass through here.
_PLAIN: dict[str, Any] = {"markup": False, "highlight": False, "emoji": False, "soft_wrap": True}
results = Console(file=cast(TextIO, _StandardOutput()), **_PLAIN)
messages = Console(stderr=True, **_PLAIN)

STYLES = {"good": "green", "unsure": "yellow", "bad": "bold red"}


class Status(IntEnum):
    CHECK_FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    INTERRUPTED = 130


def fail(message: str, status: Status) -> NoReturn:
    messages.print(f"error: {message}")
    raise typer.Exit(status)


def announce_compilation() -> None:
    messages.print("Compiling kernels. This happens once and takes up to a minute or so.")


@contextmanager
def reported_plainly() -> Iterator[None]:
    """Show warnings, compilation and expected errors as one line each."""
    from algorithms import InfeasibleError, VerificationError
    from algorithms.kernels.compilation import on_first_compilation

    with warnings.catch_warnings(), on_first_compilation(announce_compilation):
        warnings.showwarning = lambda message, *_, **__: messages.print(f"warning: {message}")
        try:
            with _traceback_if_asked():
                yield
        except InfeasibleError as error:
            fail(str(error), Status.INFEASIBLE)
        except VerificationError as error:
            fail(str(error), Status.CHECK_FAILED)
        except ValueError as error:
            fail(str(error), Status.BAD_INPUT)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            fail(f"{place}{error.strerror or error}", Status.BAD_INPUT)
        except MemoryError as error:
            fail(f"not enough memory. {error}".strip(), Status.BAD_INPUT)
        except KeyboardInterrupt:
            fail("interrupted", Status.INTERRUPTED)


@contextmanager
def _traceback_if_asked() -> Iterator[None]:
    try:
        yield
    except (Exception, KeyboardInterrupt) as error:
        if wants_tracebacks() and not isinstance(error, typer.Exit):
            messages.print(full_traceback(error), end="")
        raise
