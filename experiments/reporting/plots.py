"""The figures as functions.

Each takes `Results`, a frame of trials or a figure's own CSV. Of `Results` it draws what the
report's figure of that kind shows, unless you choose otherwise. Of a frame it draws everything.
"""

from collections.abc import Mapping
from typing import Any, TypeAlias, Unpack

import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from experiments.analysis.study import Study
from experiments.reporting.choices import Choices, Keywords, listing_keywords
from experiments.reporting.rendering import figure_of_csv, figure_of_study
from experiments.results import Results

Source: TypeAlias = Results | pl.DataFrame


def _plot(kind: str, source: Source, ax: Axes | None, keywords: Mapping[str, Any]) -> Figure:
    choices = Choices.of(keywords)
    if isinstance(source, Results):
        return figure_of_study(kind, Study.of(source), choices, ax)
    if not isinstance(source, pl.DataFrame):
        raise ValueError(f"expected what read_results returns, or a frame, not {source!r:.60}")
    if "panel" in source:
        return figure_of_csv(kind, source, choices, ax)
    return figure_of_study(kind, Study.of(source), choices, ax, whole=True)


@listing_keywords
def plot_curves(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw any `measure` against any axis `x`: by default seconds, against what is varied."""
    return _plot("curves", frame, ax, choices)


@listing_keywords
def plot_quality(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw each solver's approximation ratio against its time."""
    return _plot("quality", frame, ax, choices)


@listing_keywords
def plot_runtime(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw cover's runtime against M, or whatever is varied, with a panel for each family."""
    return _plot("runtime", frame, ax, choices)


@listing_keywords
def plot_k_center(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw k-center's runtime against n, or whatever is varied, with a panel for each family."""
    return _plot("k-center", frame, ax, choices)


@listing_keywords
def plot_bounds(
    frame: Source, ax: Axes | None = None, *, claim: str | None = None, **choices: Unpack[Keywords]
) -> Figure:
    """Draw measured / bound against size, with a panel for each claim or for the one `claim`."""
    return _plot("bounds", frame, ax, choices if claim is None else {**choices, "claims": [claim]})


@listing_keywords
def plot_phases(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw the share of a solver's time in each phase, with a bar for each family and size."""
    return _plot("phases", frame, ax, choices)


@listing_keywords
def plot_memory(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw the solve's own peak memory against M, with a panel for each family."""
    return _plot("memory", frame, ax, choices)


@listing_keywords
def plot_crossover(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw one solver's runtime over another's against M, with a curve for each share n/M."""
    return _plot("crossover", frame, ax, choices)


@listing_keywords
def plot_centers(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw the fewest centers against the range, with a panel for each family."""
    return _plot("centers", frame, ax, choices)


@listing_keywords
def plot_profile(frame: Source, ax: Axes | None = None, **choices: Unpack[Keywords]) -> Figure:
    """Draw the share of instances that each solver finishes within a factor of the fastest."""
    return _plot("profile", frame, ax, choices)
