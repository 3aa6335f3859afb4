"""The command that compares two runs."""

from collections.abc import Callable
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

import orjson
import typer
from rich.text import Text

from experiments.cli.console import STYLES, Status, messages, reported_plainly, results
from experiments.cli.solving_options import Json
from experiments.cli.terminal_tables import Cells, Heading, print_table
from experiments.trials import units

if TYPE_CHECKING:
    from experiments.analysis.performance.comparison import Comparison

commands = typer.Typer()

Row: TypeAlias = dict[str, Any]
_LISTED_CHANGES = 20
_VERDICT_STYLES = {
    **dict.fromkeys(("slower", "worse"), STYLES["bad"]),
    **dict.fromkeys(("faster", "better"), STYLES["good"]),
    "unclear": STYLES["unsure"],
}


@commands.command()
def compare(
    before: Annotated[Path, typer.Argument(metavar="DIR_A", help="The earlier result folder.")],
    after: Annotated[Path, typer.Argument(metavar="DIR_B", help="The later one.")],
    threshold: Annotated[
        float, typer.Option(help="A slowdown counts when its whole interval is above this ratio.")
    ] = 1.25,
    as_json: Json = False,
) -> None:
    """Compare two result folders. Exit status 1 is a slowdown, or a changed or worse answer."""
    with reported_plainly():
        from experiments import analysis
        from experiments.results import read_results

        found = analysis.compare(read_results(before), read_results(after), threshold)
    if found.unmatched:
        messages.print(f"warning: {found.unmatched} trials are in only one of the folders")
    if not found.ratios["same_host"].all():
        messages.print("warning: where the hosts differ, operations decide and seconds do not")
    if as_json:
        summary = {"regressed": found.regressed, "unmatched": found.unmatched}
        tables = {
            name: getattr(found, name).to_dicts() for name in ("ratios", "changes", "quality")
        }
        # JSON has no infinity, so an infinite ratio comes out as null.
        typer.echo(orjson.dumps(summary | tables).decode())
    else:
        _print_comparison(found, threshold)
    if found.regressed:
        raise typer.Exit(Status.CHECK_FAILED)


def _print_comparison(found: "Comparison", threshold: float) -> None:
    header = ["B / A", "Seconds", "At the largest M", "Ops", "Verdict"]
    print_table(header, _by_solver(found.ratios.to_dicts(), _speed_cells))
    if len(found.quality):
        header = ["Mean ratio", "A", "B", "Better", "Worse", "Quality"]
        print_table(header, _by_solver(found.quality.to_dicts(), _quality_cells))
    for row in found.changes.head(_LISTED_CHANGES).iter_rows(named=True):
        trial = f"{_solver(row)} on {row['family']}, M = {row['M']}, seed {row['seed']}"
        results.print(f"changed: {trial}: {row['change']}")
    slower = (found.ratios["verdict"] == "slower").sum()
    summary = f"Slowdowns beyond {threshold:g}x: {slower}. Changed answers: {len(found.changes)}."
    if len(found.quality):
        summary += f" Losses of quality: {(found.quality['verdict'] == 'worse').sum()}."
    results.print(summary)


def _by_solver(rows: list[Row], cells_of: Callable[[Row], Cells]) -> list[Cells | Heading]:
    lines: list[Cells | Heading] = []
    for solver, own in groupby(sorted(rows, key=_solver), key=_solver):
        lines += [Heading(solver), *map(cells_of, own)]
    return lines


def _solver(row: Row) -> str:
    parts = [row["solver"]]
    if row["problem"] == "k_center":
        parts.append("k-center")
    if row["centers_at"] == "vertices":
        parts.append("at vertices")
    return ", ".join(parts)


def _speed_cells(row: Row) -> Cells:
    ratios = (_ratio(row, name) for name in ("seconds", "largest", "operations"))
    return [row["family"], *ratios, _verdict(row)]


def _quality_cells(row: Row) -> Cells:
    means = (units.ratio(row[name]) for name in ("mean_ratio", "mean_ratio_after"))
    counts = (f"{row[name]} of {row['pairs']}" for name in ("better", "worse"))
    return [row["family"], *means, *counts, _verdict(row)]


def _verdict(row: Row) -> Text:
    return Text(row["verdict"], _VERDICT_STYLES.get(row["verdict"], ""))


def _ratio(row: Row, name: str) -> str:
    if row[name] is None:
        return ""
    low, high = row.get(f"{name}_low"), row.get(f"{name}_high")
    interval = "" if low is None else f" ({low:.2f}-{high:.2f})"
    return f"{row[name]:.2f}{interval}"
