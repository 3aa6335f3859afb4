"""From experiments to the rows that they ask for, and the trials that fill them."""

import glob
import itertools
import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from experiments.running import fingerprints
from experiments.running.bare_instance import Arrays
from experiments.running.entries import FamilyEntry, FileEntry, SolverEntry
from experiments.running.experiment import Experiment
from experiments.running.parameter_grids import grid_points
from experiments.running.plug_ins.pickled import PickledFunction
from experiments.running.trial import CaseRecipe, Implementation, Trial, UserFamily
from experiments.trials.axes import AXES, PARAMETER_PREFIX
from experiments.trials.columns import Row
from generators import read_instance

Entry = TypeVar("Entry", SolverEntry, FamilyEntry)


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
        row = asked | columns | limits | self.labels
        return row | {"guarantee": trial.solver.entry.guarantee_at(row), "trial": trial.key}


class PlannedCase(NamedTuple):
    recipe: CaseRecipe
    asked: dict[str, Any]
    """Its value for each key of the experiment that applies to it."""
    file: str | None = None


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
    """Return each solver once for each combination of its parameters' values."""
    folders, harness = _folders(experiment), fingerprints.harness_hash()
    solvers = []
    for entry in map(_sendable, experiment.solvers):
        fingerprint = fingerprints.fingerprint(entry, folders)
        for values in grid_points(entry.parameters):
            solvers.append(Implementation(entry, folders, *fingerprint, harness, values))
    return solvers


def planned_cases(experiment: Experiment) -> Iterator[PlannedCase]:
    for family in experiment.families:
        yield from _family_cases(experiment, _sendable(FamilyEntry.of(family)))
    for file in experiment.files:
        yield from _file_cases(experiment, file)


def _sendable(entry: Entry) -> Entry:
    """Return the entry as a worker gets it: a function that no module holds is pickled."""
    if not callable(entry.function):
        return entry
    try:
        return entry.model_copy(update={"function": PickledFunction.of(entry.function)})
    except ValueError as error:
        raise ValueError(f"{entry.name}: {error}") from None


def _folders(experiment: Experiment) -> tuple[Path, ...]:
    return experiment.folder, Path.cwd()


def _planned_rows(experiment: Experiment) -> Iterator[PlannedRow]:
    solvers = implementations(experiment)
    for case, solver in itertools.product(planned_cases(experiment), solvers):
        trial = Trial(
            case.recipe,
            solver,
            min_seconds=experiment.min_seconds,
            threads=experiment.threads,
            timeout=experiment.timeout,
            memory_limit=experiment.memory_limit and int(experiment.memory_limit),
        )
        yield PlannedRow(trial, _labels(experiment, case, solver), solver.entry.max_size)


def _family_cases(experiment: Experiment, entry: FamilyEntry) -> Iterator[PlannedCase]:
    code, user_family = None, None
    if entry.function is not None:
        folders = _folders(experiment)
        user_family = UserFamily(entry, folders, *fingerprints.fingerprint(entry, folders))
        code = user_family.code
    grids = grid_points(entry.parameters), _grid(experiment, *AXES), experiment.seeds
    for parameters, asked, seed in itertools.product(*grids):
        recipe = _recipe(experiment, entry.name, asked, seed)
        recipe = replace(recipe, parameters=parameters, content=code, user_family=user_family)
        yield PlannedCase(recipe, asked)


def _file_cases(experiment: Experiment, entry: FileEntry) -> Iterator[PlannedCase]:
    questions = _grid(experiment, "k", "range")
    for content, (path, arrays) in _instances(entry, experiment.folder).items():
        size = {"sizes": len(arrays.point)}
        for question, seed in itertools.product(questions, experiment.seeds):
            recipe = _recipe(experiment, entry.name, size | question, seed)
            asked = size | question if entry.glob else question
            yield PlannedCase(replace(recipe, content=content, arrays=arrays), asked, path)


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


def _grid(experiment: Experiment, *axes: str) -> list[dict[str, Any]]:
    given = experiment.given(*axes)
    return [dict(zip(given, values, strict=True)) for values in itertools.product(*given.values())]


def _recipe(experiment: Experiment, family: str, asked: dict[str, Any], seed: int) -> CaseRecipe:
    size, share = asked["sizes"], asked.get("point_shares")
    range_rules = [(key.name, asked[key.name]) for key in AXES["range"].keys if key.name in asked]
    return CaseRecipe(
        experiment.problem,
        experiment.centers_at,
        family,
        size,
        points=max(1, round(share * size)) if share else asked.get("points"),
        vertices=asked.get("vertices"),
        k=asked.get("k"),
        range_rule=range_rules[0] if range_rules else None,
        seed=seed,
    )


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
        "setting": _setting(experiment, case),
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


def _setting(experiment: Experiment, case: PlannedCase) -> str:
    """Return the case's values on the axes that take several, but for the one that is varied."""
    others = (AXES[axis] for axis in experiment.swept_axes() if axis != experiment.varies)
    keys = (key for axis in others for key in axis.keys if key.name in case.asked)
    return ", ".join(key.label.format(case.asked[key.name]) for key in keys)
