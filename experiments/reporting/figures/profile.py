"""Dolan and Moré's performance profile of the solvers."""

from collections import Counter

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from experiments.reporting import style, summaries, words
from experiments.reporting.figures import scales
from experiments.reporting.figures.curves import add_to_key, solver_labels
from experiments.reporting.figures.looks import Look, solver_looks
from experiments.reporting.figures.panels import Canvas, panels
from experiments.reporting.summaries import status
from generators.output.wording import counted

_QUESTION = (
    *("problem", "centers_at", "family", "size", "n", "vertices", "k", "seed"),
    *("range_factor", "wanted_centers", "center_share"),
)
_MARKERS = 5
# A set of solvers within a larger set gets a panel only if it adds this share of the instances.
_WORTH_A_PANEL = 0.1


def draw_profile(table: pl.DataFrame, canvas: Canvas) -> Figure:
    looks = solver_looks(table["series"])
    with panels(table, canvas) as grid:
        add_to_key(grid, looks, solver_labels(table, canvas.names))
        for panel, rows in grid.panels:
            scales.log_axis(panel, "x", [1, 4, *rows["x"]], scales.PLAIN, room=0.15)
            panel.set(ylim=(-0.04, 1.06), xlabel="time / fastest", yticks=[0, 0.5, 1])
            panel.yaxis.set_major_formatter(PercentFormatter(1))
            panel.grid(True, alpha=scales.FAINT)
            curves = rows.partition_by("series", maintain_order=True)
            for index, curve in enumerate(curves):
                _draw_steps(panel, curve, looks[curve["series"][0]], (index + 0.5) / len(curves))
        if (table["unsolved"] > 0).any():
            grid.key["the rest failed or timed out"] = Line2D(
                [], [], ls="", marker="x", c=style.INK
            )
        grid.label_y("instances", shared=True)
    return grid.figure


def _draw_steps(ax: Axes, curve: pl.DataFrame, look: Look, stagger: float) -> None:
    """Each curve's markers are staggered, so that they show where curves run together."""
    end = ax.get_xlim()[1] ** 0.97
    x, share = np.append(curve["x"], end), np.append(curve["share"], curve["share"][-1])
    ax.plot(x, share, color=look.colour, drawstyle="steps-post", gid=curve["series"][0])
    spots = end ** ((np.arange(_MARKERS) + stagger) / (_MARKERS + 0.5))
    ax.plot(spots, share[np.searchsorted(x, spots, "right") - 1], look.marker, color=look.colour)
    if curve["unsolved"][0]:
        ax.plot(end, share[-1], "x", color=look.colour, markersize=5.5, gid="unsolved")


def profile_table(trials: pl.DataFrame) -> pl.DataFrame:
    """One panel for each set of solvers that met on some instance, over all that they share.

    So a solver is not charged for an instance that it does not take or was not given. It is
    charged for one that was skipped because it had timed out on a smaller one.
    """
    rows = _cases(trials)
    cases = rows.group_by("case", "problem").agg("solver").rows()
    met = Counter(
        (problem, frozenset(solvers)) for _, problem, solvers in cases if len(solvers) > 1
    )
    shared = {
        (problem, field): sum(
            count for key, count in met.items() if key[0] == problem and key[1] >= field
        )
        for problem, field in met
    }
    totals = Counter(problem for problem, _ in met.elements())
    fields = sorted(
        (problem, -count, sorted(field))
        for (problem, field), count in shared.items()
        if all(
            count - others >= _WORTH_A_PANEL * totals[problem]
            for key, others in shared.items()
            if key[0] == problem and key[1] > field
        )
    )
    tables = [
        _profile(rows.filter(problem=problem), solvers, f"{number}. " * (len(fields) > 1))
        for number, (problem, _, solvers) in enumerate(fields, 1)
    ]
    return pl.concat(tables) if tables else pl.DataFrame()


def _cases(trials: pl.DataFrame) -> pl.DataFrame:
    """One row for each solver in each `case`: an instance and a question, on one kind of host."""
    # A skipped trial has no range and no host. Solvers meet their cases in the same order, so it
    # takes those of the trials that have the same turn.
    siblings = ("experiment", "setting", *_QUESTION)
    rows = trials.with_columns(turn=pl.int_range(pl.len()).over(*siblings, "solver"))
    unknown = pl.col("covering_range", "host")
    rows = rows.with_columns(unknown.fill_null(unknown.max().over(*siblings, "turn")))
    gave_up = pl.col("reason").str.contains("timed out", literal=True)
    rows = rows.filter((status != "skipped") | gave_up).with_columns(
        pl.col("problem").fill_null("cover"),
        timing=summaries.timing("solver") if "timing" in rows else pl.lit(""),
        asked_range=pl.when(pl.col("k").is_null()).then("covering_range"),
        seconds=pl.when(status == "ok").then("seconds"),
    )
    case = (*_QUESTION, "asked_range", "host")
    rows = rows.unique([*case, "solver"], keep="first", maintain_order=True).with_row_index()
    return rows.with_columns(case=pl.col("index").min().over(case))


def _profile(rows: pl.DataFrame, solvers: list[str], number: str) -> pl.DataFrame:
    rows = rows.filter(pl.col("solver").is_in(solvers))
    rows = rows.filter(pl.len().over("case") == len(solvers))
    ratio = pl.col("seconds") / pl.col("seconds").min().over("case")
    # Rounded up, so that only the fastest stands at 1.
    rows = rows.with_columns(ratio=(1.01 ** ratio.log(1.01).ceil()).round_sig_figs(6))
    count, largest = rows["case"].n_unique(), words.size(max(rows["M"].drop_nulls(), default=0))
    problem = rows["problem"][0].replace("_", "-")
    title = f"{number}{problem}, M ≤ {largest}\n{counted(count, 'instance')}"
    curves = []
    for solver in solvers:
        ratios = rows.filter(pl.col("ratio").is_finite(), solver=solver)["ratio"].sort().to_numpy()
        x = np.union1d([1.0], ratios)
        share = (np.searchsorted(ratios, x, "right") / count).round(6)
        curve = {"series": solver, "x": x, "share": share, "unsolved": count - len(ratios)}
        timing = rows.filter(solver=solver)["timing"][0]
        curves.append(pl.DataFrame({"panel": title} | curve | {"timing": timing}))
    return pl.concat(curves)
