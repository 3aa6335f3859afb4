"""Commands that solve one instance."""

import shlex
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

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
    width: Width = None,
) -> None:
    """Find the fewest centers that cover every point within a range."""
    import algorithms
    from experiments.cli import solving_output as output
    from experiments.solving.skipping import cover_reachable
    from generators.formats.answer_tables import Answer

    with answering(solver):
        output.check_folder(out, existing)
        drawing = output.Drawing(plot, width, highlight)
        instance = given.read()
        drawing.check_point(instance)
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
        output.save(answer, given.options(), out, drawing)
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
    width: Width = None,
) -> None:
    """Find the least range at which k centers cover every point."""
    from algorithms import k_center
    from experiments.cli import solving_output as output
    from generators.formats.answer_tables import Answer

    with answering(solver):
        output.check_folder(out, existing)
        drawing = output.Drawing(plot, width, highlight)
        instance = given.read()
        drawing.check_point(instance)
        built = given.read_centers(existing, instance)
        solution = k_center(instance, k, solver, centers_at=centers_at, existing=built)
        answer = Answer(instance, instance, solution)
        if assign == "nearest":
            answer = answer.with_nearest_centers()
        output.save(answer, given.options(), out, drawing)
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
    width: Width = None,
) -> None:
    """List the least range for each number of centers from 1 to k."""
    from algorithms import nearest_centers, trade_off
    from experiments.cli import solving_output as output
    from generators.formats.answer_tables import TradeOff
    from generators.formats.manifests import require_writable
    from generators.formats.solution_folder import write_trade_off

    with answering(solver):
        if out is not None:
            require_writable(out, "tradeoff", ["tradeoff.csv"])
        drawing = output.Drawing(plot, width)
        instance = given.read()
        built = given.read_centers(existing, instance)
        most = min(k, instance.point_count)  # More centers than points gain nothing.
        ranges = trade_off(instance, most, solver, centers_at=centers_at, existing=built)
        alone = float(nearest_centers(instance, built)[1].max()) if built else None
        curve = TradeOff(instance, centers_at, ranges, built, alone)
        if out is not None:
            write_trade_off(curve, given.options(), out)
        drawing.draw_trade_off(curve)
        output.print_trade_off(curve, as_json)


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
    centers_at: CentersAt = "anywhere",
) -> None:
    """Check that a solution, or a table of centers, covers every point and that none does better.

    With --solution, the files are read with the options that the solution was made with.
    """
    from experiments.cli import solving_output as output
    from experiments.solving.centers_check import verify_centers
    from experiments.solving.folder_check import verify_folder
    from generators import read_centers
    from generators.formats.answer_tables import Answer

    with answering():
        if solution is not None:
            plain = given == Input(given.tree, given.locations) and centers_at == "anywhere"
            if not plain or centers is not None or covering_range is not None:
                raise ValueError("--solution takes no other option: its folder records them")
            answer = verify_folder(given.tree, given.locations, solution)
        elif centers is not None and covering_range is not None:
            instance = given.read()
            table = read_centers(centers, instance, **given.options().chosen())
            proved = verify_centers(instance, table, covering_range, centers_at)
            answer = Answer(instance, instance, proved)
        else:
            raise ValueError("give --solution DIR, or --centers FILE with --range R")
        output.print_verdict(answer)


@commands.command()
def generate(
    family: Annotated[
        str,
        Argument(
            metavar="FAMILY", help="Such as random, caterpillar, star-weighted or path-scattered."
        ),
    ],
    size: Annotated[int, Option(metavar="M", help="How many locations.")],
    out: Annotated[Path, Option(metavar="DIR", help="Write edges.csv and locations.csv here.")],
    seed: Annotated[int, Option(metavar="S", help="The same seed gives the same files.")] = 0,
    points: Annotated[int | None, Option(metavar="N", help="M / 4 if left out.")] = None,
    vertices: Annotated[int | None, Option(metavar="N", help="M if left out.")] = None,
) -> None:
    """Write a random instance of a family as an edge table and a location table."""
    import generators
    from experiments.cli import solving_output as output

    with answering():
        instance = generators.generate(family, size, seed, points=points, vertices=vertices)
        usual_range = generators.default_range(family, instance)
        origin = {"family": family, "size": size, "seed": seed, "points": points}
        origin |= {"vertices": vertices, "default_range": usual_range}
        generators.write_instance(instance, out, origin=origin)
        output.print_text(f"Wrote {output.sizes(instance)}. To solve it:")
        output.print_text(f"treecover cover {shlex.quote(str(out))} --range {usual_range!r}")
