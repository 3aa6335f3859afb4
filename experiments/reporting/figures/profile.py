"""Dolan and Moré's performance profile of the solvers."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from experiments.analysis.performance.profile import Profile, profiles
from experiments.analysis.study import Study
from experiments.reporting import notation, style, workloads
from experiments.reporting.choices import Choices
from experiments.reporting.drawing import marks, scales
from experiments.reporting.drawing.panels import Canvas, panels
from experiments.reporting.drawing.series_styles import SeriesStyle, series_styles
from experiments.reporting.kind import FigureKind
from experiments.reporting.planned_names import has_rivals
from experiments.trials import units
from experiments.trials.series import question_count
from generators.output.wording import counted

_MARKERS = 5


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    found = list(profiles(study.trials))
    if not found:
        return pl.DataFrame()
    order = workloads.solver_order(study, choices.solvers)
    has_hosts = len({profile.trials["host"][0] for profile in found}) > 1
    curves = []
    for profile in found:
        solvers = sorted(profile.solvers, key=order.__getitem__)
        title = _title(profile, has_hosts)
        if len(found) > 1:
            title = f"{notation.listed(solvers)}\n{title}"
        curves += [_steps(profile.trials.filter(solver=solver), title) for solver in solvers]
    return workloads.with_order(pl.concat(curves), "series", order)


def _title(profile: Profile, has_hosts: bool) -> str:
    trials = profile.trials
    problem, largest = trials["problem"][0].replace("_", "-"), trials["M"].fill_null(0).sort()[-1]
    instances = counted(trials.select(question_count).item(), "instance")
    host = f" on {trials['host'][0]}" if has_hosts else ""
    return f"{problem}, M ≤ {units.size(largest)}\n{instances}{host}"


def _steps(trials: pl.DataFrame, title: str) -> pl.DataFrame:
    """Return the share of one solver's trials within each factor `x` of the fastest."""
    # Rounded up, so that only the fastest stands at 1.
    rounded = (1.01 ** trials["ratio"].log(1.01).ceil()).round_sig_figs(6)
    ratios = rounded.filter(rounded.is_finite()).sort().to_numpy()
    x = np.union1d([1.0], ratios)
    return pl.DataFrame(
        {
            "panel": title,
            "series": trials["solver"][0],
            "x": x,
            "share": (np.searchsorted(ratios, x, "right") / len(trials)).round(6),
            "unsolved": len(trials) - len(ratios),
            "timing": trials.select(workloads.timings("solver"))[0, 0],
            "entry": trials["entry"][0],
            "exact": trials["exact"].all(),
        }
    )


def _draw(table: pl.DataFrame, canvas: Canvas) -> Figure:
    styles = series_styles(table)

    def title(rows: pl.DataFrame) -> str:
        solvers = rows["series"].unique(maintain_order=True)
        names, shown = notation.listed(solvers), notation.listed(map(canvas.labels.solver, solvers))
        text = canvas.labels.other(rows["panel"][0])
        return shown + text.removeprefix(names) if text.startswith(f"{names}\n") else text

    with panels(table, canvas, title=title) as grid:
        marks.add_to_key(grid, styles, marks.series_labels(table, canvas.labels))
        for panel, rows in grid.panels:
            scales.log_axis(panel, "x", [1, 4, *rows["x"]], units.NUMBER, room=0.15)
            panel.set(ylim=(-0.04, 1.06), xlabel="time / fastest", yticks=[0, 0.5, 1])
            panel.yaxis.set_major_formatter(PercentFormatter(1))
            panel.grid(True, alpha=scales.FAINT)
            curves = rows.partition_by("series", maintain_order=True)
            for index, curve in enumerate(curves):
                _draw_steps(panel, curve, styles[curve["series"][0]], (index + 0.5) / len(curves))
        if (table["unsolved"] > 0).any():
            cross = Line2D([], [], ls="", marker="x", color=style.INK)
            grid.key["the rest failed or timed out"] = cross
        grid.label_y("instances", shared=True)
    return grid.figure


def _draw_steps(ax: Axes, curve: pl.DataFrame, look: SeriesStyle, stagger: float) -> None:
    """Each curve's markers are staggered, so that they show where curves run together."""
    end = ax.get_xlim()[1] ** 0.97
    x, share = np.append(curve["x"], end), np.append(curve["share"], curve["share"][-1])
    ax.plot(x, share, color=look.colour, drawstyle="steps-post", gid=curve["series"][0])
    spots = end ** ((np.arange(_MARKERS) + stagger) / (_MARKERS + 0.5))
    ax.plot(spots, share[np.searchsorted(x, spots, "right") - 1], ls="", **look.marks)
    if curve["unsolved"][0]:
        ax.plot(end, share[-1], "x", color=look.colour, markersize=5.5, gid="unsolved")


PROFILE = FigureKind(
    title="Performance profile",
    caption="The share of instances that a solver finishes within a factor of the fastest (Dolan "
    "and Moré). A panel holds only instances that all its solvers were given, so it favours small "
    "ones if one has a size cap. A failure, or a size skipped after a timeout, never counts as "
    "finished.",
    needs="two or more solvers on the same instances",
    suits=has_rivals,
    tabulate=_numbers,
    draw=_draw,
)
