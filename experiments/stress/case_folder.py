"""A solver's folder under `--out`: its kept case, with an optimal answer and a plot of both."""

import re
import shlex
from contextlib import suppress
from pathlib import Path

from experiments.running.failing_cases import FOLDER_KIND, KeptCase, write_case_folder
from experiments.running.fingerprints import digest
from experiments.stress.solver_under_test import TriedCase
from generators.formats.frames import center_frame
from generators.formats.manifests import own_files, require_writable

_FILES = ("edges.csv", "locations.csv", "centers.csv", "optimal_centers.csv", "answers.png")
_UNFIT_FOR_A_NAME = re.compile(r"^\.|[/\\\x00-\x1f\x7f]")
_LONGEST_NAME = 200


def folder_of(out: Path, solver: str) -> Path:
    """`out/solver`. A name that no folder can have is cut and patched, and kept apart by a hash."""
    if _UNFIT_FOR_A_NAME.search(solver) or len(solver.encode()) > _LONGEST_NAME:
        return out / f"{_UNFIT_FOR_A_NAME.sub('_', solver[:40])}-{digest(solver)[:8]}"
    return out / solver


def require_room(folder: Path) -> None:
    require_writable(folder, FOLDER_KIND, _FILES)


def replay_command(experiment_file: Path, folder: Path) -> str:
    return shlex.join(["treecover", "stress", str(experiment_file), "--replay", str(folder)])


def keep_case(
    folder: Path, solver: str, tried: TriedCase, experiment_file: Path, search_seed: int
) -> None:
    from experiments.stress.answers_plot import answers_plot

    case, instance = tried.case, tried.case.arrays.instance()
    optimal = case.solve(instance)
    facts = {
        "status": tried.status,
        "reason": tried.reason,
        "optimum": len(optimal.centers) if case.k is None else optimal.covering_range,
        "seed": search_seed,
        "replay": replay_command(experiment_file, folder),
    }
    files = {
        **(tried.files or {}),
        "optimal_centers.csv": center_frame(instance, optimal).write_csv().encode(),
        "answers.png": answers_plot(instance, optimal, solver, tried.centers),
    }
    write_case_folder(folder, KeptCase(solver, case, tried.seed), facts, files)


def remove_case(folder: Path) -> None:
    """Remove the files of a kept case, and the folder unless the user has added any."""
    if own := own_files(folder, FOLDER_KIND):
        for file in folder.iterdir():
            if file.name in own:
                file.unlink()
        with suppress(OSError):
            folder.rmdir()
