"""Commands for the author of a solver: a place to start, and a hunt for its bugs."""

import shlex
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

from experiments.cli.console import Status, fail, reported_plainly, results

commands = typer.Typer()


@commands.command()
def init(
    folder: Annotated[Path, Argument(metavar="DIR", show_default=False)],
    language: Annotated[Literal["python", "cpp"], Option(help="The solver's language.")] = "python",
) -> None:
    """Write a small solver to start from, and an experiment that tests a claim about it."""
    with reported_plainly():
        from experiments.starters.copying import copy_starter

        names = copy_starter(language, folder)
    experiment = folder / "experiment.toml"
    steps = [["make", "-C", folder]] if "Makefile" in names else []
    steps.append(["treecover", "run", experiment, "--out", folder / "results"])
    hunt = ["treecover", "stress", experiment, "--out", folder / "failures"]
    results.print(f"Wrote {', '.join(names)} in {folder}. To judge its claim:")
    for step in steps:
        results.print(" ", shlex.join(map(str, step)))
    results.print(f"To look for bugs after an edit:\n  {shlex.join(map(str, hunt))}")


@commands.command()
def stress(
    experiment: Annotated[Path, Argument(metavar="EXPERIMENT.toml", show_default=False)],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="A failing case goes into DIR/SOLVER.")
    ] = None,
    cases: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            help="How many cases each solver gets.",
            show_default="2000, or 600 for a command",
        ),
    ] = None,
    seed: Annotated[
        int, Option(metavar="S", min=0, help="The same seed gives the same cases.")
    ] = 0,
    replay: Annotated[
        Path | None, Option(metavar="DIR", help="Run only the case that is kept in this folder.")
    ] = None,
    keep_worst: Annotated[
        bool,
        Option("--keep-worst", help="Keep the worst case of an inexact solver that passes."),
    ] = False,
) -> None:
    """Try an experiment's solvers on small, hard cases, and shrink any case that one fails."""
    if (out is None) == (replay is None):
        fail("give --out DIR to search, or --replay DIR to run a kept case", Status.BAD_INPUT)
    with reported_plainly():
        from experiments.cli import stress_output as output
        from experiments.stress import session

        observer, failed = output.StressProgress(), False
        if replay is not None:
            name, tried = session.replay(experiment, replay, observer)
            output.print_tried_case(name, tried)
            failed = tried.failed
        if out is not None:
            for solver in session.stress(
                experiment, out, observer, case_count=cases, seed=seed, keep_worst=keep_worst
            ):
                output.print_stressed_solver(solver, experiment, out)
                failed |= solver.result.failure is not None
    if failed:
        raise typer.Exit(Status.CHECK_FAILED)
