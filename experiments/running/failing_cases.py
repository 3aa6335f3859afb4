"""The folder of a case that a solver failed. Runs and `stress` write it, and `stress` reads it."""

import json
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from algorithms.validation import checked_k, checked_range
from experiments.running.bare_instance import Arrays
from experiments.running.experiment import Experiment
from experiments.running.measuring.cases import Case
from generators import InputWarning, read_instance, write_instance
from generators.formats.manifests import output_folder
from generators.formats.text.decoding import open_source

FOLDER_KIND = "case"


class KeptCase(NamedTuple):
    """All that it takes to put a case to its solver again."""

    solver: str
    case: Case
    solver_seed: int


def write_case_folder(
    folder: Path,
    kept: KeptCase,
    facts: Mapping[str, object],
    files: Mapping[str, bytes],
    *,
    with_instance: bool = True,
) -> None:
    """Write the instance, these `files`, and a `case.json` with the question and these `facts`."""
    case = kept.case
    question = {"covering_range": case.covering_range} if case.k is None else {"k": case.k}
    description = {
        "solver": kept.solver,
        "solver_seed": kept.solver_seed,
        **question,
        "centers_at": case.centers_at,
        **facts,
    }
    with output_folder(folder, FOLDER_KIND, description) as draft:
        if with_instance:
            write_instance(case.arrays.instance(), draft)
        for name, content in files.items():
            (draft / name).write_bytes(content)


def read_case_folder(folder: Path, experiment: Experiment) -> KeptCase:
    """Read a kept case, which must ask the experiment's problem."""
    file = folder / f"{FOLDER_KIND}.json"
    data = open_source(file).data
    try:
        description = json.loads(data)
        if not isinstance(description, dict) or not isinstance(description.get("solver"), str):
            raise ValueError("it names no solver")
        covering_range, k = _question(description, experiment)
        seed = _solver_seed(description)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{file}: {error}") from None
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        instance = read_instance(folder)
    case = Case(Arrays.of(instance), experiment.centers_at, covering_range, k)
    case.solve(instance)  # an edit may have made the range infeasible, which is no solver's fault
    return KeptCase(description["solver"], case, seed)


def _question(
    description: dict[str, Any], experiment: Experiment
) -> tuple[float | None, int | None]:
    """Return the range and k, of which one is `None`."""
    key = "covering_range" if experiment.problem == "cover" else "k"
    if key not in description:
        raise ValueError(f"it has no {key}, which the problem {experiment.problem} needs")
    if description.get("centers_at") != experiment.centers_at:
        raise ValueError(f"centers_at is not {experiment.centers_at!r}, as in the experiment")
    if key == "k":
        return None, checked_k(description[key])
    return checked_range(description[key]), None


def _solver_seed(description: dict[str, Any]) -> int:
    """The folders of earlier releases have only `seed`."""
    seed = description.get("solver_seed", description.get("seed", 0))
    if type(seed) is not int or seed < 0:
        raise ValueError(f"the seed must be a whole number, at least 0, not {seed!r}")
    return seed
