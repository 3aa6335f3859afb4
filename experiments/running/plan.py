"""From experiments to the rows that they ask for, and the trials that fill them."""

import glob
import itertools
import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from experiments.running import fingerprints
from experiments.running.bare_instance import Arrays
from experiments.running.entries import FamilyEntry, FileEntry
from experiments.running.experiment import AXIS_KEYS, Axis, Experiment
from experiments.running.trial import CaseRecipe, Implementation, Trial, UserFamily
from experiments.trials.columns import Row
from generators import read_instance

_COLUMN_AND_LABEL = {
    "sizes": ("size", "M = {}"),
    "points": (None, "n = {}"),
    "point_shares": ("point_share", "n = {:g} M"),
    "vertices": (None, "|T| = {}"),
    "k": ("k", "k = {}"),
    "ranges": (None, "range = {:g}"),
    "range_factors": ("range_factor", "range = {:g} × least"),
    "wanted_centers": ("wanted_centers", "{} centers wanted"),
    "center_shares": ("center_share", "{:g} n centers wanted"),
}


class PlannedRow(NamedTuple):
    """One row of the results. Rows of different experiments may share a trial."""

    trial: Trial
    labels: Row
    max_size: int | None

    @property
    def capped(self) -> bool:
        return self.max_size is not None and self.trial.recipe.size > self.max_size

    def row(self, columns: Row) -> Row:
        recipe, trial = self.trial.recipe, self.trial
        asked = {"M": recipe.size, "n": recipe.points, "vertices": recipe.vertices}
        # The default limit is that of the machine which ran the trial.
        memory_limit = trial.memory_limit or columns.get("memory_limit")
        limits = {"timeout": trial.timeout, "memory_limit": memory_limit}
        return asked | columns | limits | self.labels | {"trial": trial.key}


def plan(experiments: Sequence[Experiment]) -> list[PlannedRow]:
    """Every row, in stored order. A missing or bad file raises here, before anything runs."""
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
    folders = (experiment.folder, Path.cwd())
    harness = fingerprints.harness_hash()
    return [
        Implementation(entry, folders, fingerprints.solver_hash(entry, folders), harness)
        for entry in experiment.solvers
    ]


def _planned_rows(experiment: Experiment) -> Iterator[PlannedRow]:
    solvers = implementations(experiment)
    folders = solvers[0].folders
    memory_limit = experiment.memory_limit and int(experiment.memory_limit)
    settings = experiment.min_seconds, experiment.threads, experiment.timeout, memory_limit
    for (recipe, values), solver in itertools.product(_recipes(experiment, folders), solvers):
        labels = _labels(experiment, recipe, values) | {"solver": solver.entry.name}
        yield PlannedRow(Trial(recipe, solver, *settings), labels, solver.entry.max_size)


def _recipes(
    experiment: Experiment, folders: tuple[Path, ...]
) -> Iterator[tuple[CaseRecipe, dict[str, Any]]]:
    for family in experiment.families:
        entry = FamilyEntry.of(family)
        user_family = (
            UserFamily(entry, folders, fingerprints.family_hash(entry, folders)) if entry else None
        )
        for values, seed in itertools.product(_grid(experiment, *AXIS_KEYS), experiment.seeds):
            recipe = _recipe(experiment, entry.name if entry else str(family), values, seed)
            yield (
                replace(recipe, content=user_family.code, user_family=user_family)
                if user_family
                else recipe,
                values,
            )
    questions = _grid(experiment, "k", "range")
    for file in experiment.files:
        for content, (path, arrays) in _instances(file, experiment.folder).items():
            size = {"sizes": len(arrays.point)}
            for values, seed in itertools.product(questions, experiment.seeds):
                recipe = _recipe(experiment, file.name, size | values, seed)
                labelled = (size if file.glob else {}) | values | {"file": path}
                yield replace(recipe, content=content, arrays=arrays), labelled


def _instances(file: FileEntry, folder: Path) -> dict[str, tuple[str, Arrays]]:
    """The entry's instances and their paths, by the hash of their content."""
    # `Path.glob` takes no absolute pattern.
    matches = glob.iglob(file.glob or "", root_dir=folder, recursive=True)  # noqa: PTH207
    paths = [file.tree] if file.tree else sorted(matches)
    if not paths:
        raise ValueError(f"no file in {folder} matches {file.glob}")
    locations = folder / file.locations if file.locations else None
    found: dict[str, tuple[str, Arrays]] = {}
    for path in paths:
        arrays = Arrays.of(read_instance(folder / path, locations, **file.options))
        first, _ = found.setdefault(arrays.content_hash(), (path, arrays))
        if first != path:
            message = f"{path} is left out: it holds the same instance as {first}"
            warnings.warn(message, stacklevel=1)
    return found


def _grid(experiment: Experiment, *axes: Axis) -> list[dict[str, Any]]:
    keys = [key for axis in axes for key in AXIS_KEYS[axis] if getattr(experiment, key)]
    combinations = itertools.product(*(getattr(experiment, key) for key in keys))
    return [dict(zip(keys, values, strict=True)) for values in combinations]


def _recipe(experiment: Experiment, family: str, values: dict[str, Any], seed: int) -> CaseRecipe:
    size, share = values["sizes"], values.get("point_shares")
    return CaseRecipe(
        experiment.problem,
        experiment.centers_at,
        family,
        size,
        points=max(1, round(share * size)) if share else values.get("points"),
        vertices=values.get("vertices"),
        k=values.get("k"),
        range_rule=next(((key, values[key]) for key in AXIS_KEYS["range"] if key in values), None),
        seed=seed,
    )


def _labels(experiment: Experiment, recipe: CaseRecipe, values: dict[str, Any]) -> Row:
    others = [axis for axis in experiment.swept_axes() if axis != experiment.varies]
    setting = ", ".join(
        _COLUMN_AND_LABEL[key][1].format(values[key])
        for axis in others
        for key in AXIS_KEYS[axis]
        if key in values
    )
    asked = {column: values.get(key) for key, (column, _) in _COLUMN_AND_LABEL.items() if column}
    return asked | {
        "experiment": experiment.name,
        "varies": experiment.varies,
        "setting": setting,
        "problem": recipe.problem,
        "family": recipe.family,
        "file": values.get("file"),
        "centers_at": recipe.centers_at,
        "size": recipe.size,
        "seed": recipe.seed,
        "threads": experiment.threads,
    }
