"""The stored format: `manifest.json`, and `trials.parquet` with one flat row for each trial."""

import json
import os
import textwrap
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from experiments.trials.axes import AXES
from experiments.trials.columns import Row, is_ok, trials_frame, with_every_column
from experiments.trials.series import CASE, SERIES
from experiments.trials.tidy import tidy

FORMAT_VERSION = 1
"""That of a folder with no trials yet."""
_READABLE_VERSIONS = (1, 2)
TIMING_METHOD = "warm"
MANIFEST = "manifest.json"
TRIALS = "trials.parquet"
JOURNAL = "journal.jsonl"
"""Rows that are not yet in `TRIALS`, while a run lasts or after it was killed."""

_ESSENTIAL = ("family", "solver", "M", "n", "seed", "status", "seconds")


class Results(NamedTuple):
    manifest: dict[str, Any]
    trials: pl.DataFrame

    def __repr__(self) -> str:
        names = (
            self.trials[key].drop_nulls().unique(maintain_order=True)
            for key in ("solver", "family")
        )
        solvers, families = (
            textwrap.shorten(", ".join(one), 40, placeholder=" ...") for one in names
        )
        return f"<Results of {solvers} on {families}; {tally(self.trials)}>"

    @property
    def timing_method(self) -> str:
        """`warm`, or `mixed` if solves of 0.2 s or more were timed cold, and some while traced."""
        return self.manifest.get("timing_method", "mixed")


def tally(trials: pl.DataFrame) -> str:
    counts = trials["status"].value_counts().sort("count", "status", descending=True).iter_rows()
    statuses = ", ".join(f"{count} {status}" for status, count in counts)
    return f"{len(trials)} trials: {statuses}" if statuses else "0 trials"


def tidy_trials(results: Results | pl.DataFrame) -> pl.DataFrame:
    return tidy(results.trials if isinstance(results, Results) else results)


def format_version_of(trials: pl.DataFrame) -> int:
    """Return 2 for trials that a reader of version 1 would misread, and 1 for any others.

    That reader takes every answer for optimal, pools the values of a parameter, and counts a trial
    twice if it ran on two hosts.
    """
    trials = tidy(trials)
    has_grid = (pl.col("solver") != pl.col("entry")) | (pl.col("family_values") != "")
    is_repeated = pl.col("host").filter(is_ok).n_unique().over(*SERIES, *CASE, "step") > 1
    is_newer = ~pl.col("exact") | has_grid | is_repeated | ~pl.col("varies").is_in(list(AXES))
    return 2 if trials.select(is_newer.any()).item() else 1


def read_results(folder: str | os.PathLike[str]) -> Results:
    """What `treecover run` or `treecover reproduce` stored in `folder`."""
    folder = Path(folder)
    manifest = read_manifest(folder)
    if not (folder / TRIALS).is_file():
        raise ValueError(f"{folder} has no {TRIALS}: repeat the command that began it")
    unfolded = (folder / JOURNAL).exists()
    trials = trials_frame(stored_rows(folder)) if unfolded else _read_trials(folder / TRIALS)
    if len(trials) < (planned := manifest.get("planned_trials", 0)):
        message = f"{folder} is unfinished: it has {len(trials)} of {planned} trials"
        warnings.warn(message, stacklevel=2)
    return Results(manifest, _with_timing(trials, manifest))


def stored_rows(folder: Path) -> list[Row]:
    """The rows of the table and of the journal, but for a last line that was cut short."""
    lines = []
    with suppress(FileNotFoundError):
        lines = (folder / JOURNAL).read_bytes().splitlines()
    rows = _read_trials(folder / TRIALS).to_dicts() if (folder / TRIALS).exists() else []
    # A run that was killed while folding the journal leaves its rows in both.
    folded = {(row["experiment"], row["trial"]) for row in rows}
    for number, line in enumerate(lines, 1):
        try:
            row = json.loads(line)
            if (row["experiment"], row["trial"]) not in folded:
                rows.append(row)
        except (ValueError, KeyError, TypeError):
            if number < len(lines):
                raise ValueError(f"{folder / JOURNAL}, line {number} is damaged") from None
    return rows


def read_manifest(folder: Path) -> dict[str, Any]:
    file = folder / MANIFEST
    if not file.is_file():
        cause = f"it has no {MANIFEST}" if folder.is_dir() else "there is no such folder"
        raise ValueError(f"{folder} is not a result folder: {cause}")
    try:
        manifest = json.loads(file.read_bytes())
        version = manifest["format_version"]
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{file} is damaged, or was not written by treecover") from None
    if version not in _READABLE_VERSIONS:
        raise ValueError(f"{file} has format version {version!r}, and this treecover reads 1 and 2")
    return manifest


def _with_timing(trials: pl.DataFrame, manifest: dict[str, Any]) -> pl.DataFrame:
    """Before rows said what their seconds are, a command's were always its whole process's."""
    commands = [
        (pl.col("experiment") == experiment.get("name")) & (pl.col("solver") == solver.get("name"))
        for experiment in manifest.get("experiments") or ()
        for solver in experiment.get("solvers", ())
        if isinstance(solver, dict) and solver.get("command")
    ]
    is_command = pl.any_horizontal(False, *commands)
    unsaid = pl.col("timing").is_null() & pl.col("seconds").is_not_null()
    return trials.with_columns(
        timing=pl.when(unsaid & is_command)
        .then(pl.lit("process"))
        .when(unsaid)
        .then(pl.lit("solve"))
        .otherwise("timing"),
        process_seconds=pl.when(unsaid & is_command).then("seconds").otherwise("process_seconds"),
    )


def _read_trials(file: Path) -> pl.DataFrame:
    try:
        trials = pl.read_parquet(file.read_bytes())
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        raise ValueError(f"{file} is damaged: {error}") from None
    if missing := [name for name in _ESSENTIAL if name not in trials.columns]:
        raise ValueError(f"{file} has no column {', '.join(missing)}")
    return with_every_column(trials)
