"""A failing case as a folder: the instance, the question, both answers and a plot."""

import json
import re
import shlex
import warnings
from contextlib import suppress
from pathlib import Path

from algorithms.validation import checked_k, checked_range
from experiments.running.bare_instance import Arrays
from experiments.running.experiment import Experiment
from experiments.running.fingerprints import digest
from experiments.running.measuring.cases import Case
from experiments.stress.solver_under_test import TriedCase
from generators import InputWarning, read_instance, write_instance
from generators.formats.frames import center_frame
from generators.formats.manifests import output_folder, own_files, require_writable
from generators.formats.text.decoding import open_source
from generators.output.safe_writing import write_csv

_KIND = "case"
_FILES = ("edges.csv", "locations.csv", "centers.csv", "optimal_centers.csv", "answers.png")
_UNFIT_FOR_A_NAME = re.compile(r"^\.|[/\\\x00-\x1f\x7f]")
_LONGEST_NAME = 200


def folder_of(out: Path, solver: str) -> Path:
    """`out/solver`. A name that no folder can have is cut and patched, and kept apart by a hash."""
    if _UNFIT_FOR_A_NAME.search(solver) or len(solver.encode()) > _LONGEST_NAME:
        return out / f"{_UNFIT_FOR_A_NAME.sub('_', solver[:40])}-{digest(solver)[:8]}"
    return out / solver


def require_room(folder: Path) -> None:
    require_writable(folder, _KIND, _FILES)


def replay_command(experiment_file: Path, folder: Path) -> str:
    return shlex.join(["treecover", "stress", str(experiment_file), "--replay", str(folder)])


def write_case(folder: Path, solver: str, failure: TriedCase, **facts: object) -> None:
    from experiments.stress.answers_plot import answers_plot

    case, instance = failure.case, failure.case.arrays.instance()
    optimal = case.solve(instance)
    description = {
        **{"solver": solver, "status": failure.status, "reason": failure.reason},
        **({"covering_range": case.covering_range} if case.k is None else {"k": case.k}),
        "centers_at": case.centers_at,
        "optimum": len(optimal.centers) if case.k is None else optimal.covering_range,
    }
    with output_folder(folder, _KIND, description | facts) as draft:
        write_instance(instance, draft)
        write_csv(center_frame(instance, optimal), draft / "optimal_centers.csv")
        for name, content in (failure.files or {}).items():
            (draft / name).write_bytes(content)
        plot = answers_plot(instance, optimal, solver, failure.centers)
        (draft / "answers.png").write_bytes(plot)


def remove_case(folder: Path) -> None:
    """Files that a user added stay."""
    if own := own_files(folder, _KIND):
        for file in folder.iterdir():
            if file.name in own:
                file.unlink()
        with suppress(OSError):
            folder.rmdir()


def read_case(folder: Path, experiment: Experiment) -> tuple[str, Case]:
    """The solver's name and the case, from a folder of `write_case` or of a run's `wrong/`."""
    file = folder / "case.json"
    data, goal = open_source(file).data, "covering_range" if experiment.problem == "cover" else "k"
    try:
        description = json.loads(data)
        if not isinstance(description, dict) or not isinstance(description.get("solver"), str):
            raise ValueError("it names no solver")
        if goal not in description:
            raise ValueError(f"it has no {goal}, which the problem {experiment.problem} needs")
        if description.get("centers_at") != experiment.centers_at:
            raise ValueError(f"centers_at is not {experiment.centers_at!r}, as in the experiment")
        question = (
            (None, checked_k(description["k"]))
            if goal == "k"
            else (checked_range(description[goal]), None)
        )
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{file}: {error}") from None
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        instance = read_instance(folder)
    case = Case(Arrays.of(instance), experiment.centers_at, *question)
    case.solve(instance)  # an edit may have made the range infeasible, which is no solver's fault
    return description["solver"], case
