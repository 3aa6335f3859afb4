"""A measure against an axis. Runtime, k-center, memory and centers are cases of it."""

from collections.abc import Iterator
from functools import partial

import polars as pl
from matplotlib.figure import Figure

from experiments.analysis.study import Study
from experiments.reporting import workloads
from experiments.reporting.choices import Choices
from experiments.reporting.curve_points import (
    curve_points,
    experiment_for_curves,
    measure_of,
    studies_in_report,
)
from experiments.reporting.drawing import laws, marks, scales
from experiments.reporting.drawing.panels import Canvas, panels
from experiments.reporting.drawing.series_styles import series_styles
from experiments.reporting.kind import Exhibit, FigureKind
from experiments.reporting.selection import one_experiment
from experiments.trials.axes import AXES, axis_named
from experiments.trials.measures import MEASURES, SECONDS, Measure, measure_named

_PEAK, _OPTIMUM = MEASURES["peak_bytes"], MEASURES["optimum"]
_OPTIMUM_LABELS = {"cover": "centers", "k_center": "least range"}
_problem, _varies = pl.col("problem"), pl.col("varies")


def draw_curves(table: pl.DataFrame, canvas: Canvas, **older_columns: object) -> Figure:
    """Draw what `curve_points` returns. `older_columns` are those that an older CSV lacks."""
    absent = {name: pl.lit(value) for name, value in older_columns.items() if name not in table}
    table = table.with_columns(**absent)
    measure, styles = measure_named(table["measure"][0]), series_styles(table)
    has_laws = canvas.choices.fits and "fit" in table and table["fit"].is_not_null().any()
    with panels(table, canvas, wide=len(styles) > laws.MOST_BESIDE) as grid:
        for panel, _ in grid.panels:
            room = 0.17 if measure.is_cost else 0.1
            scales.measure_axis(panel, "y", marks.drawn_values(table), measure, room=room)
        exponents = laws.place_for_exponents(grid) if has_laws else laws.NOWHERE
        for panel, rows in grid.panels:
            axis = axis_named(rows["variable"][0])
            shared = table.filter(variable=axis.name)["x"]
            scales.varied_axis(panel, axis, rows["x"], shared, room=exponents.room)
        grid.label_y(_y_label(table, measure, canvas), shared=True)
        labels = marks.series_labels(table, canvas.labels)
        marks.add_to_key(grid, styles, laws.with_exponents(labels, table, exponents))
        marks.draw_series(grid, styles, measure.stopped_by)
        if has_laws:
            laws.draw_laws(grid, styles, exponents)
    with canvas.styled():
        laws.write_exponents(grid, styles, exponents, canvas.choices.page.font)
    return grid.figure


def _y_label(table: pl.DataFrame, measure: Measure, canvas: Canvas) -> str:
    problem, label = table["problem"][0], measure.axis_label or measure.name
    if measure == _OPTIMUM:
        return _OPTIMUM_LABELS[problem]
    if measure.is_cost and problem == "k_center":
        label = f"k-center {label}"
    if "entry" in table and not table["entry"][0]:
        # The curves are settings, so the legend does not name their solver.
        solver = table.with_columns(series="solver", entry="solver")
        (name,) = marks.series_labels(solver, canvas.labels).values()
        label = f"{label}\nof {name}"
    return label.replace("$", r"\$")


def _any_curves(study: Study, choices: Choices) -> pl.DataFrame:
    measure = measure_of(study, choices)
    return curve_points(study, choices, measure, with_laws=choices.fits, gather_settings=True)


def _runtimes(study: Study, choices: Choices, problem: str) -> pl.DataFrame:
    measure = measure_of(study, choices)
    return curve_points(study.where(problem=problem), choices, measure, with_laws=choices.fits)


def _memory(study: Study, choices: Choices) -> pl.DataFrame:
    return curve_points(study.where(varies="M"), choices, _PEAK)


def _centers(study: Study, choices: Choices) -> pl.DataFrame:
    swept = study.where(problem="cover", varies="range")
    return curve_points(swept, choices, _OPTIMUM, gather_settings=True)


def _without_grids(trials: pl.DataFrame) -> list[pl.DataFrame]:
    """A grid has a panel for each setting, so beside other experiments its table must do."""
    return workloads.experiments(workloads.preferring(trials, pl.col("setting") == ""))


def _runtimes_in_report(study: Study, problem: str, main: str) -> Iterator[Exhibit]:
    for axis in sorted(AXES.values(), key=lambda axis: axis.name != main):
        for trials in _without_grids(study.trials.filter(problem=problem, varies=axis.name)):
            choices = Choices(experiment=trials["experiment"][0])
            suffix = "" if axis.name == main else f"-{axis.name}"
            yield Exhibit(choices, f"against {axis.label}", suffix, can_lead=axis.is_size)


def _memory_in_report(study: Study) -> Iterator[Exhibit]:
    """Yield each experiment that brings a new solver."""
    shown: set[str] = set()
    for problem in ("cover", "k_center"):
        for trials in _without_grids(study.trials.filter(problem=problem, varies="M")):
            if not shown.issuperset(trials["solver"]):
                shown.update(trials["solver"])
                yield Exhibit(Choices(experiment=trials["experiment"][0]))


_MEDIANS = "Marks are medians over seeds, and bands run from the least to the greatest."
_RUNTIME_CAPTION = (
    f"{_MEDIANS} A dashed line is a fitted power law, with its exponent. Pale marks were left out "
    "of the fit: fixed costs rule there, or the curve bends. A timeout is a hollow mark at the "
    "time limit, and any other failure sits on the top edge."
)
_draw_runtimes = partial(draw_curves, measure=SECONDS.column)

CURVES = FigureKind(
    title="Against what the experiment varies",
    caption=f"{_MEDIANS} A size or value at which a seed failed has a mark on the top edge.",
    needs="trials with a value on its axis; in a report, a parameter or an inexact solver",
    options=("measure", "x"),
    tabulate=_any_curves,
    draw=draw_curves,
    by_default=experiment_for_curves,
    in_report=studies_in_report,
)
RUNTIME = FigureKind(
    title="Runtime of cover",
    caption=_RUNTIME_CAPTION,
    needs="trials of cover",
    options=("measure", "x"),
    problem="cover",
    tabulate=partial(_runtimes, problem="cover"),
    draw=partial(_draw_runtimes, problem="cover"),
    by_default=one_experiment(_problem == "cover"),
    in_report=partial(_runtimes_in_report, problem="cover", main="M"),
)
K_CENTER = FigureKind(
    title="Runtime of k-center",
    caption=_RUNTIME_CAPTION,
    needs="trials of k-center",
    options=("measure", "x"),
    problem="k_center",
    tabulate=partial(_runtimes, problem="k_center"),
    draw=partial(_draw_runtimes, problem="k_center"),
    by_default=one_experiment(_problem == "k_center", main="n"),
    in_report=partial(_runtimes_in_report, problem="k_center", main="n"),
)
MEMORY = FigureKind(
    title="Peak memory",
    caption=f"The solve's own peak, with the instance but not the interpreter. {_MEDIANS} An "
    "overrun is a hollow mark at the limit, and any other failure sits on the top edge.",
    needs="peak memory from an experiment that varies M",
    suits=lambda experiment: experiment["varies"] == "M",
    tabulate=_memory,
    draw=partial(draw_curves, measure=_PEAK.column, variable="M", problem="cover"),
    by_default=one_experiment(_varies == "M"),
    in_report=_memory_in_report,
)
CENTERS = FigureKind(
    title="Centers against the range",
    caption="The fewest centers that cover every point: medians over seeds, at their mean range.",
    needs="an experiment that varies the range",
    problem="cover",
    suits=lambda experiment: experiment["varies"] == "range",
    tabulate=_centers,
    draw=partial(draw_curves, measure=_OPTIMUM.column, variable="range", problem="cover", entry=""),
    in_report=lambda _: [Exhibit(can_lead=True)],
)
