"""The command that joins result folders."""

from pathlib import Path
from typing import Annotated

import typer

from experiments.cli.console import Status, fail, messages, reported_plainly, results

commands = typer.Typer()


@commands.command()
def merge(
    folders: Annotated[list[Path], typer.Argument(metavar="RESULTS...", show_default=False)],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The merged result folder.")],
    name: Annotated[
        str | None,
        typer.Option(
            "--name", metavar="NAME", help="Make all experiments one, whatever they were called."
        ),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Pool folders whose code or answers differ.")
    ] = False,
) -> None:
    """Join result folders: other solvers, more sizes, or another machine."""
    if len(folders) < 2:
        fail("give two or more result folders", Status.BAD_INPUT)
    with reported_plainly():
        from experiments.merging.merge import merge
        from experiments.owned_files import PAGE
        from experiments.results import read_manifest, tally

        sizes = [len(read_manifest(folder).get("experiments") or ()) for folder in folders]
        merged = merge(folders, out, name=name, force=force)
    names = [experiment["name"] for experiment in merged.manifest["experiments"]]
    if len(names) > 1 and set(sizes) == {1}:
        messages.print(
            f"The experiments {', '.join(names)} stay apart, as their names differ. "
            "To race their solvers and join their curves, give --name NAME."
        )
    results.print(tally(merged.trials))
    results.print(f"report: {out / PAGE}")
