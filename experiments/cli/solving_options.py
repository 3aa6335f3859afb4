"""The arguments and options that the solving commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from experiments.cli.assignments import assignments

if TYPE_CHECKING:
    from algorithms import Centers
    from generators.formats.named_instance import NamedInstance
    from generators.formats.read_options import ReadOptions

Tree = Annotated[
    Path,
    Argument(
        metavar="TREE", help="A jplace, Newick or NEXUS file, an edge table, or a generated folder."
    ),
]
Locations = Annotated[
    Path | None,
    Argument(
        metavar="LOCATIONS",
        help="A location table. Without it, the points are the placements, leaves or vertices.",
    ),
]
Solver = Annotated[
    str | None,
    Option(metavar="NAME", help="sweep (the default), paper, naive, path, kariv-hakimi or milp."),
]
CentersAt = Annotated[Literal["anywhere", "vertices"], Option(help="Where centers may stand.")]
Existing = Annotated[
    Path | None,
    Option(metavar="FILE", help="Centers that already exist: a table of u, v, offset, or of u."),
]
Assign = Annotated[
    Literal["any", "nearest"], Option(help="Which of the centers that cover it a point is given.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write the answer's tables here.")]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Draw it as .pdf, .png, .svg or .pgf.")]
Highlight = Annotated[
    str | None, Option(metavar="POINT", help="Pick out this point and its region in the plot.")
]
Venue = Annotated[
    str | None,
    Option(metavar="NAME", help="Draw the plot for lipics, lncs, acm, ieee or siam."),
]
Width = Annotated[
    str | None, Option(metavar="LENGTH", help="The plot's width, such as 84mm; or column, or full.")
]


def _reading_option(*flags: str, help: str, metavar: str | None = None) -> Any:
    return Option(*flags, help=help, metavar=metavar, rich_help_panel="Reading")


@dataclass(frozen=True)
class Input:
    """The files to read, and how."""

    tree: Tree
    locations: Locations = None
    column: Annotated[
        list[str] | None,
        _reading_option(
            metavar="ROLE=HEADER",
            help="A table's own header for u, v, length, point, location_u, location_v, offset, "
            "probability or weight. May be repeated.",
        ),
    ] = None
    where: Annotated[
        list[str] | None,
        _reading_option(
            metavar="COLUMN=VALUE", help="Keep only these rows of the edge table. May be repeated."
        ),
    ] = None
    encoding: Annotated[
        str | None,
        _reading_option(metavar="NAME", help="The code page, such as cp1252, if not UTF-8."),
    ] = None
    decimal: Annotated[
        str | None, _reading_option(metavar="MARK", help="The tables' decimal mark: '.' or ','.")
    ] = None
    normalize: Annotated[
        bool, _reading_option("--normalize", help="Scale each point's probabilities to sum to one.")
    ] = False
    weight_by_mass: Annotated[
        bool,
        _reading_option("--weight-by-mass", help="jplace: weight each entry by its reads' mass."),
    ] = False
    post_prob: Annotated[
        bool, _reading_option("--post-prob", help="jplace: use post_prob, not like_weight_ratio.")
    ] = False
    flip_distal: Annotated[
        bool,
        _reading_option("--flip-distal", help="jplace: measure distal_length from the parent."),
    ] = False

    def options(self) -> "ReadOptions":
        from generators.formats.read_options import ReadOptions

        paired = {
            "columns": assignments("--column", "ROLE=HEADER", self.column),
            "where": assignments("--where", "COLUMN=VALUE", self.where),
        }
        others = vars(self).keys() - {"tree", "locations", "column"}
        return ReadOptions.of({name: getattr(self, name) for name in others} | paired)

    def read(self) -> "NamedInstance":
        from generators import read_instance

        return read_instance(self.tree, self.locations, **self.options().chosen())

    def read_centers(self, file: Path | None, instance: "NamedInstance") -> "Centers | None":
        from generators import read_centers

        return None if file is None else read_centers(file, instance, **self.options().chosen())


def takes_input(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of `Input` in place of the command's first parameter."""
    shared = inspect.signature(Input).parameters
    own = list(inspect.signature(command).parameters.values())[1:]

    @functools.wraps(command)
    def spread(**arguments: Any) -> None:
        command(Input(**{name: arguments.pop(name) for name in shared}), **arguments)

    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (*shared.values(), *own)]
    spread.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    spread.__annotations__ = {each.name: each.annotation for each in parameters}
    return spread
