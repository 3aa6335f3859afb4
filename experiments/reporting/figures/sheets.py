"""The figures that a report holds: which trials go on each sheet, and what it is called."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from experiments.analysis import Analysis
from experiments.analysis.claims.points import claims_of
from experiments.reporting import claim_groups, summaries, words
from experiments.reporting.figures import (
    bounds,
    centers,
    crossover,
    kinds,
    memory,
    phases,
    profile,
    runtime,
)
from experiments.reporting.file_names import FileNames
from experiments.results import Results

SUFFIXES = ("", "-parts", "-k-center", *(f"-{name}" for name in words.VARIABLES))
"""All that may follow the name of a kind in the name of the first sheet of its sort."""

_MOST_PANELS = 12
# With many solvers there are too many pairs to draw. The crossover table has them all.
_MOST_PAIRS = 3


class Sheet(NamedTuple):
    kind: str
    table: pl.DataFrame
    suffix: str = ""
    experiment: str = ""
    subject: str = ""
    """What tells it from others of its kind, if not its experiment."""


def sheets(results: Results, analysis: Analysis) -> dict[str, Sheet]:
    """By the names of their files. What overflows a page goes on to further sheets."""
    names, found = FileNames(kind + suffix for kind in kinds.KINDS for suffix in SUFFIXES), {}
    for sheet in _unpaged(results, analysis):
        if sheet.table.is_empty():
            continue
        panels = sheet.table.partition_by("panel", maintain_order=True)
        # Whole rows of three, spread evenly, so that no page is left with a lone panel.
        each = 3 * math.ceil(len(panels) / math.ceil(len(panels) / _MOST_PANELS) / 3)
        for page, start in enumerate(range(0, len(panels), each), 1):
            name = names.new(sheet.kind + sheet.suffix, sheet.subject or sheet.experiment, page)
            found[name] = sheet._replace(table=pl.concat(panels[start : start + each]))
    return found


def _unpaged(results: Results, analysis: Analysis) -> Iterator[Sheet]:
    trials = summaries.with_defaults(results.trials)
    yield from _runtimes("runtime", "cover", "M", trials, analysis.fits)
    yield from _bounds(results, analysis.claims)
    yield from _phases(trials)
    yield from _memory(trials)
    for pair in crossover.pairs_of(analysis.crossover)[:_MOST_PAIRS]:
        table = crossover.crossover_table(trials, analysis.crossover, pair)
        yield Sheet("crossover", table, subject="-".join(pair))
    yield Sheet("centers", centers.centers_table(trials))
    yield from _runtimes("k-center", "k_center", "n", trials, analysis.fits)
    yield Sheet("profile", profile.profile_table(results.trials))


def _experiments(trials: pl.DataFrame) -> list[pl.DataFrame]:
    """A grid has a panel for each setting, so beside others its table must do."""
    return summaries.experiments(summaries.preferring(trials, pl.col("setting") == ""))


def _runtimes(
    kind: str, problem: str, main: str, trials: pl.DataFrame, fits: pl.DataFrame
) -> Iterator[Sheet]:
    for variable in sorted(words.VARIABLES, key=lambda name: name != main):
        for rows in _experiments(trials.filter(problem=problem, varies=variable)):
            table = runtime.runtime_table(rows, fits, problem)
            yield Sheet(kind, table, f"-{variable}" * (variable != main), rows["experiment"][0])


def _bounds(results: Results, claims: pl.DataFrame) -> Iterator[Sheet]:
    claims = claim_groups.in_reading_order(claims)
    is_main = pl.col("claim").is_in(claim_groups.main_names(claims_of(results)))
    main = bounds.bounds_table(results, claims.filter(is_main))
    yield Sheet("bounds", main, subject="main")
    for subject, own in (("paper", True), ("other-solvers", False)):
        rest = claims.filter(~is_main, (pl.col("solver") == "paper") == own)
        table = bounds.bounds_table(results, rest)
        yield Sheet("bounds", table, "-parts" * bool(len(main)), subject=subject)


def _phases(trials: pl.DataFrame) -> Iterator[Sheet]:
    """For each problem, from one experiment: the first that varies its main size, if any does."""
    for problem, main, suffix in (("cover", "M", ""), ("k_center", "n", "-k-center")):
        own = trials.filter(solver="paper", problem=problem)
        for rows in _experiments(summaries.preferring(own, pl.col("varies") == main))[:1]:
            yield Sheet("phases", phases.phases_table(rows), suffix, rows["experiment"][0])


def _memory(trials: pl.DataFrame) -> Iterator[Sheet]:
    """From each experiment that brings a new solver."""
    shown: set[str] = set()
    for problem in ("cover", "k_center"):
        for rows in _experiments(trials.filter(problem=problem, varies="M")):
            if not shown.issuperset(rows["solver"]):
                shown.update(rows["solver"])
                yield Sheet("memory", memory.memory_table(rows), experiment=rows["experiment"][0])
