"""Solvers in any language: a program reads the instance's tables and writes its centers."""

import errno
import os
import shutil
import signal
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import polars as pl

from algorithms import Centers, Instance
from experiments.running.entries.placeholders import filled
from experiments.running.failures import TrialError
from experiments.running.measuring.cases import Case
from experiments.running.measuring.reported_work import report_columns
from experiments.running.measuring.timing import Solve, require_in_time
from experiments.running.plug_ins.imports import watching_environment
from experiments.running.trial import Trial
from experiments.running.workers.processes import Ending, Guarded
from experiments.running.workers.serving import Supervision
from experiments.trials.columns import value_text
from generators import write_instance
from generators.formats.center_table import centers_of
from generators.formats.text.read_table import Column, read_table

REFUSAL_STATUS = 77
"""As in Automake and Meson, where it marks a test as skipped."""

_GUARD_START_SECONDS = 0.5
_CENTER_COLUMNS = {
    "u": Column("u", numeric=True),
    "v": Column("v", numeric=True, required=False),
    "offset": Column("offset", numeric=True, required=False),
}


class Command:
    def __init__(self, supervision: Supervision, trial: Trial, case: Case) -> None:
        self.supervision, self.trial = supervision, trial
        self.instance, folder = case.arrays.instance(), supervision.scratch
        try:
            write_instance(self.instance, folder)
        except OSError as error:
            cause = f"cannot write a command's tables: {error.strerror or error}"
            raise OSError(error.errno, f"{cause}. TMPDIR sets the place", str(folder)) from None
        self.centers, self.report = folder / "centers.csv", folder / "report.json"
        values = {
            "python": sys.executable,
            "instance": folder,
            "edges": folder / "edges.csv",
            "locations": folder / "locations.csv",
            "centers": self.centers,
            "report": self.report,
            "range": case.covering_range,
            "k": case.k,
            "centers_at": case.centers_at,
            "seed": trial.recipe.seed,
            **{name: value_text(value) for name, value in trial.solver.parameters},
        }
        self.arguments = filled(trial.solver.entry.command or (), values)

    def run(self, *wrapper: str, environment: Mapping[str, str] = os.environ) -> Ending:
        for file in (self.centers, self.report):
            file.unlink(missing_ok=True)
        command, folder = [*wrapper, *self.arguments], self.trial.solver.folders[0]
        ending = Guarded(command, folder=folder, environment=environment).wait()
        if ending.status == -signal.SIGXFSZ or shutil.disk_usage(self.centers.parent).free == 0:
            raise OSError(errno.ENOSPC, "no room for the command's answer", str(self.centers))
        return ending

    def solve(self, environment: Mapping[str, str] = os.environ) -> Solve:
        trial = self.trial
        with self.supervision.limited(
            trial.timeout, trial.allowed_bytes, grace=_GUARD_START_SECONDS
        ):
            ending = self.run(environment=environment)
        require_in_time(ending.seconds, trial)
        if ending.status == REFUSAL_STATUS:
            excuse = ending.complaint or ending.last_output
            raise TrialError("skipped", excuse or "the solver does not take this")
        if ending.status != 0:
            raise TrialError("crashed", str(ending))
        if not self.centers.is_file():
            complaint = f": {ending.complaint}" if ending.complaint else ""
            raise TrialError("wrong", "the command ended without writing {centers}" + complaint)
        try:
            centers = _read_centers(self.centers, self.instance)
        except ValueError as error:
            raise TrialError("wrong", str(error)) from None
        timing = {"seconds": ending.seconds, "process_seconds": ending.seconds, "timing": "process"}
        return Solve(centers, ending.peak_bytes, timing | report_columns(self.report))

    def solve_for_memory(self) -> Solve:
        """This solve is not timed, so it is the one whose imports are watched."""
        return self.solve(watching_environment(self.supervision, self.trial.solver.code))


def _read_centers(file: Path, instance: Instance) -> Centers:
    """A program may write vertex 3 as `3.0`, and a negative `v` for none."""
    table = read_table(file, _CENTER_COLUMNS)
    ends = pl.selectors.by_name("u", "v", require_all=False).as_expr()
    names = pl.when(ends >= 0).then(ends.cast(pl.String).str.strip_suffix(".0"))
    return centers_of(replace(table, frame=table.frame.with_columns(names)), instance)
