"""Commands that solve one instance."""

from collections.abc import Sized
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from experiments.cli.console import Status, fail
from experiments.cli.small_inputs import answering
from experiments.cli.solving_options import (
    Assign,
    CentersAt,
    Existing,
    Highlight,
    Input,
    Json,
    Out,
    Plot,
    Solver,
    Venue,
    Width,
    takes_input,
)

commands = typer.Typer()


@commands.command()
@takes_input
def cover(
    given: Input,
    covering_range: Annotated[
        float, Option("--range", metavar="R", help="The largest expected distance allowed.")
    ],
    solver: Solver = None,
    centers_at: CentersAt = "anywhere",
    existing: Existing = None,
    assign: Assign = "any",
    skip_uncoverable: Annotated[
        bool, Option("--skip-uncoverable", help="Leave out, and list, the points out of reach.")
    ] = False,
    as_json: Json = False,
    out: Out = None,
    plot: Plot = None,
    highlight: Highlight = None,
    venue: Venue = None,
    width: Width = None,
) -> None:
    """Find the fewest centers that cover every point within a range."""
    import algorithms
    from experiments.cli import solving_output as output
    from experiments.cli.solving_plots import RequestedPlot
    from experiments.solving.skipping import cover_reachable
    from generators.formats.answer_tables import Answer

    with answering(solver):
        output.check_folder(out, existing)
        picture = RequestedPlot(plot, venue, width, highlight)
        instance = given.read()
        picture.check_point(instance)
        built = given.read_centers(existing, instance)
        if skip_uncoverable:
            answer = cover_reachable(instance, covering_range, solver, centers_at, built)
        else:
            try:
                solution = algorithms.cover(
                    instance, covering_range, solver, centers_at=centers_at, existing=built
                )
            except algorithms.InfeasibleError as error:
                advice = "To solve for the points in reach, add --skip-uncoverable."
                fail(f"{error} {advice}", Status.INFEASIBLE)
            answer = Answer(instance, instance, solution)
        if assign == "nearest":
            answer = answer.with_nearest_centers()
        output.save(answer, given.options(), out, picture)
        output.print_answer(answer, as_json)


@commands.command()
@takes_input
def kcenter(
    given: Input,
    k: Annotated[int, Option("-k", metavar="K", help="The most new centers allowed.")],
    solver: Solver = None,
    centers_at: CentersAt = "anywhere",
    existing: Existing = None,
    assign: Assign = "any",
    as_json: Json = False,
    out: Out = None,
    plot: Plot = None,
    highlight: Highlight = None,
    venue: Venue = None,
    width: Width = None,
) -> None:
    """Find the least range at which k centers cover every point."""
    from algorithms import k_center
    from experiments.cli import solving_output as output
    from experiments.cli.solving_plots import RequestedPlot
    from generators.formats.answer_tables import Answer

    with answering(solver):
        output.check_folder(out, existing)
        picture = RequestedPlot(plot, venue, width, highlight)
        instance = given.read()
        picture.check_point(instance)
        built = given.read_centers(existing, instance)
        _require_some_center(k, existing, built)
        solution = k_center(instance, k, solver, centers_at=centers_at, existing=built)
        answer = Answer(instance, instance, solution)
        if assign == "nearest":
            answer = answer.with_nearest_centers()
        output.save(answer, given.options(), out, picture)
        output.print_answer(answer, as_json)


@commands.command()
@takes_input
def tradeoff(
    given: Input,
    k: Annotated[int, Option("-k", metavar="K", help="The most centers to consider.")],
    solver: Annotated[
        str | None, Option(metavar="NAME", help="sweep (the default) or naive.")
    ] = None,
    centers_at: CentersAt = "anywhere",
    existing: Existing = None,
    as_json: Json = False,
    out: Out = None,
    plot: Plot = None,
    venue: Venue = None,
    width: Width = None,
) -> None:
    """List the least range for each number of centers from 1 to k."""
    from algorithms import nearest_centers, trade_off
    from experiments.cli import solving_output as output
    from experiments.cli.solving_plots import RequestedPlot
    from generators.formats.answer_tables import TradeOff
    from generators.formats.manifests import require_writable
    from generators.formats.solution_folder import write_trade_off

    with answering(solver):
        if out is not None:
            require_writable(out, "tradeoff", ["tradeoff.csv"])
        picture = RequestedPlot(plot, venue, width)
        instance = given.read()
        built = given.read_centers(existing, instance)
        _require_some_center(k, existing, built)
        most = min(k, instance.point_count)  # More centers than points gain nothing.
        ranges = trade_off(instance, most, solver, centers_at=centers_at, existing=built)
        alone = float(nearest_centers(instance, built)[1].max()) if built else None
        curve = TradeOff(instance, centers_at, ranges, built, alone)
        if out is not None:
            write_trade_off(curve, given.options(), out)
        picture.draw_trade_off(curve)
        output.print_trade_off(curve, as_json)


def _require_some_center(k: int, file: Path | None, existing: Sized | None) -> None:
    if k == 0 and file is not None and not existing:
        raise ValueError(f"{file} has no rows, so no center exists yet and k must be at least 1")
