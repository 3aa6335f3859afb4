"""What a run prints at its end: the verdicts, what it varies, quality and the race."""

from collections.abc import Iterator

import polars as pl
from rich.text import Text

from experiments.analysis.claims.verdict_words import severity_of
from experiments.analysis.study import Study
from experiments.cli.console import STYLES, Status, fail, results
from experiments.cli.terminal_tables import Cells, Heading, fits_terminal, print_table
from experiments.reporting import claim_groups, notation
from experiments.reporting.findings import warnings_of
from experiments.reporting.kind import TableKind
from experiments.reporting.labels import Labels
from experiments.reporting.selection import Selection, selected
from experiments.reporting.tables import claims, curves, quality, race
from experiments.reporting.typesetting.text_table import EstimateCell, TextTable, VerdictCell
from experiments.results import Results
from generators.output.wording import counted

_ONLY_ON_THE_PAGE = ("Measured", "Source", "Worst series")
_MOST_CURVE_LINES = 24


def print_summary(stored: Results) -> None:
    """In a user's run, a shipped claim is shown only if it is violated."""
    study = Study.of(stored)
    _print_claims(study)
    if not study.is_ours:
        _print_curves(study)
        for chosen, numbers in _in_report(quality.QUALITY, study):
            table = quality.QUALITY.lay_out(numbers, chosen, Labels())
            _print(table, wrapping="Solver", note=table.note)
    _print_race(study)
    for text, severity in warnings_of(study):
        _paragraph(text, STYLES[severity])


def require_claims_hold(stored: Results) -> None:
    """Exit with status 1 if a claim that is expected to hold is violated."""
    if names := Study.of(stored).claims.filter(claim_groups.is_violated)["claim"].to_list():
        count = counted(len(names), "claim is", "claims are")
        fail(f"{count} violated: {notation.listed(names)}", Status.CHECK_FAILED)


def _in_report(kind: TableKind, study: Study) -> Iterator[Selection]:
    found = (selected(kind, study, exhibit.choices) for exhibit in kind.in_report(study))
    return (selection for selection in found if len(selection.numbers))


def _print_claims(study: Study) -> None:
    shown = claim_groups.as_chosen(study.claims.filter(claim_groups.in_the_open(study)))
    if shown.is_empty():
        return
    table = claims.CLAIMS.lay_out(shown, study, Labels()).without(_ONLY_ON_THE_PAGE)
    if not fits_terminal(table.header, _lines(table)):
        table = table.without(["Tight"])
    if not fits_terminal(table.header, _lines(table), wrapping="Bound"):
        table = table.without(["Excess"])
    _print(table, wrapping="Bound")
    for line in claims.explanations(table.header, on_seconds="seconds" in shown["measure"]):
        _paragraph(line, "dim")
    if claim_groups.LEMMAS in table.headings:
        _paragraph(f"{claim_groups.STRUCTURES} The report says what each claim measures.", "dim")
    for row in shown.iter_rows(named=True):
        if severity_of(row) != "good":
            cause = claims.worst_series(row).rstrip(".")
            _paragraph(f"{row['claim']} is {row['verdict']}. {cause}.")


def _print_curves(study: Study) -> None:
    """Print the first table of what an experiment varies, if it is short."""
    for chosen, numbers in _in_report(curves.CURVES, study):
        table = curves.CURVES.lay_out(numbers, chosen, Labels())
        lines = _lines(table)
        if len(lines) <= _MOST_CURVE_LINES and fits_terminal(table.header, lines):
            _print(table, note=table.note)
        return


def _print_race(study: Study) -> None:
    races = list(_in_report(race.RACE, study))
    if not races:
        return
    chosen, rows = races[0]
    table = race.RACE.lay_out(rows, chosen, Labels()).without(["Steepest on", "Note"])
    _print(table, wrapping="Solver", note=table.note)
    has_gap = pl.col("exponent").is_null() | pl.col("ratio").is_null()
    for solver, note in rows.filter(has_gap).drop_nulls("note").select("solver", "note").rows():
        _paragraph(f"{solver}: {note}")
    if len(races) > 1:
        results.print(f"The report has the race of {counted(len(races) - 1, 'more experiment')}.")


def _print(table: TextTable, wrapping: str | None = None, note: str = "") -> None:
    right = [name for name, side in zip(table.header, table.alignment, strict=True) if side == "r"]
    results.print()
    print_table(table.header, _lines(table), right_aligned=right, wrapping=wrapping)
    if note:
        _paragraph(note, "dim")


def _lines(table: TextTable) -> list[Cells | Heading]:
    lines: list[Cells | Heading] = []
    for heading, rows in table.sections:
        lines.append(Heading(heading))
        lines += ([_cell(cell) for cell in row] for row in rows)
    return lines


def _cell(cell: str) -> Text:
    if isinstance(cell, VerdictCell):
        return Text(cell, STYLES[cell.severity])
    return Text(cell.brief if isinstance(cell, EstimateCell) else cell)


def _paragraph(text: str, style: str = "") -> None:
    results.print(Text(text, style), soft_wrap=False)
