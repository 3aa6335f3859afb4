"""What `--dry-run` prints."""

from pathlib import Path

import polars as pl

from experiments.cli.console import results
from experiments.cli.terminal_tables import Cells, Heading, print_table
from experiments.owned_files import SUPERSEDED
from experiments.running.dry_run import FATES
from experiments.trials.parameters import joined, values_text
from generators.output.edits import next_numbered
from generators.output.wording import counted

_COUNTS = [fate.capitalize() for fate in FATES]
_LISTED_VALUES = 4


def print_dry_run(trials: pl.DataFrame, folder: Path | None) -> None:
    """Print a line for each solver of each experiment, and then the totals."""
    trials = trials.with_columns(
        solver=joined(pl.col("solver"), values_text(trials, of_solver=True))
    )
    lines: list[Cells | Heading] = []
    for (experiment,), rows in trials.group_by("experiment", maintain_order=True):
        lines.append(Heading(experiment))
        lines += [_line(own) for own in rows.partition_by("solver", maintain_order=True)]
    header = ["Solver", *_COUNTS, "Would run on"]
    print_table(header, lines, right_aligned=_COUNTS, wrapping=header[-1])

    due, stored, skipped, superseded = _counts(trials)
    planned = counted(due + stored + skipped, "trial")
    results.print(f"Would run {due:,} of {planned}; {stored:,} already stored.")
    if skipped:
        results.print(f"Would skip {skipped:,}: above max_size, or larger than one that timed out.")
    if folder is None:
        results.print("With --out DIR, this also shows what that folder holds already.")
    elif superseded:
        copy = next_numbered(folder / SUPERSEDED)
        results.print(f"Would supersede {counted(superseded, 'stored trial')}, kept in {copy}.")
    results.print("Nothing was run or written.")


def _line(trials: pl.DataFrame) -> Cells:
    due = trials.filter(fate="to run")
    cases = ""
    if len(due):
        families = _listed(due["family"].unique(maintain_order=True))
        cases = f"{families}; M = {_listed(due['size'].unique().sort())}"
    return [trials["solver"][0], *(f"{count:,}" for count in _counts(trials)), cases]


def _counts(trials: pl.DataFrame) -> list[int]:
    return [len(trials.filter(fate=fate)) for fate in FATES]


def _listed(values: pl.Series) -> str:
    texts = [str(value) for value in values]
    if len(texts) > _LISTED_VALUES:
        texts = [*texts[:2], "...", texts[-1]]
    return ", ".join(texts)
