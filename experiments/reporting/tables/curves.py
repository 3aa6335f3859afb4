"""A measure against an axis: a row for each workload and value, and a column for each solver."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from experiments.analysis.study import Study
from experiments.reporting import notation, workloads
from experiments.reporting.choices import Choices
from experiments.reporting.curve_points import (
    curve_points,
    experiment_for_curves,
    measure_of,
    studies_in_report,
)
from experiments.reporting.kind import Exhibit, TableKind
from experiments.reporting.labels import Labels
from experiments.reporting.selection import one_experiment
from experiments.reporting.typesetting.text_table import Formula, Section, TextTable
from experiments.trials import units
from experiments.trials.axes import Axis, axis_named
from experiments.trials.columns import value_text
from experiments.trials.measures import SECONDS, Measure, measure_named

_LONGEST_NAME = 30
_FAILURE_WORDS = {
    "wrong": "wrong",
    "crashed": "crashed",
    "out_of_memory": "memory",
    "timeout": "timeout",
}
_SIGNS = {"*": "A star: some seeds were stopped, and rank last.", "–": "A dash: not run."}


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    return curve_points(study, choices, measure_of(study, choices))


def _lay_out(points: pl.DataFrame, study: Study, labels: Labels) -> TextTable:
    measure, axis = measure_named(points["measure"][0]), axis_named(points["variable"][0])
    headers = {}
    for rows in points.sort("order").partition_by("series", maintain_order=True):
        name = notation.shortened(labels.solver(rows["series"][0]), _LONGEST_NAME)
        headers[rows["series"][0]] = notation.marked(name, rows) or measure.name
    sections = [
        Section(rows["panel"][0], list(_lines(rows, list(headers), axis, measure)))
        for rows in points.partition_by("panel", maintain_order=True)
    ]
    endings = {cell[-1] for section in sections for row in section.rows for cell in row}
    explained = [meaning for sign, meaning in _SIGNS.items() if sign in endings]
    title = "Runtimes" if measure == SECONDS else notation.capitalised(measure.name)
    symbol = Formula(axis.symbol, tex=axis.symbol) if axis.is_size else axis.symbol
    return TextTable(
        title=f"{title}: {study.trials['experiment'][0]}",
        header=[symbol, *headers.values()],
        alignment="r" * (1 + len(headers)),
        sections=sections,
        note=" ".join([f"Medians of {measure.name} over seeds.", *explained]),
        lone_heading="Instances: {}.",
        has_row_names=True,
    )


def _lines(
    points: pl.DataFrame, columns: list[str], axis: Axis, measure: Measure
) -> Iterator[list[str]]:
    for rows in points.sort("x").partition_by("x", maintain_order=True):
        cells = {row["series"]: _cell(row, measure) for row in rows.iter_rows(named=True)}
        x = value_text(rows["x"][0]) if axis.is_parameter else units.number(rows["x"][0])
        yield [x, *(cells.get(name, "–") for name in columns)]


def _cell(point: dict[str, Any], measure: Measure) -> str:
    failures = [name for name in _FAILURE_WORDS if point[name]]
    if point["y"] is not None:
        return measure.unit.written(point["y"]) + ("*" if failures else "")
    if failures == [measure.stopped_by] and point["limit"] and not point["ok"]:
        return f"> {measure.unit.written(point['limit'])}"
    return _FAILURE_WORDS[failures[0]] if failures else "–"


def _runtimes_in_report(study: Study) -> Iterator[Exhibit]:
    for name in workloads.experiment_names(study.trials):
        yield Exhibit(Choices(experiment=name))


def _others_in_report(study: Study) -> list[Exhibit]:
    return [one for one in studies_in_report(study) if one.choices.measure != SECONDS.column]


RUNTIMES = TableKind(
    needs="trials that ran",
    options=("measure", "x"),
    tabulate=_numbers,
    lay_out=_lay_out,
    by_default=one_experiment(),
    in_report=_runtimes_in_report,
)
CURVES = TableKind(
    needs="trials with a value on the axis",
    options=("measure", "x"),
    tabulate=_numbers,
    lay_out=_lay_out,
    by_default=experiment_for_curves,
    in_report=_others_in_report,
)
