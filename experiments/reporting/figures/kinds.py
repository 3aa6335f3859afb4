"""The kinds of figure: how each is tabulated and drawn, and which trials it takes."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import polars as pl
from matplotlib.figure import Figure

from experiments.analysis.claims.verdicts import judge_claims
from experiments.reporting import summaries
from experiments.reporting.choices import Choices
from experiments.reporting.claim_groups import in_reading_order
from experiments.reporting.figures import (
    bounds,
    centers,
    crossover,
    memory,
    phases,
    profile,
    runtime,
)
from experiments.reporting.figures.panels import Canvas
from experiments.results import Results


class Kind(NamedTuple):
    name: str
    title: str
    caption: str
    needs: str
    tabulate: Callable[[Results, Choices], pl.DataFrame]
    draw: Callable[[pl.DataFrame, Canvas], Figure]
    experiments: Callable[[pl.DataFrame], list[pl.DataFrame]] | None = None
    """For a kind that shows one experiment at a time: those that suit it, best first."""


def _suited(trials: pl.DataFrame, main: str = "M", **wanted: str) -> list[pl.DataFrame]:
    return summaries.experiments(summaries.with_defaults(trials).filter(**wanted), main)


def _runtimes(results: Results, choices: Choices, problem: str) -> pl.DataFrame:
    return runtime.runtime_table(results.trials, None, problem, choices.measure or "seconds")


def _bounds(results: Results, choices: Choices) -> pl.DataFrame:
    verdicts = in_reading_order(judge_claims(results))
    if choices.claims and set(choices.claims) <= set(verdicts["claim"]):
        verdicts = verdicts.filter(pl.col("claim").is_in(choices.claims))
    return bounds.bounds_table(results, verdicts)


def _crossover(results: Results, choices: Choices) -> pl.DataFrame:
    if len(choices.solvers) != 2:
        return crossover.crossover_table(results.trials)
    pair, found = crossover.overtaking(results.trials, *choices.solvers)
    return crossover.crossover_table(results.trials, found, pair)


_CURVES = (
    "Marks are medians over seeds, and bands run from the least to the greatest. A dashed line is "
    "a fitted power law, with its exponent; pale marks were left out of the fit, as fixed costs "
    "rule at small sizes. A timeout is a hollow mark at the time limit, and any other failure "
    "sits on the top edge."
)
RUNTIME = Kind(
    "runtime",
    "Runtime of cover",
    _CURVES,
    "trials of cover",
    partial(_runtimes, problem="cover"),
    runtime.draw_runtimes,
    partial(_suited, problem="cover"),
)
BOUNDS = Kind(
    "bounds",
    "Measured cost over the claimed bound",
    "Where a claim holds, its curves level off or fall, unless they are still climbing towards a "
    "ceiling. A control's must rise. The series with the worst trend is in colour.",
    "a claim whose cost was measured at two or more sizes",
    _bounds,
    bounds.draw_bounds,
)
PHASES = Kind(
    "phases",
    "Time by part of the paper's algorithm",
    "The mean runtime stands on the right of each bar. The greedy pass includes its queries to "
    "the structures A1 and A2. The figure's CSV has every phase.",
    "a finished trial of paper",
    lambda results, _: phases.phases_table(results.trials),
    phases.draw_phases,
    partial(_suited, solver="paper"),
)
MEMORY = Kind(
    "memory",
    "Peak memory",
    "The solve's own peak, with the instance but not the interpreter: medians over seeds, with "
    "bands from the least to the greatest. An overrun is a hollow mark at the limit, and any other "
    "failure sits on the top edge.",
    "peak memory from an experiment that varies M",
    lambda results, _: memory.memory_table(results.trials),
    memory.draw_memory,
    partial(_suited, varies="M"),
)
CROSSOVER = Kind(
    "crossover",
    "Where one solver overtakes another",
    "The ratio of runtimes on the same instance: geometric means over seeds, with bands from "
    "the least to the greatest. Where one solver timed out, a hollow mark uses its time limit.",
    "two solvers on the same instances of cover, at two or more sizes",
    _crossover,
    crossover.draw_crossover,
)
CENTERS = Kind(
    "centers",
    "Centers against the range",
    "The fewest centers that cover every point: medians over seeds, at their mean range.",
    "an experiment that varies the range",
    lambda results, _: centers.centers_table(results.trials),
    centers.draw_centers,
)
K_CENTER = Kind(
    "k-center",
    "Runtime of k-center",
    _CURVES,
    "trials of k-center",
    partial(_runtimes, problem="k_center"),
    partial(runtime.draw_runtimes, prefix="k-center "),
    partial(_suited, main="n", problem="k_center"),
)
PROFILE = Kind(
    "profile",
    "Performance profile",
    "The share of instances that a solver finishes within a factor of the fastest (Dolan and "
    "Moré). A panel holds only instances that all its solvers were given, so it favours small "
    "ones if one has a size cap. A failure, or a size skipped after a timeout, never counts as "
    "finished.",
    "two or more solvers on the same instances",
    lambda results, _: profile.profile_table(results.trials),
    profile.draw_profile,
)
KINDS = {
    kind.name: kind
    for kind in (RUNTIME, BOUNDS, PHASES, MEMORY, CROSSOVER, CENTERS, K_CENTER, PROFILE)
}
