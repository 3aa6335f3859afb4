"""The files that show a wrong answer: the question, the instance or its recipe, and the answer."""

import re
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from algorithms import Centers, Instance, Solution
from algorithms.certificate.verification import checked_centers
from experiments.running.failing_cases import KeptCase, write_case_folder
from experiments.running.measuring.cases import Case
from experiments.running.measuring.timing import Answer
from experiments.running.trial import CaseRecipe, Trial
from generators.formats.instance_folder import named_ends

_LARGEST_KEPT = 2**16
"""A larger instance of our own families is kept as the command that makes it."""
_MOST_BYTES = 2**26


class WrongAnswer(NamedTuple):
    name: str
    files: dict[str, bytes]


def wrong_answer_of(
    trial: Trial, case: Case, answer: Answer | None, reason: str, scratch: Path
) -> WrongAnswer:
    recipe, instance = trial.recipe, case.arrays.instance()
    facts: dict[str, Any] = {
        "status": "wrong",
        "reason": reason,
        "family": recipe.family,
        "size": recipe.size,
        "seed": recipe.seed,
        **recipe.shape,
    }
    if recipe.parameters:
        facts["family_parameters"] = dict(recipe.parameters)
    if recipe.content is None and max(recipe.extent) > _LARGEST_KEPT:
        facts["recipe"] = _generate_command(recipe)
    kept = KeptCase(trial.solver.name, case, recipe.seed)
    files = answer_files(trial, instance, answer, scratch)
    # The worker may be on another host, so the folder travels as bytes.
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        write_case_folder(Path(folder), kept, facts, files, with_instance="recipe" not in facts)
        files = {file.name: file.read_bytes() for file in Path(folder).iterdir()}
    name = re.sub(r"\W+", "-", f"{kept.solver:.30} {recipe.family:.30}", flags=re.ASCII)
    return WrongAnswer(f"{name}-{recipe.size}-{trial.key[:8]}".lstrip("-"), files)


def answer_files(
    trial: Trial, instance: Instance, answer: Answer | None, scratch: Path
) -> dict[str, bytes]:
    """With no `answer`, it could not be read, and a command's files are kept as they are."""
    if answer is not None:
        return _center_files(instance, answer.centers if isinstance(answer, Solution) else answer)
    names = ("centers.csv", "report.json") if trial.solver.entry.command else ()
    return {name: _head(scratch / name) for name in names if (scratch / name).is_file()}


def _generate_command(recipe: CaseRecipe) -> str:
    values = {"size": recipe.size, "seed": recipe.seed, **recipe.keywords}
    options = " ".join(f"--{name} {value}" for name, value in values.items())
    return f"treecover generate {recipe.family} {options} --out ."


def _center_files(instance: Instance, centers: Centers) -> dict[str, bytes]:
    try:
        centers = checked_centers(instance, centers)
    except (ValueError, AttributeError):
        with np.printoptions(threshold=_LARGEST_KEPT, floatmode="unique"):
            text = "".join(
                f"{name}={getattr(centers, name, None)!r}\n" for name in ("edge", "offset")
            )
        return {"answer.txt": text.encode(errors="replace")}
    table = named_ends(instance, instance.edges[centers.edge]).with_columns(offset=centers.offset)
    return {"centers.csv": table.write_csv().encode()}


def _head(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(_MOST_BYTES)
