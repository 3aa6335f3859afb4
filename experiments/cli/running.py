"""Commands that run experiments."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from experiments.cli.console import Status, fail, reported_plainly, results
from experiments.cli.reporting import Check

if TYPE_CHECKING:
    from experiments.running.experiment import Experiment

commands = typer.Typer()


class Profile(StrEnum):
    QUICK = "quick"
    FULL = "full"


Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Send the trials to this Dask scheduler."),
]
DryRun = Annotated[
    bool,
    typer.Option(
        "--dry-run", help="Show what would run, is stored, or would be superseded. Write nothing."
    ),
]


@commands.command()
def run(
    experiment: Annotated[Path, typer.Argument(metavar="EXPERIMENT.toml", show_default=False)],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The result folder. A real run needs one.")
    ] = None,
    scheduler: Scheduler = None,
    dry_run: DryRun = False,
    check: Check = False,
) -> None:
    """Run an experiment and write its report. Repeating it runs only the missing trials."""
    with reported_plainly():
        from experiments.running import read_experiment

        if dry_run:
            _show_plan([read_experiment(experiment)], out)
        elif out is None:
            fail("give --out DIR, the folder for the results", Status.BAD_INPUT)
        else:
            _run([read_experiment(experiment)], out, scheduler, file=experiment, check=check)


@commands.command()
def reproduce(
    profile: Annotated[
        Profile, typer.Option(help="quick takes minutes, and full up to an hour.")
    ] = Profile.QUICK,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The result folder.", show_default="results/PROFILE"),
    ] = None,
    scheduler: Scheduler = None,
    dry_run: DryRun = False,
    check: Check = False,
) -> None:
    """Test the paper's claims: run the shipped experiments and write their report."""
    with reported_plainly():
        from experiments.suites.profiles import read_suite

        folder = out or Path("results", profile.value)
        if dry_run:
            _show_plan(read_suite(profile.value), folder)
        else:
            _run(read_suite(profile.value), folder, scheduler, profile=profile.value, check=check)


def _show_plan(experiments: "list[Experiment]", folder: Path | None) -> None:
    from experiments.cli.dry_run_output import print_dry_run
    from experiments.running.dry_run import dry_run

    print_dry_run(dry_run(experiments, folder), folder)


def _run(
    experiments: "list[Experiment]",
    folder: Path,
    scheduler: str | None,
    file: Path | None = None,
    profile: str | None = None,
    check: bool = False,
) -> None:
    from experiments.cli.run_summary import print_summary, require_claims_hold
    from experiments.owned_files import PAGE
    from experiments.results import tally
    from experiments.running.runner import run_and_report, wrong_answers

    stored = run_and_report(experiments, folder, scheduler=scheduler, profile=profile)
    results.print(tally(stored.trials))
    print_summary(stored)
    results.print(f"report: {folder / PAGE}")
    if notice := wrong_answers(stored, folder, file):
        fail(notice, Status.CHECK_FAILED)
    if check:
        require_claims_hold(stored)
