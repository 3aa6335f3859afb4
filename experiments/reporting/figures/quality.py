"""Approximation ratio against time: a mark for each solver."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.analysis.study import Study
from experiments.reporting import style, workloads
from experiments.reporting.choices import Choices
from experiments.reporting.drawing import marks, scales
from experiments.reporting.drawing.panels import Canvas, panels
from experiments.reporting.drawing.series_styles import SeriesStyle, series_styles
from experiments.reporting.kind import FigureKind
from experiments.reporting.tables import quality
from experiments.trials.measures import MEASURES, SECONDS
from generators.output.wording import counted

_RATIO = MEASURES["approximation_ratio"]


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    table = quality.QUALITY.tabulate(study, choices)
    if table["seconds"].is_null().all():
        return table.clear()
    several_hosts = pl.col("host").n_unique().over("experiment") > 1
    panel = pl.when(several_hosts).then(pl.format("{} ({})", "experiment", "host"))
    table = table.select(panel.otherwise("experiment").alias("panel"), pl.all(), series="solver")
    return workloads.with_order(table, "solver", workloads.solver_order(study, choices.solvers))


def _draw(table: pl.DataFrame, canvas: Canvas) -> Figure:
    styles = series_styles(table)
    ratios = table.select("mean_ratio", "worst_ratio").to_numpy().astype(float).ravel()

    def title(rows: pl.DataFrame) -> str:
        name = canvas.labels.other(rows["panel"][0])
        timed = counted(rows["timed_instances"].fill_null(0).sort()[-1], "instance")
        return f"{name}, timed on {timed}" if name == rows["panel"][0] else name

    with panels(table, canvas, title=title) as grid:
        marks.add_to_key(grid, styles, _labels(table, canvas))
        for panel, rows in grid.panels:
            scales.measure_axis(panel, "x", rows["seconds"].to_numpy(), SECONDS)
            scales.measure_axis(panel, "y", ratios, _RATIO, room=0.1)
            panel.set_xlabel("mean runtime")
            placed = rows.drop_nulls(["seconds", "mean_ratio"])
            for row in placed.iter_rows(named=True):
                _draw_solver(panel, row, styles[row["series"]])
            infinite = placed.select("series", x="seconds", high="worst_ratio")
            marks.mark_failures(grid, panel, infinite, styles)
        grid.key["from mean to worst"] = Line2D([], [], color=style.INK, ls="", marker="|", ms=8)
        grid.label_y(_RATIO.name, shared=True)
    return grid.figure


def _labels(table: pl.DataFrame, canvas: Canvas) -> dict[str, str]:
    labels = marks.series_labels(table, canvas.labels)
    for rows in table.partition_by("series"):
        if failures := rows["failures"].sum():
            labels[rows["series"][0]] += f", {failures:,} failed"
        if rows["seconds"].is_null().all():
            labels[rows["series"][0]] += ", no time"
    return labels


def _draw_solver(ax: Axes, row: dict, look: SeriesStyle) -> None:
    seconds, mean, worst = row["seconds"], row["mean_ratio"], row["worst_ratio"]
    if np.isfinite(mean):
        ax.plot([seconds] * 2, [mean, worst], color=look.colour, lw=0.8, marker="_", markevery=[1])
        larger = look.marks | {"ms": 1.4 * look.marks["ms"]}
        ax.plot(seconds, mean, ls="", gid=row["series"], **larger)


QUALITY = FigureKind(
    title="Quality against time",
    caption="A mark is a solver's mean approximation ratio over all its answers, and its line "
    "reaches the worst. Times are geometric means over the instances that all solvers finished.",
    needs="an inexact solver that was timed",
    tabulate=_numbers,
    draw=_draw,
    by_default=quality.QUALITY.by_default,
    in_report=quality.QUALITY.in_report,
)
