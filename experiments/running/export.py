"""An experiment's cases as instance folders, each with its question, for others to solve."""

import re
import warnings
from contextlib import closing
from pathlib import Path

from algorithms.solvers import DEFAULT_SOLVER
from experiments.running.bench import Bench, Event
from experiments.running.entries import SolverEntry
from experiments.running.experiment import Experiment
from experiments.running.failures import TrialError
from experiments.running.measuring.cases import Case
from experiments.running.plan import implementations, trial_of
from experiments.running.planned_cases import PlannedCase, planned_cases
from experiments.running.progress import Observer
from experiments.running.questions import QUESTION_FILE, Origin, Question
from experiments.running.trial import CaseRecipe, Trial
from experiments.running.workers.processes import require_posix
from experiments.running.workers.serving import Compiling
from experiments.trials.parameters import with_values
from generators import write_instance
from generators.formats.manifests import own_files
from generators.output.safe_writing import require_free, whole_folder


def export(experiment: Experiment, folder: Path, observer: Observer) -> int:
    """Write a folder for each instance and question, all or none, and return their number.

    They replace the folders of an earlier export. No solver of the experiment is run.
    """
    require_posix()

    def listen(event: Event) -> None:
        if isinstance(event, Compiling):
            observer.compiling()

    planned = list(planned_cases(experiment))
    ours_alone = experiment.model_copy(update={"solvers": [SolverEntry(name=DEFAULT_SOLVER)]})
    (solver,) = implementations(ours_alone)
    written: dict[tuple[object, ...], tuple[Path, Question]] = {}
    with closing(Bench(listen)) as bench, whole_folder(folder, _earlier_export(folder)) as draft:
        for one in planned:
            case = _made(bench, trial_of(experiment, one.recipe, solver))
            if case is None:
                continue
            question = _question(experiment, one, case)
            same = question.instance, case.covering_range, case.k
            if same in written:
                written[same][1].cases += question.cases
                continue
            number = str(len(written) + 1).zfill(len(str(len(planned))))
            place = draft / f"{number}-{_folder_name(one.recipe)}"
            write_instance(case.arrays.instance(), place)
            written[same] = place, question
        if not written:
            raise ValueError("there is nothing to export: every case is left out")
        for place, question in written.values():
            question.write(place)
    return len(written)


def _made(bench: Bench, trial: Trial) -> Case | None:
    """Return the trial's case. One that a run would skip is left out, with a warning."""
    try:
        case, row = bench.prepare([trial])
    except TrialError as failure:
        case, row = None, failure.row()
    if case is None:
        recipe = trial.recipe
        family = with_values(recipe.family, dict(recipe.parameters))
        which = f"{family}, M = {recipe.size}, seed {recipe.seed}"
        if row["status"] != "skipped":
            raise ValueError(f"{which}: {row['reason']}")
        warnings.warn(f"{which} is left out: {row['reason']}", stacklevel=1)
    return case


def _question(experiment: Experiment, planned: PlannedCase, case: Case) -> Question:
    recipe = planned.recipe
    origin = Origin(
        family=recipe.family,
        size=recipe.size,
        seed=recipe.seed,
        asked=planned.asked,
        parameters={name: [value] for name, value in recipe.parameters},
    )
    return Question(
        instance=case.arrays.content_hash(),
        problem=experiment.problem,
        centers_at=case.centers_at,
        covering_range=case.covering_range,
        k=case.k,
        varies=experiment.varies,
        cases=[origin],
    )


def _folder_name(recipe: CaseRecipe) -> str:
    family = re.sub(r"\W+", "-", recipe.family[:30], flags=re.ASCII).strip("-")
    return f"{family}-{recipe.size}-seed{recipe.seed}"


def _earlier_export(folder: Path) -> list[str]:
    """Return the names of the exported folders there. One that a user added to is refused."""
    earlier = sorted(file.parent for file in folder.glob(f"*/{QUESTION_FILE}"))
    for place in earlier:
        ours = {QUESTION_FILE, *own_files(place, "instance")}
        require_free(place, [entry.name for entry in place.iterdir() if entry.name not in ours])
    return [place.name for place in earlier]
