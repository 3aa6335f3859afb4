"""How a run is going: a bar in a terminal or a notebook, and a few lines in a log."""

from time import monotonic
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table

from experiments.running.row_names import case_of, solver_of
from experiments.running.trial import Trial
from experiments.trials.columns import FAILURES, Row
from experiments.trials.parameters import with_values

_LOG_SECONDS = 15
_DRAW_SECONDS = 0.5
"""Drawing takes processor time from the trials, so it is done seldom."""


class Observer:
    """Told how a run is going. This one does nothing about it."""

    def noted(self, message: str) -> None: ...

    def planned(self, total: int, stored: int) -> None: ...

    def started(self, trial: Trial) -> None: ...

    def recorded(self, rows: list[Row]) -> None:
        """The rows of one trial: one for each experiment that shares it."""

    def compiling(self) -> None: ...

    def ended(self, compile_seconds: float) -> None:
        """No more trials will run, whether or not all have."""


class ProgressBar(Observer):
    def __init__(self) -> None:
        # rich's own bar for Jupyter needs ipywidgets, so there it is shown as a plain output.
        self._in_notebook = Console().is_jupyter
        self._output: Any = None
        self._console = Console(stderr=True, soft_wrap=True, force_jupyter=False)
        self._bar = Progress(
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
            console=self._console,
            refresh_per_second=1 / _DRAW_SECONDS,
            disable=self._in_notebook or not self._console.is_interactive,
        )
        self._task = self._bar.add_task("")
        self._shown_at = monotonic()
        self._announced = False

    def noted(self, message: str) -> None:
        self._console.print(message, markup=False, highlight=False, emoji=False)

    def planned(self, total: int, stored: int) -> None:
        resumed = f"; {stored} are already stored" if stored else ""
        self.noted(f"Running {total - stored} of {total} trials{resumed}.")
        self._bar.reset(self._task, total=total, completed=stored)
        self._bar.start()
        if self._in_notebook:
            from IPython.display import display

            self._output = display(self._table(), display_id=True)

    def started(self, trial: Trial) -> None:
        family = with_values(trial.recipe.family, dict(trial.recipe.parameters))
        doing = f"{trial.solver.name} on {family}, M = {trial.recipe.size}"
        self._bar.update(self._task, description=doing)
        if monotonic() - self._shown_at < (_DRAW_SECONDS if self._output else _LOG_SECONDS):
            return
        task, self._shown_at = self._bar.tasks[0], monotonic()
        if self._output:
            self._output.update(self._table())
        elif self._bar.disable:
            self.noted(f"{task.completed:.0f}/{task.total:.0f} trials; now {doing}")

    def recorded(self, rows: list[Row]) -> None:
        self._bar.advance(self._task, len(rows))
        row = rows[0]
        if row["status"] in FAILURES:
            self.noted(f"{row['status']}: {solver_of(row)} on {case_of(row)}: {row['reason']}")

    def compiling(self) -> None:
        if not self._announced:
            self._announced = True
            self.noted("Compiling kernels. Ours are compiled once, in up to a minute or so.")

    def ended(self, compile_seconds: float) -> None:
        self._bar.update(self._task, description="")
        if self._output:
            self._output.update(self._table())
        if self._bar.live.is_started:
            self._bar.stop()
        if compile_seconds:
            spent = f"{compile_seconds:.1f} s"
            self.noted(f"Compiling and loading kernels took {spent}, which no trial includes.")

    def _table(self) -> Table:
        return self._bar.make_tasks_table(self._bar.tasks)
