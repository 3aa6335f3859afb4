"""The share of a solver's time in each of its phases."""

from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

import numpy as np
import polars as pl
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import PercentFormatter

from algorithms.kernels.array_types import Floats
from experiments.analysis.study import Study
from experiments.reporting import style, workloads
from experiments.reporting.choices import Choices
from experiments.reporting.drawing.panels import Canvas, panels
from experiments.reporting.kind import Exhibit, FigureKind
from experiments.reporting.selection import one_experiment
from experiments.trials import units
from experiments.trials.axes import axis_named
from experiments.trials.columns import status
from experiments.trials.series import spoils


class _Part(NamedTuple):
    """A piece of each bar. Hatching tells neighbours apart in grey."""

    phases: tuple[str, ...]
    colour: str
    hatch: str = ""


_PAPERS_PARTS = {
    "reduction": _Part(("rooting", "sorting", "reduction"), style.COLOURS[0]),
    "decomposition": _Part(("ancestors", "decomposition"), style.COLOURS[1], "/////"),
    "medians": _Part(("medians", "medians_tree"), style.COLOURS[2]),
    "building A1–A3": _Part(("a3_build", "a3_query", "a1_build", "a2_build"), style.COLOURS[5]),
    "candidate ranges": _Part(("candidates", "candidate_sort"), style.COLOURS[3], "xxxx"),
    "greedy pass": _Part(("greedy",), style.COLOURS[4]),
}
_PREFIX = "seconds_"
_REST = "other"
_ENOUGH_ROWS = 24
_phase_times = pl.selectors.starts_with(_PREFIX)
_has_phases = (pl.sum_horizontal(0.0, _phase_times) > 0).any().over("solver")


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    """Return as many sizes as fit, of one solver; of cover, unless there is only k-center."""
    rows = study.trials.filter(status != "skipped", pl.col("x").is_not_null(), _has_phases)
    if rows.is_empty():
        return pl.DataFrame()
    solver = _solver_to_show(study, rows, choices)
    rows = workloads.preferring(rows.filter(series=solver), pl.col("problem") == "cover")
    timed = [column.name for column in rows.select(_phase_times) if column.is_not_null().any()]
    timed = [name for name in timed if name != _PREFIX + _REST]
    rest = (pl.col("seconds") - pl.sum_horizontal(0.0, *timed)).clip(lower_bound=0)
    rows = workloads.with_panels(rows).with_columns(rest.alias(_PREFIX + _REST))
    failures = status.filter(spoils()).unique().sort().str.join(", ").str.replace_all("_", " ")
    means = pl.col(*timed, _PREFIX + _REST).fill_null(0).mean().round_sig_figs(6)
    table = rows.group_by("panel", "varies", "step", maintain_order=True).agg(
        pl.col("x").mean(),
        pl.when(~spoils().any()).then(means).name.keep(),
        ok=(status == "ok").sum(),
        failures=pl.when(spoils().any()).then(failures),
    )
    table = _thinned(workloads.in_panel_order(table, "x"))
    labels = [
        f"{workload}, {axis_named(variable).symbol} = {units.size(x)}"
        for workload, variable, x in table.select("panel", "varies", "x").rows()
    ]
    return table.select(
        pl.lit(f"{solver}, {rows['problem'][0].replace('_', '-')}").alias("panel"),
        pl.Series("row", labels),
        pl.exclude("panel", "varies", "step"),
        solver=pl.lit(solver),
    )


def _solver_to_show(study: Study, trials: pl.DataFrame, choices: Choices) -> str:
    """Return `paper` if it ran, and otherwise the first solver."""
    order = workloads.solver_order(study, choices.solvers)
    return min(trials["series"].unique(), key=lambda name: (name != "paper", order[name]))


def _thinned(table: pl.DataFrame) -> pl.DataFrame:
    """Keep evenly spaced sizes down from each workload's largest, and every one with a failure."""
    wanted = max(1, _ENOUGH_ROWS // table["panel"].n_unique())
    kept = []
    for rows in table.partition_by("panel", maintain_order=True):
        keep = rows["failures"].is_not_null().to_numpy().copy()
        whole = np.flatnonzero(~keep)
        picks = np.linspace(len(whole) - 1, 0, min(wanted, len(whole))).round().astype(int)
        keep[whole[picks]] = True
        kept.append(rows.filter(keep))
    return pl.concat(kept)


def _parts(table: pl.DataFrame, solver: str) -> dict[str, _Part]:
    """Return the main parts of the paper's algorithm, or another solver's longest phases."""
    seconds = {one.name.removeprefix(_PREFIX): one.sum() for one in table.select(_phase_times)}
    seconds = {phase: total for phase, total in seconds.items() if total}
    if solver == "paper":
        parts = {
            name: part._replace(phases=tuple(one for one in part.phases if one in seconds))
            for name, part in _PAPERS_PARTS.items()
        }
    else:
        longest = sorted(seconds.keys() - {_REST}, key=lambda phase: (-seconds[phase], phase))
        looks = zip(longest, style.COLOURS, cycle(["", "/////", "", "xxxx"]), strict=False)
        parts = {phase: _Part((phase,), colour, hatch) for phase, colour, hatch in looks}
    shown = {phase for part in parts.values() for phase in part.phases}
    parts[_REST] = _Part(tuple(phase for phase in seconds if phase not in shown), "#cccccc")
    return {name: part for name, part in parts.items() if part.phases}


def _draw(table: pl.DataFrame, canvas: Canvas) -> Figure:
    solver = table["solver"][0] if "solver" in table else "paper"
    parts = _parts(table, solver)
    seconds = np.zeros((len(table), len(parts)))
    for index, part in enumerate(parts.values()):
        seconds[:, index] = table.select(_PREFIX + one for one in part.phases).sum_horizontal()
    shares = seconds / np.maximum(seconds.sum(axis=1, keepdims=True), 1e-300)
    starts = shares.cumsum(axis=1) - shares
    title = canvas.labels.other(table["panel"][0]).replace(solver, canvas.labels.solver(solver), 1)
    with panels(table, canvas, title=lambda _: title, height=0.9 + 0.175 * len(table)) as grid:
        panel = grid.panels[0][0]
        for index, (name, (_, colour, hatch)) in enumerate(parts.items()):
            fill: dict = {"facecolor": colour, "hatch": hatch, "edgecolor": "white", "lw": 0.4}
            panel.add_artist(PathPatch(_bars(starts[:, index], shares[:, index]), gid=name, **fill))
            grid.key[style.legible(name)] = Patch(**fill)
        for place, failures in enumerate(table["failures"]):
            if failures:
                panel.text(0.01, place, f"× {failures}", va="center")
            else:
                panel.text(1.01, place, units.duration(seconds[place].sum()), va="center")
        longest = max(28, grid.letters // 2)
        labels = [style.legible(canvas.labels.other(row), longest) for row in table["row"]]
        panel.set_yticks(np.arange(len(table)), labels, **style.LITERAL)
        panel.tick_params(axis="y", length=0)
        panel.set_xlabel("share of the mean runtime")
        panel.set(xlim=(0, 1), ylim=(len(table) - 0.4, -0.6), xticks=[0, 0.5, 1])
        panel.xaxis.set_major_formatter(PercentFormatter(1))
    return grid.figure


def _bars(starts: Floats, widths: Floats) -> Path:
    """Return one part's pieces as one shape, so that its hatching is drawn once."""
    x = np.column_stack([starts, starts + widths, starts + widths, starts])
    y = np.arange(len(starts))[:, None] + [-0.39, -0.39, 0.39, 0.39]
    return Path.make_compound_path_from_polys(np.dstack([x, y]))


def _in_report(study: Study) -> Iterator[Exhibit]:
    """Yield one experiment of each problem: the first that varies its main size, if any does."""
    for problem, main, suffix in (("cover", "M", ""), ("k_center", "n", "-k-center")):
        own = study.trials.filter(solver="paper", problem=problem)
        own = workloads.preferring(own, pl.col("varies") == main)
        own = workloads.preferring(own, pl.col("setting") == "")
        for name in workloads.experiment_names(own)[:1]:
            yield Exhibit(Choices(experiment=name), problem.replace("_", "-"), suffix)


PHASES = FigureKind(
    title="Time by part of the paper's algorithm",
    caption="The mean runtime stands on the right of each bar. The greedy pass includes its "
    "queries to the structures A1 and A2. The figure's CSV has every phase.",
    needs="a finished trial of paper, or of a chosen solver that times its phases",
    tabulate=_numbers,
    draw=_draw,
    by_default=one_experiment(_has_phases, prefer=pl.col("solver") == "paper"),
    in_report=_in_report,
)
