"""The command that compares two runs."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.text import Text

from experiments.cli.console import STYLES, Status, messages, new_table, reported_plainly, results
from experiments.cli.solving_options import Json

if TYPE_CHECKING:
    from experiments.analysis.performance.comparison import Comparison

commands = typer.Typer()

_LISTED_CHANGES = 20


@commands.command()
def compare(
    before: Annotated[Path, typer.Argument(metavar="DIR_A", help="The earlier result folder.")],
    after: Annotated[Path, typer.Argument(metavar="DIR_B", help="The later one.")],
    threshold: Annotated[
        float, typer.Option(help="A slowdown counts when its whole interval is above this ratio.")
    ] = 1.25,
    as_json: Json = False,
) -> None:
    """Compare two result folders. Exit status 1 means a slowdown or a changed answer."""
    with reported_plainly():
        from experiments import analysis
        from experiments.results import read_results

        found = analysis.compare(read_results(before), read_results(after), threshold)
    if found.unmatched:
        messages.print(f"warning: {found.unmatched} trials are in only one of the folders")
    if not found.ratios["same_host"].all():
        messages.print("warning: where the hosts differ, operations decide and seconds do not")
    if as_json:
        tables = {"ratios": found.ratios.to_dicts(), "changes": found.changes.to_dicts()}
        typer.echo(
            json.dumps({"regressed": found.regressed, "unmatched": found.unmatched} | tables)
        )
    else:
        _print_comparison(found, threshold)
    if found.regressed:
        raise typer.Exit(Status.CHECK_FAILED)


def _print_comparison(found: "Comparison", threshold: float) -> None:
    table = new_table("B / A", "Seconds", "At the largest M", "Ops", "Verdict")
    styles = {"slower": STYLES["bad"], "faster": STYLES["good"], "unclear": STYLES["unsure"]}
    solver = None
    for row in found.ratios.iter_rows(named=True):
        if solver != (solver := _solver(row)):
            table.add_row(Text(solver, "bold"))
        table.add_row(
            Text(f" {row['family']}"),
            _ratio(row, "seconds"),
            _ratio(row, "largest"),
            _ratio(row, "operations"),
            Text(row["verdict"], styles.get(row["verdict"], "")),
        )
    results.print(table)
    for row in found.changes.head(_LISTED_CHANGES).iter_rows(named=True):
        trial = f"{_solver(row)} on {row['family']}, M = {row['M']}, seed {row['seed']}"
        results.print(f"changed: {trial}: {row['change']}")
    slower = (found.ratios["verdict"] == "slower").sum()
    results.print(
        f"Slowdowns beyond {threshold:g}x: {slower}. Changed answers: {len(found.changes)}."
    )


def _solver(row: dict[str, Any]) -> str:
    problem = ", k-center" * (row["problem"] == "k_center")
    return f"{row['solver']}{problem}" + ", at vertices" * (row["centers_at"] == "vertices")


def _ratio(row: dict[str, Any], name: str) -> str:
    if row[name] is None:
        return ""
    low, high = row.get(f"{name}_low"), row.get(f"{name}_high")
    return f"{row[name]:.2f}" + (f" ({low:.2f}-{high:.2f})" if low is not None else "")
