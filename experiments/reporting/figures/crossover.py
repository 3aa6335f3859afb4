"""The crossover between two solvers, over n and M."""

import math
from itertools import islice

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.analysis.performance.crossover import (
    LINE,
    USUAL_PAIR,
    Pair,
    crossovers_of,
    paired,
    rounded_share,
)
from experiments.analysis.performance.medians import GEOMETRIC_MEAN, over_seeds
from experiments.analysis.study import Study
from experiments.reporting import notation, style, workloads
from experiments.reporting.choices import Choices
from experiments.reporting.drawing import marks, scales
from experiments.reporting.drawing.panels import Canvas, panels, wrapped
from experiments.reporting.drawing.series_styles import SeriesStyle, plain_styles
from experiments.reporting.kind import Exhibit, FigureKind
from experiments.reporting.planned_names import has_rivals
from experiments.reporting.tables import crossover
from experiments.trials import units
from experiments.trials.axes import AXES
from experiments.trials.columns import is_ok
from experiments.trials.measures import SECONDS

_CROSSING = {"M": "crossing", "M_low": "crossing_low", "M_high": "crossing_high"}
# With many solvers there are too many pairs to draw. The report's tables have them all.
_MOST_PAIRS = 3


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    """Return the families that were run at several shares n/M; or all, if none was."""
    if (pair := crossover.chosen_pair(study, choices)) is None:
        return pl.DataFrame()
    crossings = crossovers_of(study.trials, pair)
    pair = next(iter(crossover.pairs_in(crossings)), pair)
    ratios = _ratios(paired(study.trials, pair, SECONDS))
    ratios = ratios.filter(pl.col("step").n_unique().over(LINE) > 1)
    ratios = workloads.preferring(ratios, pl.col("share").n_unique().over("family", "host") > 1)
    # The analysis finds the crossover on the geometric mean, so the curve must pass through it.
    table = over_seeds(ratios, LINE, SECONDS.stopped_by, GEOMETRIC_MEAN)
    crossings = crossings.filter(measure=SECONDS.column).select(
        "family", pl.col("host").fill_null(""), *_CROSSING, share=rounded_share(pl.col("n_over_M"))
    )
    table = table.join(crossings.rename(_CROSSING), LINE, "left", maintain_order="left")
    has_hosts = pl.col("host").n_unique().over("family") > 1
    panel = pl.when(has_hosts).then(pl.format("{} ({})", "family", "host")).otherwise("family")
    table = table.select(
        panel.alias("panel"),
        pl.Series("series", [_share_name(share) for share in table["share"]], pl.String),
        pl.col("share").alias("n_over_M"),
        pl.exclude("host", "share"),
        **_sides(study.trials, pair),
    )
    return workloads.in_panel_order(table, "n_over_M", "x")


def _ratios(pairs: pl.DataFrame) -> pl.DataFrame:
    """Return the rival's time over the solver's. Where one timed out, `limit` bounds that."""
    ratio = pl.col("rival_cost") / pl.col("solver_cost")
    solver_ok, rival_ok = pl.col("solver_status") == "ok", pl.col("rival_status") == "ok"
    return pairs.sort("experiment", "setting", maintain_order=True).with_columns(
        x=pl.col("M").cast(pl.Float64),
        value=pl.when(is_ok).then(ratio),
        limit=pl.when(solver_ok ^ rival_ok).then(ratio.round_sig_figs(6)),
    )


def _sides(trials: pl.DataFrame, pair: Pair) -> dict[str, pl.Expr]:
    columns = {}
    for side, name in pair._asdict().items():
        own = trials.filter(solver=name)
        columns[side] = pl.lit(name)
        columns[f"{side}_timing"] = pl.lit(own.select(workloads.timings("solver"))[0, 0])
        columns[f"{side}_exact"] = pl.lit(own["exact"].all())
    return columns


def _shown_name(table: pl.DataFrame, side: str, canvas: Canvas) -> str:
    name = table[side][0] if side in table else getattr(USUAL_PAIR, side)
    own = {mark: f"{side}_{mark}" for mark in ("timing", "exact") if f"{side}_{mark}" in table}
    return notation.marked(style.legible(canvas.labels.solver(name), 24), table.select(**own))


def _draw(table: pl.DataFrame, canvas: Canvas) -> Figure:
    solver, rival = (_shown_name(table, side, canvas) for side in Pair._fields)
    styles = plain_styles(table.sort("n_over_M", descending=True)["series"])
    values = np.append(marks.drawn_values(table), [0.5, 2])
    lowest, span = np.nanmin(values), np.nanmax(values) / np.nanmin(values)
    # Each crossing's bar needs room under the curves.
    crossed = table.drop_nulls("crossing").unique(["panel", "series"])["panel"].unique_counts()
    values = np.append(values, lowest / span ** (0.07 * max(crossed, default=0)))
    with panels(table, canvas, lowest_row=1.9) as grid:
        marks.add_to_key(grid, styles, {name: canvas.labels.other(name) for name in styles})
        side = wrapped(f"above 1: {solver} is faster", grid.letters)
        marks.draw_series(grid, styles, SECONDS.stopped_by, away_from=1)
        for panel, rows in grid.panels:
            scales.varied_axis(panel, AXES["M"], rows["x"], table["x"])
            scales.log_axis(panel, "y", values, units.NUMBER, room=0.2 + 0.17 * side.count("\n"))
            _draw_sides(panel, side)
            crossings = rows.drop_nulls("crossing").unique("series", maintain_order=True)
            for index, row in enumerate(crossings.iter_rows(named=True)):
                _draw_crossing(panel, row, styles[row["series"]], 0.04 + 0.05 * index)
                grid.key["crossover, 95% interval"] = Line2D(
                    [], [], color=style.GREY, linewidth=2.5, marker="|", ms=7
                )
        ratio = f"time of {rival} / {solver}"
        ratio = ratio if len(ratio) <= 26 else f"time of {rival}\n/ {solver}"
        grid.label_y(ratio.replace("$", r"\$"), shared=True)
    return grid.figure


def _draw_sides(ax: Axes, text: str) -> None:
    ax.axhline(1, color=style.INK, linewidth=0.7, zorder=1.5)
    ax.text(0.03, 0.97, text, transform=ax.transAxes, va="top", c="#555555", in_layout=False)


def _draw_crossing(ax: Axes, row: dict, look: SeriesStyle, height: float) -> None:
    """Draw a bar near the floor. An end beyond the measured sizes runs to the panel's edge."""
    left, right = ax.get_xlim()
    floor, ceiling = ax.get_ylim()
    x, y = row["crossing"], floor * (ceiling / floor) ** height
    interval = [row["crossing_low"] or left, row["crossing_high"] or right]
    ax.plot(interval, [y, y], color=look.colour, linewidth=2.5, alpha=0.6, solid_capstyle="butt")
    ax.plot([x, x], [y, 1], ":", color=look.colour, linewidth=0.8, gid="crossing")
    ax.plot(x, y, "|", color=look.colour, markersize=5)


def _share_name(share: float) -> str:
    divisor = round(1 / share)
    if divisor.bit_count() == 1 and math.isclose(share * divisor, 1, rel_tol=1e-3):
        return f"n = M/{divisor}".removesuffix("/1")
    return f"n ≈ {share:.2g} M"


def _in_report(study: Study) -> list[Exhibit]:
    timed = study.crossover.filter(measure=SECONDS.column)
    return list(islice(crossover.exhibits_of(timed), _MOST_PAIRS))


CROSSOVER = FigureKind(
    title="Where one solver overtakes another",
    caption="The ratio of runtimes on the same instance: geometric means over seeds, with bands "
    "from the least to the greatest. Where one solver timed out, a hollow mark uses its limit.",
    needs=crossover.CROSSOVER.needs,
    problem="cover",
    suits=has_rivals,
    tabulate=_numbers,
    draw=_draw,
    in_report=_in_report,
)
