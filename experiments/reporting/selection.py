"""From a study and an author's choices to the numbers of one figure or table."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from experiments.analysis.study import Study
from experiments.reporting import workloads
from experiments.reporting.choices import SPECIAL, Choices
from experiments.reporting.kind import Kind
from experiments.reporting.labels import require_among

_SOLVER_NAMES = ("entry", "series", "solver")
"""A solver can be chosen by its name alone, or with the values of its parameters."""


class Selection(NamedTuple):
    study: Study
    """Of the chosen trials."""
    numbers: pl.DataFrame


def selected(kind: Kind, study: Study, choices: Choices, *, whole: bool = False) -> Selection:
    """Return what a kind shows. With `whole`, it picks no experiment or claims by itself."""
    chosen = narrowed(study, choices)
    if not whole:
        choices = kind.by_default(chosen, choices)
        chosen = narrowed(study, choices)
    return Selection(chosen, kind.tabulate(chosen, choices))


def narrowed(study: Study, choices: Choices) -> Study:
    """Return the study of the chosen trials. A name that matches none is refused."""
    if choices.experiment is not None:
        if choices.experiment not in study.experiments:
            require_among("experiment", [choices.experiment], study.trials["experiment"])
        study = study.experiments[choices.experiment]
    if choices.solvers:
        require_among("solver", choices.solvers, solver_names(study.trials))
        study = study.where(is_named(choices.solvers))
    if choices.families:
        require_among("family", choices.families, study.trials["family"])
        in_order = (study.trials.filter(family=family) for family in choices.families)
        study = study.with_trials(pl.concat(in_order))
    return study


def is_named(names: Sequence[str]) -> pl.Expr:
    return pl.any_horizontal(pl.col(_SOLVER_NAMES).is_in(list(names)))


def solver_names(table: pl.DataFrame) -> list[str]:
    """Return every name by which a solver of these trials or marks can be chosen."""
    columns = (table[name].drop_nulls() for name in _SOLVER_NAMES if name in table)
    return list(dict.fromkeys(name for one in columns for name in one.unique(maintain_order=True)))


def require_options(name: str, kind: Kind, choices: Choices) -> None:
    for option, what in SPECIAL.items():
        if getattr(choices, option) and option not in kind.options:
            raise ValueError(f"{what} can be chosen for some kinds, but not for {name}")


def one_experiment(
    *suits: pl.Expr, prefer: pl.Expr | None = None, main: str = "M"
) -> Callable[[Study, Choices], Choices]:
    """Return the `by_default` of a kind that shows one experiment, among the trials that suit it.

    It takes the first that has the most of the chosen solvers and families. Those with trials to
    `prefer` come first, and then the order is a report's, which begins with the axis `main`.
    """

    def by_default(study: Study, choices: Choices) -> Choices:
        experiments = workloads.experiments(study.trials.filter(True, *suits), main)
        if not experiments:
            return choices
        if prefer is not None:
            experiments.sort(key=lambda trials: trials.filter(prefer).is_empty())
        best = min(experiments, key=lambda trials: len(_left_out(trials, choices)))
        name = best["experiment"][0]
        for what, missing, present in _left_out(best, choices):
            raise ValueError(
                f"the {what} {missing!r} has no trials of this kind in {name}, "
                f"beside {', '.join(present)}"
            )
        return replace(choices, experiment=name)

    return by_default


def _left_out(trials: pl.DataFrame, choices: Choices) -> list[tuple[str, str, list[str]]]:
    """Return each chosen solver and family that these trials lack, with those that they have."""
    solvers = solver_names(trials)
    families = trials["family"].unique(maintain_order=True).to_list()
    return [
        *(("solver", name, solvers) for name in choices.solvers if name not in solvers),
        *(("family", name, families) for name in choices.families if name not in families),
    ]
