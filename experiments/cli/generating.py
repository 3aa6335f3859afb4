"""The command that writes an instance of a family."""

import shlex
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from experiments.cli.small_inputs import answering

commands = typer.Typer()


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
    radius: Annotated[
        float | None,
        Option(metavar="R", help="How far a local point's locations may lie from its home."),
    ] = None,
) -> None:
    """Write a random instance of a family as an edge table and a location table."""
    import generators
    from experiments.cli.solving_output import print_text, sizes

    with answering():
        instance = generators.generate(
            family, size, seed, points=points, vertices=vertices, radius=radius
        )
        usual_range = generators.default_range(family, instance)
        origin = {
            "family": family,
            "size": size,
            "seed": seed,
            "points": points,
            "vertices": vertices,
            "default_range": usual_range,
        }
        if radius is not None:
            origin["radius"] = radius
        generators.write_instance(instance, out, origin=origin)
        print_text(f"Wrote {sizes(instance)}. To solve it:")
        print_text(f"treecover cover {shlex.quote(str(out))} --range {usual_range!r}")
