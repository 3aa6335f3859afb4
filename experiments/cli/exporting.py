"""The command that hands an experiment's instances to others."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from experiments.cli.console import reported_plainly, results

commands = typer.Typer()


@commands.command()
def export(
    experiment: Annotated[Path, Argument(metavar="EXPERIMENT.toml", show_default=False)],
    out: Annotated[Path, Option(metavar="DIR", help="It gets a folder for each question.")],
) -> None:
    """Write an experiment's instances with their questions, for others to solve exactly those."""
    with reported_plainly():
        from experiments.running import read_experiment
        from experiments.running.export import export
        from experiments.running.progress import ProgressBar
        from generators.output.wording import counted

        count = export(read_experiment(experiment), out, ProgressBar())
    results.print(f"Wrote {counted(count, 'instance folder')} in {out}.")
    results.print(f'An experiment beside it asks the same questions with: files = "{out.name}/*"')
