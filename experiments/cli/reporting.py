"""The commands that rebuild a report, or make one figure or table of it."""

from pathlib import Path
from typing import Annotated, Any

import typer

from experiments.cli.console import reported_plainly, results
from experiments.reporting.catalogue import FIGURES, TABLES
from experiments.trials.axes import AXES
from experiments.trials.measures import MEASURES

commands = typer.Typer()


def _option(flag: str, metavar: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=meaning, show_default=False)


Folder = Annotated[Path, typer.Argument(metavar="RESULTS", help="A folder that a run wrote.")]
Experiment = Annotated[str | None, _option("--experiment", "NAME", "Only this experiment.")]
Solvers = Annotated[list[str] | None, _option("--solver", "NAME", "Only these; repeat it.")]
Families = Annotated[list[str] | None, _option("--family", "NAME", "Only these; repeat it.")]
Claims = Annotated[list[str] | None, _option("--claim", "NAME", "Only these; repeat it.")]
Measure = Annotated[
    str | None, _option("--measure", "WHAT", f"Show {', '.join(MEASURES)}, or a phase.")
]
XAxis = Annotated[
    str | None, _option("--x", "AXIS", f"Put {', '.join(AXES)} or a parameter along x.")
]
NoFits = Annotated[bool, typer.Option("--no-fits", help="Leave out fitted lines and exponents.")]
Check = Annotated[
    bool, typer.Option("--check", help="Exit with status 1 if a claim is violated unexpectedly.")
]
Labels = Annotated[
    list[str] | None,
    _option("--label", "NAME=TEXT", "Show a solver, family, claim or heading as TEXT; repeat it."),
]
Math = Annotated[bool, typer.Option("--math", help="Read $...$ in labels as mathematics.")]
Venue = Annotated[
    str | None, _option("--venue", "VENUE", "Fit the page of lipics, lncs, acm, ieee or siam.")
]
Width = Annotated[
    str | None, _option("--width", "LENGTH", "Such as 84mm or 3.3in; or column, or full.")
]
Height = Annotated[str | None, _option("--height", "LENGTH", "Such as 60mm.")]


@commands.command()
def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that a run wrote.")],
    check: Check = False,
) -> None:
    """Rebuild the fits, verdicts, figures, tables and page from stored trials, running none."""
    with reported_plainly():
        from experiments.reporting import write_report

        page = write_report(folder)
        results.print(f"report: {page}")
        if check:
            from experiments.cli.run_summary import require_claims_hold
            from experiments.results import read_results

            require_claims_hold(read_results(folder))


@commands.command()
def figure(
    context: typer.Context,
    folder: Folder,
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND",
            help=f"{', '.join(FIGURES)}; or the name of any figure in the report.",
        ),
    ],
    out: Annotated[Path, _option("--out", "FILE", "A .pdf, .png, .svg or .pgf file.")],
    experiment: Experiment = None,
    solvers: Solvers = None,
    families: Families = None,
    claims: Claims = None,
    measure: Measure = None,
    x: XAxis = None,
    no_fits: NoFits = False,
    labels: Labels = None,
    math: Math = False,
    venue: Venue = None,
    width: Width = None,
    height: Height = None,
) -> None:
    """Draw one figure of your own choosing, ready for a paper."""
    with reported_plainly():
        from experiments.reporting import write_figure

        write_figure(folder, kind, out, **_choices(context))
    results.print(f"figure: {out}")


@commands.command()
def table(
    context: typer.Context,
    folder: Folder,
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND",
            help=f"{', '.join(TABLES)}; or the name of any table in the report.",
        ),
    ],
    out: Annotated[Path, _option("--out", "FILE", "A .tex, .md or .csv file.")],
    experiment: Experiment = None,
    solvers: Solvers = None,
    families: Families = None,
    claims: Claims = None,
    measure: Measure = None,
    x: XAxis = None,
    no_fits: NoFits = False,
    labels: Labels = None,
    math: Math = False,
    venue: Venue = None,
    width: Width = None,
) -> None:
    """Write one table of your own choosing, ready for a paper."""
    with reported_plainly():
        from experiments.reporting import write_table

        write_table(folder, kind, out, **_choices(context))
    results.print(f"table: {out}")


def _choices(context: typer.Context) -> dict[str, Any]:
    """Return the options as the keywords of Python, whose names they have."""
    options = dict(context.params)
    for argument in ("folder", "kind", "out"):
        del options[argument]
    options["fits"] = not options.pop("no_fits")
    options["labels"] = list(options["labels"] or ())
    return options
