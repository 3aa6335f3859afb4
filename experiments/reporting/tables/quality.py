"""The table of quality: each solver's approximation ratios, beside its time."""

import math
from collections.abc import Iterator

import polars as pl

from experiments.analysis.study import Study
from experiments.reporting import notation, workloads
from experiments.reporting.choices import Choices
from experiments.reporting.kind import Exhibit, TableKind
from experiments.reporting.labels import Labels
from experiments.reporting.selection import one_experiment
from experiments.reporting.typesetting.text_table import Section, TextTable
from experiments.trials import units
from generators.output.wording import counted

_HEADER = ("Solver", "Mean ratio", "Worst", "Optimal", "Time", "Answers", "Failed")
_NOTE = (
    "Ratios are to the optimum, over all of a solver's answers, those that broke its guarantee "
    "too. Time: the geometric mean over the instances that all solvers finished ({})."
)
_is_inexact = ~pl.col("exact")


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    order = workloads.solver_order(study, choices.solvers)
    table = workloads.with_order(study.quality, "solver", order)
    return table.sort("experiment", "host", "order").drop("order")


def _lay_out(quality: pl.DataFrame, study: Study, labels: Labels) -> TextTable:
    experiment, hosts = quality["experiment"][0], quality.partition_by("host", maintain_order=True)
    sections = [
        Section(
            f"{experiment}, on {rows['host'][0]}" if len(hosts) > 1 else experiment,
            [_cells(solver, labels) for solver in rows.iter_slices(1)],
        )
        for rows in hosts
    ]
    timed = (counted(rows["timed_instances"].fill_null(0).sort()[-1], "instance") for rows in hosts)
    table = TextTable(
        title=f"Quality: {experiment}",
        header=list(_HEADER),
        alignment="lrrrrrr",
        sections=sections,
        note=_NOTE.format(notation.listed(timed)),
        optional=() if quality["failures"].sum() else ("Answers",),
    )
    return table.without_blanks()


def _cells(solver: pl.DataFrame, labels: Labels) -> list[str]:
    row = solver.row(0, named=True)
    ratios = ["–"] * 3
    if row["answers"]:
        ratios = [units.ratio(row["mean_ratio"]), units.ratio(row["worst_ratio"])]
        # Rounded down, so that 100% means every answer.
        ratios.append(f"{math.floor(round(100 * row['optimal_share'], 6))}%")
    return [
        notation.marked(notation.shortened(labels.solver(row["solver"]), 40), solver),
        *ratios,
        "–" if row["seconds"] is None else units.duration(row["seconds"]),
        f"{row['answers']:,}",
        f"{row['failures']:,}" if row["failures"] else "",
    ]


def _in_report(study: Study) -> Iterator[Exhibit]:
    for name in workloads.experiment_names(study.trials.filter(_is_inexact)):
        yield Exhibit(Choices(experiment=name))


QUALITY = TableKind(
    needs="a solver that gave an answer",
    tabulate=_numbers,
    lay_out=_lay_out,
    by_default=one_experiment(prefer=_is_inexact),
    in_report=_in_report,
    section="race",
)
