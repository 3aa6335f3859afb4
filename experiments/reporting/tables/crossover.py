"""The table of sizes at which one solver overtakes another."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from experiments.analysis.performance.crossover import MEASURED, Pair, crossovers_of
from experiments.analysis.study import Study
from experiments.reporting import notation
from experiments.reporting.choices import Choices
from experiments.reporting.curve_points import measure_of
from experiments.reporting.kind import Exhibit, TableKind
from experiments.reporting.labels import Labels
from experiments.reporting.planned_names import has_rivals
from experiments.reporting.selection import is_named
from experiments.reporting.typesetting.text_table import Formula, Section, TextTable
from experiments.trials import units

_NOTE = "The M from which {} stays cheaper than {}, interpolated between measured sizes."


def pairs_in(crossover: pl.DataFrame) -> list[Pair]:
    return [Pair(*row) for row in crossover.select(Pair._fields).unique(maintain_order=True).rows()]


def chosen_pair(study: Study, choices: Choices) -> Pair | None:
    """Return the two solvers that were chosen, or else the first two that met."""
    trials = study.trials
    chosen = [
        solver
        for name in choices.solvers
        for solver in trials.filter(is_named([name]))["solver"].unique(maintain_order=True)
    ]
    if len(chosen) > 2:
        raise ValueError(f"a crossover is between two solvers: choose two of {'; '.join(chosen)}")
    if len(chosen) == 2:
        return Pair(*chosen)
    timed = pairs_in(study.crossover.filter(measure="seconds"))
    return next(iter(timed or pairs_in(study.crossover)), None)


def exhibits_of(crossover: pl.DataFrame) -> Iterator[Exhibit]:
    for pair in pairs_in(crossover):
        yield Exhibit(Choices(solvers=pair), " and ".join(pair), subject="-".join(pair))


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    if (pair := chosen_pair(study, choices)) is None:
        return pl.DataFrame()
    measures = (measure_of(study, choices),) if choices.measure else MEASURED
    return crossovers_of(study.trials, pair, measures)


def _lay_out(crossover: pl.DataFrame, study: Study, labels: Labels) -> TextTable:
    (pair,) = pairs_in(crossover)
    shown, sections = {}, dict[str, list[list[str]]]()
    for name in pair:
        trials = study.trials.filter(solver=name)
        label = notation.shortened(labels.solver(name), 22)
        shown[name] = notation.marked(label, trials.select("exact"))
        if "seconds" in crossover["measure"] and (mark := notation.timing_mark(trials["timing"])):
            sections[f"seconds of {label}: {mark}"] = []
    has_hosts = crossover["host"].drop_nulls().n_unique() > 1
    for row in crossover.iter_rows(named=True):
        heading = f"{row['family']}, in {row['measure']}"
        if has_hosts and row["host"]:
            heading += f" on {row['host']}"
        sections.setdefault(heading, []).append(_cells(row, shown))
    return TextTable(
        title=f"Crossover: {' and '.join(shown.values())}",
        header=[Formula("n/M", tex="n/M"), "Sizes measured", "Cheaper", "95% interval"],
        alignment="rlll",
        sections=[Section(*part) for part in sections.items()],
        note=_NOTE.format(*shown.values()),
        lone_heading="Instances: {}.",
        optional=("Sizes measured",),
    )


def _cells(row: dict[str, Any], shown: dict[str, str]) -> list[str]:
    if row["M"]:
        outcome = f"{shown[row['solver']]} from {units.number(row['M'])}"
    else:
        name, _, how = row["outcome"].rpartition(" ")
        outcome = f"{shown[name]} {how}"
    ends = [row["M_low"], row["M_high"]]
    interval = " to ".join(units.number(end) if end else "beyond" for end in ends)
    return [
        f"{row['n_over_M']:.3g}",
        units.span(row["smallest"], row["largest"]),
        outcome,
        interval if any(ends) else "",
    ]


CROSSOVER = TableKind(
    needs="two solvers on the same instances of cover, at two or more sizes",
    options=("measure",),
    problem="cover",
    suits=has_rivals,
    tabulate=_numbers,
    lay_out=_lay_out,
    in_report=lambda study: exhibits_of(study.crossover),
)
