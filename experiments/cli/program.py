"""The commands gathered into one program."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from experiments.cli import (
    comparing,
    exporting,
    fitting,
    generating,
    merging,
    own_solver,
    reporting,
    running,
    solving,
    verifying,
)

app = typer.Typer(
    help="Cover uncertain points in a tree, and test the claimed bounds of the solvers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for group in (
    solving,
    verifying,
    generating,
    running,
    exporting,
    own_solver,
    fitting,
    merging,
    comparing,
    reporting,
):
    app.add_typer(group.commands)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"treecover {version('treecover')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None: ...


def main() -> None:
    # A quarter of a short command's time would go on collections that walk numba's many objects.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Bounds are written with ² and ×, which not every terminal's encoding has.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    app()
