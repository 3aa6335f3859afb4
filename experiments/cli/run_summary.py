"""What a run prints at its end: the verdicts, and then the race."""

import polars as pl
from rich.table import Table as Grid
from rich.text import Text

from experiments.analysis import analyse
from experiments.analysis.claims.verdict_words import mood_of
from experiments.cli.console import STYLES, results
from experiments.reporting import claim_groups, opening
from experiments.reporting.choices import Names
from experiments.reporting.tables import race
from experiments.reporting.tables.claims import claims_table, explanations, worst_series
from experiments.reporting.tables.table import Estimate, Table, Verdict
from experiments.results import Results
from generators.output.wording import counted

_ONLY_ON_THE_PAGE = ("Measured", "Source", "Worst series")
_NARROWEST_WRAPPED = 12


def print_summary(stored: Results, *, every_claim: bool) -> None:
    """Unless `every_claim`, the shipped claims fold to a line, but for those that fail."""
    analysis = analyse(stored)
    claims = analysis.claims
    rows = claims.to_dicts()
    shown = [every_claim or row["kind"] == "user" or mood_of(row) == "bad" for row in rows]
    if any(shown):
        _print_claims(claims.filter(shown), stored.trials)
    if folded := [row for row, is_shown in zip(rows, shown, strict=True) if not is_shown]:
        _paragraph(_folded(folded, "other " * ((claims.filter(shown)["kind"] != "user").any())))
    if not rows:
        results.print("These trials are evidence for none of the claims.")
    if races := race.in_reading_order(analysis.race, stored.trials):
        _print_race(races)
    for text, mood in opening.warnings_of(stored):
        _paragraph(text, STYLES[mood])


def _print_claims(claims: pl.DataFrame, trials: pl.DataFrame) -> None:
    table = claims_table(claims, trials, Names()).without(_ONLY_ON_THE_PAGE)
    if _letters_needed(table) > results.width:
        table = table.without(["Tight"])
    bound = _widths(table)[table.header.index("Bound")]
    if _letters_needed(table) - bound + min(bound, _NARROWEST_WRAPPED) > results.width:
        table = table.without(["Excess"])
    _print_table(table, wrapping="Bound")
    for line in explanations(table.header, on_seconds="seconds" in claims["measure"]):
        _paragraph(line, "dim")
    if any(section.heading == claim_groups.LEMMAS for section in table.sections):
        _paragraph(f"{claim_groups.STRUCTURES} The report says what each claim measures.", "dim")
    for row in claims.iter_rows(named=True):
        if mood_of(row) != "good":
            _paragraph(f"{row['claim']} is {row['verdict']}. {worst_series(row).rstrip('.')}.")


def _folded(claims: list[dict], other: str) -> str:
    true = [claim for claim in claims if claim["expected"] == "holds"]
    moods = [mood_of(claim) for claim in claims if claim["expected"] == "fails"]
    parts = (
        [f"Of {counted(len(true), other + 'shipped claim')}, {opening.tally(true)}."]
        if true
        else []
    )
    if moods:
        caught = f"{moods.count('good')} of {len(moods)}"
        parts.append(f"Violated as expected: {caught} that are known to be false.")
    return " ".join(parts)


def _print_race(races: list[pl.DataFrame]) -> None:
    table = race.race_table(races[0], Names())
    results.print()
    _print_table(table.without(["Steepest on", "Note"]), wrapping="Solver")
    _paragraph(race.NOTE, "dim")
    for solver, note in (
        races[0]
        .filter(pl.col("exponent").is_null() | pl.col("ratio").is_null())
        .drop_nulls("note")
        .select("solver", "note")
        .rows()
    ):
        _paragraph(f"{solver}: {note}")
    if len(races) > 1:
        results.print(f"The report has the race of {counted(len(races) - 1, 'more experiment')}.")


def _print_table(table: Table, wrapping: str) -> None:
    """Headings stand between the rows, and take no part in the widths of the columns."""
    widths = _widths(table)
    spare = results.width - _letters_needed(table)
    index = table.header.index(wrapping)
    widths[index] = max(min(widths[index], _NARROWEST_WRAPPED), widths[index] + min(spare, 0))

    def print_rows(rows: list[list[str]], style: str = "") -> None:
        grid = Grid.grid(padding=(0, 1))
        for width, side in zip(widths, table.alignment, strict=True):
            grid.add_column(
                width=width, overflow="fold", justify="right" if side == "r" else "left"
            )
        for row in rows:
            grid.add_row(*map(_cell, row), style=style)
        results.print(grid)

    print_rows([table.header], "bold")
    for heading, rows in table.sections:
        results.print(Text(f"── {heading}", "bold"))
        print_rows(rows)


def _cell(cell: str) -> Text:
    if isinstance(cell, Verdict):
        return Text(cell, STYLES[cell.mood])
    return Text(cell.brief if isinstance(cell, Estimate) else cell)


def _widths(table: Table) -> list[int]:
    columns = zip(table.header, *table.rows, strict=True)
    return [max(_cell(cell).cell_len for cell in column) for column in columns]


def _letters_needed(table: Table) -> int:
    return sum(_widths(table)) + len(table.header) - 1


def _paragraph(text: str, style: str = "") -> None:
    results.print(Text(text, style), soft_wrap=False)
