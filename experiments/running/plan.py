"""From experiments to the rows that they ask for, and the trials that fill them."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from experiments.running import fingerprints
from experiments.running.entries import sendable
from experiments.running.experiment import Experiment
from experiments.running.planned_cases import PlannedCase, planned_cases
from experiments.running.trial import CaseRecipe, Implementation, Trial
from experiments.trials.axes import AXES, PARAMETER_PREFIX
from experiments.trials.columns import Row


class PlannedRow(NamedTuple):
    """One row of the results. Rows of different experiments may share a trial."""

    trial: Trial
    labels: Row
    max_size: int | None

    @property
    def capped(self) -> bool:
        return self.max_size is not None and self.trial.recipe.size > self.max_size

    def row(self, columns: Row) -> Row:
        """Return the whole row, given the columns that its trial measured."""
        recipe, trial = self.trial.recipe, self.trial
        asked = {"M": recipe.size, "n": recipe.points, "vertices": recipe.vertices}
        # The default limit is that of the machine which ran the trial.
        memory_limit = trial.memory_limit or columns.get("memory_limit")
        limits = {"timeout": trial.timeout, "memory_limit": memory_limit}
        row = asked | columns | limits | self.labels
        return row | {"guarantee": trial.solver.entry.guarantee_at(row), "trial": trial.key}


def plan(experiments: Sequence[Experiment]) -> list[PlannedRow]:
    """Return every row, in stored order. A bad file raises here, before anything runs."""
    planned_rows = [planned for experiment in experiments for planned in _planned_rows(experiment)]
    shared: dict[str, Trial] = {}
    for trial in (planned.trial for planned in planned_rows if not planned.capped):
        shared[trial.key] = _more_generous(trial, shared.get(trial.key, trial))
    return [
        planned._replace(trial=shared.get(planned.trial.key, planned.trial))
        for planned in planned_rows
    ]


def _more_generous(first: Trial, second: Trial) -> Trial:
    larger = max(first.memory_limit, second.memory_limit, key=lambda limit: limit or math.inf)
    return replace(first, timeout=max(first.timeout, second.timeout), memory_limit=larger)


def implementations(experiment: Experiment) -> list[Implementation]:
    """Return each solver once for each combination of its parameters' values."""
    folders, harness = experiment.search_folders, fingerprints.harness_hash()
    solvers = []
    for entry in map(sendable, experiment.solvers):
        fingerprint = fingerprints.fingerprint(entry, folders)
        for variant in entry.variants():
            solvers.append(Implementation(variant, folders, *fingerprint, harness))
    return solvers


def trial_of(experiment: Experiment, recipe: CaseRecipe, solver: Implementation) -> Trial:
    return Trial(
        recipe,
        solver,
        min_seconds=experiment.min_seconds,
        threads=experiment.threads,
        timeout=experiment.timeout,
        memory_limit=experiment.memory_limit and int(experiment.memory_limit),
    )


def _planned_rows(experiment: Experiment) -> Iterator[PlannedRow]:
    solvers = implementations(experiment)
    other_axes = [axis for axis in experiment.swept_axes() if axis != experiment.varies]
    for case, solver in itertools.product(planned_cases(experiment), solvers):
        trial = trial_of(experiment, case.recipe, solver)
        labels = _labels(experiment, case, solver) | {"setting": _setting(case, other_axes)}
        yield PlannedRow(trial, labels, solver.entry.max_size)


def _labels(experiment: Experiment, case: PlannedCase, solver: Implementation) -> Row:
    """Return the columns of a row that are known before it runs."""
    recipe = case.recipe
    keys = (key for axis in AXES.values() for key in axis.keys)
    asked = {key.column: case.asked.get(key.name) for key in keys if key.column}
    parameters = (*recipe.parameters, *solver.parameters)
    return {
        **asked,
        **{PARAMETER_PREFIX + name: value for name, value in parameters},
        "experiment": experiment.name,
        "varies": experiment.varies,
        "problem": recipe.problem,
        "family": recipe.family,
        "file": case.file,
        "solver": solver.entry.name,
        "solver_parameters": " ".join(name for name, _ in solver.parameters),
        "exact": solver.entry.exact,
        "centers_at": recipe.centers_at,
        "size": recipe.size,
        "k": recipe.k,
        "seed": recipe.seed,
        "threads": experiment.threads,
    }


def _setting(case: PlannedCase, axes: list[str]) -> str:
    """Return the case's values on these axes, as in `n = 0.25 M, k = 8`."""
    keys = (key for axis in axes for key in AXES[axis].keys if key.name in case.asked)
    return ", ".join(key.label.format(case.asked[key.name]) for key in keys)
