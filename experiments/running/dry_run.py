"""What a run would do to a folder, found with no worker and no writing."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from experiments.results import MANIFEST, read_manifest, stored_rows
from experiments.running.experiment import Experiment
from experiments.running.plan import PlannedRow
from experiments.running.reuse import reusable
from experiments.running.runner import checked_plan
from experiments.running.schedule import why_skip
from experiments.trials.columns import Row, trials_frame

FATES = ("to run", "stored", "skipped", "superseded")


def dry_run(experiments: Sequence[Experiment], folder: Path | None) -> pl.DataFrame:
    """Return the planned trials and the superseded ones, with one of `FATES` in the column `fate`.

    A trial that is to run may yet be skipped, if a smaller one times out before it.
    """
    planned_rows = checked_plan(experiments, folder)
    reuse = reusable(planned_rows, _rows_in(folder))
    timeouts = [
        planned_rows[place] for place, row in reuse.kept.items() if row["status"] == "timeout"
    ]

    def fate(place: int, planned: PlannedRow) -> str:
        if place in reuse.kept:
            return "stored"
        return "skipped" if why_skip(planned, timeouts) else "to run"

    fates = [fate(place, planned) for place, planned in enumerate(planned_rows)]
    fates += ["superseded"] * len(reuse.superseded)
    rows = [planned.row({}) for planned in planned_rows] + reuse.superseded
    return trials_frame(rows).with_columns(fate=pl.Series(fates, dtype=pl.String))


def _rows_in(folder: Path | None) -> list[Row]:
    if folder is None or not (folder / MANIFEST).exists():
        return []
    read_manifest(folder)  # refuses a damaged or newer folder, as the run would
    return stored_rows(folder)
