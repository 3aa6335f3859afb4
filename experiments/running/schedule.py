"""The trials that a folder lacks, in order of size, and what becomes of each result."""

import itertools
import random
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

from experiments.running.bench import CaseTrials, Event, Executor, Finished, Raised, Started
from experiments.running.plan import PlannedRow
from experiments.running.progress import Observer
from experiments.running.store import Store
from experiments.running.trial import CaseRecipe, Trial
from experiments.running.workers.serving import Compiled, Compiling
from experiments.tracebacks import wants_tracebacks

_INSTANCE_COLUMNS = ("M", "n", "vertices", "least_range", "instance")


class Schedule:
    store: Store

    def __init__(self, planned_rows: list[PlannedRow], observer: Observer) -> None:
        self.planned_rows = planned_rows
        self.observer = observer
        self.compile_seconds = 0.0
        self.places: dict[str, list[int]] = defaultdict(list)
        """The planned rows that each trial fills."""
        for place, planned in enumerate(planned_rows):
            if not planned.capped:
                self.places[planned.trial.key].append(place)

    def fill(self, store: Store, executor: Executor) -> None:
        self.store = store
        self.observer.planned(len(self.planned_rows), len(store.rows))
        try:
            for wave in self._waves():
                self._run_wave(wave, executor)
        except BaseException:
            # If this fails too, the journal still has every row.
            with suppress(OSError):
                store.save(self.compile_seconds)
            raise
        finally:
            self.observer.ended(self.compile_seconds)
        store.save(self.compile_seconds)

    def hear(self, event: Event) -> None:
        match event:
            case Started(key):
                self.observer.started(self.planned_rows[self.places[key][0]].trial)
            case Finished(key, columns, host, wrong_answer) if (
                self.places[key][0] not in self.store.rows
            ):
                if wrong_answer:
                    columns = columns | {"evidence": self.store.keep(wrong_answer)}
                self.store.add(self.places[key], columns, host)
                self.observer.recorded([self.store.rows[place] for place in self.places[key]])
            case Raised(trace) if wants_tracebacks():
                self.observer.noted(trace)
            case Compiling():
                self.observer.compiling()
            case Compiled(seconds):
                self.compile_seconds += seconds

    def _waves(self) -> list[list[int]]:
        """Rows of equal extent, smallest first, as a timeout decides what is run after it."""
        extents = [planned.trial.recipe.extent for planned in self.planned_rows]
        places = sorted(range(len(extents)), key=extents.__getitem__)
        return [list(wave) for _, wave in itertools.groupby(places, extents.__getitem__)]

    def _run_wave(self, wave: list[int], executor: Executor) -> None:
        rows = self.store.rows
        timeouts = [
            self.planned_rows[place] for place in rows if rows[place]["status"] == "timeout"
        ]
        skips = {place: why_skip(self.planned_rows[place], timeouts) for place in wave}
        due = [place for place in wave if place not in rows and not skips[place]]
        executor.run(_interleaved([self.planned_rows[place].trial for place in due]))
        made = [place for place in wave if rows.get(place, {}).get("instance")]
        siblings = {self.planned_rows[place].trial.recipe: rows[place] for place in made}
        for place in wave:
            if place not in rows:
                sibling = siblings.get(self.planned_rows[place].trial.recipe, {})
                facts = {name: sibling[name] for name in _INSTANCE_COLUMNS if name in sibling}
                gave_up = not self.planned_rows[place].capped
                outcome = {"status": "skipped", "reason": skips[place], "gave_up": gave_up}
                self.store.add([place], facts | outcome)
                self.observer.recorded([rows[place]])


def why_skip(planned: PlannedRow, timeouts: list[PlannedRow]) -> str | None:
    """Return why this row is not run, given the rows that timed out; or `None` if it is run."""
    if planned.capped:
        return f"the solver's max_size is {planned.max_size}"
    smaller = [other.trial.recipe for other in timeouts if _smaller_of_same_series(other, planned)]
    if not smaller:
        return None
    recipe = min(smaller, key=lambda recipe: recipe.extent)
    sizes = zip(("M", "n", "|T|"), recipe.extent, strict=True)
    return "a smaller trial timed out at " + ", ".join(
        f"{name} = {size}" for name, size in sizes if size
    )


def _smaller_of_same_series(first: PlannedRow, second: PlannedRow) -> bool:
    def series(planned: PlannedRow) -> object:
        recipe = replace(
            planned.trial.recipe, size=0, points=None, vertices=None, seed=0, content=None
        )
        return planned.labels["experiment"], planned.trial.solver.name, recipe

    smaller, larger = first.trial.recipe.extent, second.trial.recipe.extent
    within = all(low <= high for low, high in zip(smaller, larger, strict=True))
    return within and smaller != larger and series(first) == series(second)


def _interleaved(trials: list[Trial]) -> list[CaseTrials]:
    """The trials, grouped by case. Cases, and the solvers of each, come in a seeded order."""
    by_case: dict[CaseRecipe, dict[str, Trial]] = defaultdict(dict)
    for trial in trials:
        by_case[trial.recipe][trial.key] = trial
    return [
        sorted(by_case[recipe].values(), key=lambda trial: _lot(recipe, trial.solver.name))
        for recipe in sorted(by_case, key=_lot)
    ]


def _lot(*seed: object) -> float:
    return random.Random(repr(seed)).random()
