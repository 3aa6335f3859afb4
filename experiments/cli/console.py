"""What all commands share: the two output streams and the exit statuses."""

import os
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import NoReturn

import typer
from rich import box
from rich.console import Console
from rich.table import Table

# Markup is off because users' names pass through here.
results = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
messages = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)

STYLES = {"good": "green", "unsure": "yellow", "bad": "bold red"}


class Status(IntEnum):
    CHECK_FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    INTERRUPTED = 130


def fail(message: str, status: Status) -> NoReturn:
    messages.print(f"error: {message}")
    raise typer.Exit(status)


def new_table(*headers: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for header in headers:
        table.add_column(header, overflow="fold")
    return table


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
    """With TREECOVER_TRACEBACK=1, print where an exception came from, and let it go on."""
    try:
        yield
    except (Exception, KeyboardInterrupt) as error:
        is_asked = os.environ.get("TREECOVER_TRACEBACK", "") not in ("", "0")
        if is_asked and not isinstance(error, typer.Exit):
            # An error that was reworded `from None` hides the one that a reader is looking for.
            earlier: BaseException | None = error
            while earlier is not None:
                earlier.__suppress_context__ = False
                earlier = earlier.__context__
            traceback.print_exception(error)
        raise
