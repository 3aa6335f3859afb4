"""A whole run, on this host or a cluster: the trials, and then the report."""

import shlex
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from experiments.owned_files import WRONG_ANSWERS, require_room
from experiments.results import Results, read_results
from experiments.running.bench import Bench, Executor
from experiments.running.cluster import Cluster
from experiments.running.experiment import Experiment
from experiments.running.plan import PlannedRow, plan
from experiments.running.progress import Observer, ProgressBar
from experiments.running.provenance import new_manifest
from experiments.running.schedule import Schedule
from experiments.running.store import Store, locked
from experiments.running.workers.processes import require_posix
from experiments.trials.axes import AXES
from generators.output.safe_writing import PathLike


def run(experiment: Experiment, folder: PathLike, *, scheduler: str | None = None) -> Results:
    """Run the trials that `folder` lacks and write its report, as `treecover run` does.

    `scheduler` is the address of a Dask scheduler. Wrong answers give a warning.
    """
    if not isinstance(experiment, Experiment):
        raise ValueError(f"expected what read_experiment returns, not {experiment!r}")
    results = run_and_report([experiment], Path(folder), scheduler=scheduler)
    if notice := wrong_answers(results, Path(folder)):
        warnings.warn(notice, stacklevel=2)
    return results


def run_and_report(
    experiments: Sequence[Experiment],
    folder: Path,
    *,
    scheduler: str | None = None,
    profile: str | None = None,
) -> Results:
    # Every worker imports this package, and none draws.
    from experiments.reporting import write_report

    progress = ProgressBar()
    with completed(experiments, folder, progress, scheduler=scheduler, profile=profile):
        progress.noted("Writing the report.")
        write_report(folder)
        return read_results(folder)


@contextmanager
def completed(
    experiments: Sequence[Experiment],
    folder: Path,
    observer: Observer,
    *,
    scheduler: str | None = None,
    profile: str | None = None,
) -> Iterator[None]:
    """Run the trials that `folder` lacks. It stays locked during the block, for the report."""
    schedule = Schedule(checked_plan(experiments, folder), observer)
    for experiment in experiments:
        _note_chosen_ranges(experiment, observer)
    with ExitStack() as lock:
        with ExitStack() as workers:
            bench = workers.enter_context(closing(Bench(schedule.hear)))
            bench.check(planned.trial for planned in schedule.planned_rows)
            executor: Executor = bench
            if scheduler is not None:
                bench.close()
                executor = workers.enter_context(closing(Cluster(scheduler, schedule.hear)))
            lock.enter_context(locked(folder))
            store = Store(folder, schedule.planned_rows, new_manifest(experiments, profile))
            lock.enter_context(_noting_what_is_kept(store, observer))
            schedule.fill(store, executor)
        yield


def checked_plan(experiments: Sequence[Experiment], folder: Path | None) -> list[PlannedRow]:
    """Return the planned rows, having refused all that can be known wrong without a worker."""
    require_posix()
    paper_files = _paper_files(experiments)
    if folder is not None:
        require_room(folder, paper_files)
    return plan(experiments)


def _paper_files(experiments: Sequence[Experiment]) -> list[str]:
    listing = [one.model_dump(mode="json") for one in experiments if one.figures or one.tables]
    if not listing:
        return []
    from experiments.reporting.paper import checked_file_names  # It loads matplotlib.

    return checked_file_names(listing)


def wrong_answers(results: Results, folder: Path, file: Path | None = None) -> str | None:
    """What to tell the user of them, if there are any. `file` is the experiment's."""
    if not (count := (results.trials["status"] == "wrong").sum()):
        return None
    search = shlex.join(
        ["treecover", "stress", str(file or "EXPERIMENT.toml"), "--out", str(folder / "stress")]
    )
    return (
        f"{count} of the answers {'is' if count == 1 else 'are'} wrong. Each is kept with its "
        f"instance in {folder / WRONG_ANSWERS}.\nTo look for a small failing case: {search}"
    )


def _note_chosen_ranges(experiment: Experiment, observer: Observer) -> None:
    keys = [key.name for key in AXES["range"].keys]
    if experiment.plain_files() and experiment.problem == "cover" and not experiment.given("range"):
        observer.noted(
            "No range is given, so each file gets the least at which √n centers, rounded down, "
            f"cover its n points. To choose, set one of {', '.join(keys)}."
        )


@contextmanager
def _noting_what_is_kept(store: Store, observer: Observer) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        report = shlex.join(["treecover", "report", str(store.folder)])
        observer.noted(
            f"{len(store.rows)} of {store.manifest['planned_trials']} trials are kept in "
            f"{store.folder}. Repeat the command to go on, or see them with: {report}"
        )
        raise
