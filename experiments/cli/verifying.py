"""The command that checks an answer, ours or another program's."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from experiments.cli.console import Status, fail
from experiments.cli.small_inputs import answering
from experiments.cli.solving_options import CentersAt, Input, takes_input

commands = typer.Typer()


@commands.command()
@takes_input
def verify(
    given: Input,
    solution: Annotated[
        Path | None, Option(metavar="DIR", help="A folder that --out wrote.")
    ] = None,
    centers: Annotated[
        Path | None, Option(metavar="FILE", help="A table of u, v and offset, from any program.")
    ] = None,
    covering_range: Annotated[
        float | None, Option("--range", metavar="R", help="The range that --centers are for.")
    ] = None,
    k: Annotated[
        int | None,
        Option("-k", metavar="K", help="Compare the range of --centers with the least for K."),
    ] = None,
    centers_at: CentersAt = "anywhere",
) -> None:
    """Check that a solution, or a table of centers, covers every point and that none does better.

    With --solution, the files are read with the options that the solution was made with.
    """
    with answering():
        if solution is not None:
            is_read_plainly = given == Input(given.tree, given.locations)
            has_question = (centers, covering_range, k) != (None, None, None)
            if has_question or centers_at != "anywhere" or not is_read_plainly:
                raise ValueError("--solution takes no other option: its folder records them")
            _verify_folder(given, solution)
        elif centers is not None and covering_range is not None and k is None:
            _verify_cover(given, centers, covering_range, centers_at)
        elif centers is not None and k is not None and covering_range is None:
            _verify_k_centers(given, centers, k, centers_at)
        else:
            raise ValueError("give --solution DIR, or --centers FILE with --range R or with -k K")


def _verify_folder(given: Input, folder: Path) -> None:
    from experiments.cli.solving_output import print_verdict
    from experiments.solving.folder_check import verify_folder

    print_verdict(verify_folder(given.tree, given.locations, folder))


def _verify_cover(given: Input, file: Path, covering_range: float, centers_at: CentersAt) -> None:
    from experiments.cli.solving_output import print_verdict
    from experiments.solving.centers_check import verify_centers
    from generators import read_centers
    from generators.formats.answer_tables import Answer

    instance = given.read()
    centers = read_centers(file, instance, **given.options().chosen())
    proved = verify_centers(instance, centers, covering_range, centers_at)
    print_verdict(Answer(instance, instance, proved))


def _verify_k_centers(given: Input, file: Path, k: int, centers_at: CentersAt) -> None:
    from experiments.cli.solving_output import print_ranges, print_verdict
    from experiments.solving.centers_check import verify_k_centers
    from generators import read_centers
    from generators.formats.answer_tables import Answer

    instance = given.read()
    centers = read_centers(file, instance, **given.options().chosen())
    achieved = verify_k_centers(instance, centers, k, centers_at)
    if achieved.is_optimal:
        print_verdict(Answer(instance, instance, achieved.solution))
        return
    print_ranges(instance, achieved)
    if achieved.least_range == 0:
        fail("optimality fails: the least range is 0", Status.CHECK_FAILED)
    # Enough digits that a ratio beyond the tolerance never reads as 1.
    ratio = f"{achieved.ratio:.{6 if achieved.ratio > 1.001 else 12}g}"
    fail(f"optimality fails: the range is {ratio} times the least", Status.CHECK_FAILED)
