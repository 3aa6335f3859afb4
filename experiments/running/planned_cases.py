"""The cases that an experiment asks for: of its families, its files and exported folders."""

import itertools
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from experiments.running import fingerprints
from experiments.running.bare_instance import Arrays
from experiments.running.entries import FamilyEntry, FileEntry, sendable
from experiments.running.experiment import Experiment
from experiments.running.parameter_grids import grid_points
from experiments.running.questions import QUESTION_FILE, Question
from experiments.running.trial import CaseRecipe, UserFamily
from experiments.trials.axes import AXES
from generators import InputWarning, read_instance


class PlannedCase(NamedTuple):
    recipe: CaseRecipe
    asked: dict[str, Any]
    """Its value for each key of the experiment that applies to it."""
    file: str | None = None


def planned_cases(experiment: Experiment) -> Iterator[PlannedCase]:
    for family in experiment.families:
        yield from _family_cases(experiment, sendable(FamilyEntry.of(family)))
    for file in experiment.plain_files():
        yield from _file_cases(experiment, file)
    for path, question in experiment.exported_questions.items():
        yield from _exported_cases(experiment, path, question)


def _family_cases(experiment: Experiment, entry: FamilyEntry) -> Iterator[PlannedCase]:
    code, user_family = None, None
    if entry.function is not None:
        folders = experiment.search_folders
        user_family = UserFamily(entry, folders, *fingerprints.fingerprint(entry, folders))
        code = user_family.code
    grids = grid_points(entry.parameters), _grid(experiment, *AXES), experiment.seeds
    for parameters, asked, seed in itertools.product(*grids):
        recipe = _recipe(experiment, entry.name, asked, seed)
        recipe = replace(recipe, parameters=parameters, content=code, user_family=user_family)
        yield PlannedCase(recipe, asked)


def _file_cases(experiment: Experiment, entry: FileEntry) -> Iterator[PlannedCase]:
    questions = _grid(experiment, "k", "range")
    for content, (path, arrays) in _instances(experiment, entry).items():
        size = {"sizes": len(arrays.point)}
        for question, seed in itertools.product(questions, experiment.seeds):
            recipe = _recipe(experiment, entry.name, size | question, seed)
            asked = size | question if entry.glob else question
            yield PlannedCase(replace(recipe, content=content, arrays=arrays), asked, path)


def _exported_cases(experiment: Experiment, path: str, question: Question) -> Iterator[PlannedCase]:
    # Whatever is odd about the instance was so when it was exported, and is meant to stay.
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        arrays = Arrays.of(read_instance(experiment.folder / path))
    if arrays.content_hash() != question.instance:
        raise ValueError(
            f"{path} does not hold the instance that was exported. Export it again, or remove "
            f"its {QUESTION_FILE} to use it as any other instance"
        )
    content = fingerprints.digest(question.instance, question.covering_range)
    for origin in question.cases:
        asked = {"sizes": origin.size} | origin.asked
        recipe = replace(
            _recipe(experiment, origin.family, asked, origin.seed),
            k=question.k,
            parameters=grid_points(origin.parameters)[0],
            content=content,
            fixed_range=question.covering_range,
            arrays=arrays,
        )
        yield PlannedCase(recipe, origin.asked, path)


def _instances(experiment: Experiment, file: FileEntry) -> dict[str, tuple[str, Arrays]]:
    """Return the entry's instances and their paths, by the hash of their content."""
    folder = experiment.folder
    paths = [path for path in file.paths(folder) if path not in experiment.exported_questions]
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
