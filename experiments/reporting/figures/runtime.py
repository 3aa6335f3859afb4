"""Runtime against size, with bands over seeds and the fitted power laws."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.analysis.performance.fits import fit_trials
from experiments.reporting import style, summaries
from experiments.reporting.figures import curves, scales
from experiments.reporting.figures.looks import Look, solver_looks
from experiments.reporting.figures.panels import Canvas, Grid, panels
from experiments.reporting.label_placement import RIGHT_FIRST, Labeller

_LAW = ("exponent", "exponent_low", "exponent_high", "power_constant", "fitted_from", "largest")
_DOUBT = "?: high fixed costs"
_SERIES = ("experiment", "problem", "family", "setting", "centers_at", "host", "solver")


def runtime_table(
    trials: pl.DataFrame,
    fits: pl.DataFrame | None = None,
    problem: str = "cover",
    measure: str = "seconds",
) -> pl.DataFrame:
    """`fit` is the fitted law, at the sizes that it was fitted over."""
    rows = summaries.runtimes(summaries.attempts(trials).filter(problem=problem), measure)
    laws = (fit_trials(trials) if fits is None else fits).filter(measure=measure)
    # Counts are the same on every host, so their fits name none.
    keys = [key for key in _SERIES if key != "host" or measure == "seconds"]
    table = summaries.over_seeds(rows, ("panel", "varies", *_SERIES, "measure", "timing"))
    laws = laws.select(*keys, *_LAW, doubtful=pl.col("note").is_not_null()).unique(
        keys, keep="none"
    )
    table = table.join(laws, on=keys, how="left", maintain_order="left")
    fitted = pl.col("x").round().is_between("fitted_from", "largest")
    table = table.with_columns(
        fit=pl.when(fitted).then(pl.col("power_constant") * pl.col("x") ** pl.col("exponent"))
    ).with_columns(pl.col("fit", *_LAW[:3]).round_sig_figs(6))
    table = table.drop(*_SERIES[:-1], *_LAW[3:]).rename({"solver": "series", "varies": "variable"})
    return summaries.in_panel_order(table, "series", "x")


def draw_runtimes(table: pl.DataFrame, canvas: Canvas, prefix: str = "") -> Figure:
    looks = solver_looks(table["series"])
    has_laws = table["fit"].is_not_null().any()
    measure = table["measure"][0] if "measure" in table else "seconds"
    unit, label = (scales.SECONDS, "runtime") if measure == "seconds" else (scales.PLAIN, measure)
    with panels(table, canvas) as grid:
        room = _room_for_exponents(table, grid.letters) if has_laws else 0.06
        for panel, rows in grid.panels:
            variable = rows["variable"][0]
            # A range has its own scale in each family; a size does not.
            x = (rows if variable == "range" else table.filter(variable=variable))["x"]
            scales.size_axis(panel, rows["x"], x, room=room)
            scales.log_axis(panel, "y", curves.drawn_values(table), unit, room=0.17)
            panel.set_xlabel(curves.X_LABELS[variable])
        grid.label_y(prefix + label, shared=True)
        curves.add_to_key(grid, looks, curves.solver_labels(table, canvas.names))
        curves.draw_curves(grid, looks, stopped="timeout")
        if has_laws:
            grid.key["fit, exponent"] = _law_line([], [], style.INK)
            _fade_unfitted(grid, looks)
        if "doubtful" in table and table.drop_nulls("fit")["doubtful"].any():
            grid.key[_DOUBT] = Line2D([], [], ls="")
    with canvas.styled():
        for panel, rows in grid.panels:
            _draw_laws(panel, rows, looks)
    return grid.figure


def _room_for_exponents(table: pl.DataFrame, panel_letters: int) -> float:
    """To the right of the longest curve, as a share of its width. A minus sign is a wide letter."""
    letters = 8 if (table["exponent"] < 0).any() else 6
    return letters / max(panel_letters - 4 - letters, 12)


def _fade_unfitted(grid: Grid, looks: dict[str, Look]) -> None:
    def pale(x: list[float], y: list[float], colour: str, marker: str) -> Line2D:
        red, green, blue = (0.7 + 0.3 * part for part in to_rgb(colour))
        faded: dict = {"mfc": (red, green, blue), "mec": colour, "mew": 0.4, "gid": "unfitted"}
        return Line2D(x, y, ls="", marker=marker, **faded)

    for ax, rows in grid.panels:
        unfitted = rows.filter(pl.col("fit").is_null(), pl.col("y").is_not_null())
        for curve in unfitted.partition_by("series", maintain_order=True):
            ax.add_artist(pale(list(curve["x"]), list(curve["y"]), *looks[curve["series"][0]]))
            grid.key["not fitted"] = pale([], [], style.GREY, "o")


def _law_line(x: list[float], y: list[float], colour: str) -> Line2D:
    return Line2D(x, y, color=colour, linewidth=0.6, dashes=(4, 2.5), zorder=1.5, gid="law")


def _draw_laws(ax: Axes, rows: pl.DataFrame, looks: dict[str, Look]) -> None:
    """Lower curves are labelled first, so that labels which must move keep their order."""
    labeller = Labeller(ax)
    series = rows.partition_by("series", maintain_order=True)
    for curve in series:
        labeller.keep_off_curve(curve.drop_nulls("y").select("x", "y").to_numpy(), 3)
    limits = rows.drop_nulls("limit").select("x", "limit").to_numpy()
    labeller.keep_clear(
        limits, np.column_stack([limits[:, 0], np.full(len(limits), ax.get_ylim()[1])]), 4
    )
    fitted = [curve.drop_nulls("fit") for curve in series if curve["fit"].is_not_null().any()]
    for curve in sorted(fitted, key=lambda curve: (-curve["x"][-1], curve["y"][-1] or 0)):
        colour = looks[curve["series"][0]].colour
        ax.add_artist(_law_line(curve["x"].to_list(), curve["fit"].to_list(), colour))
        end = np.array([[curve["x"][-1], curve["y"][-1] or curve["fit"][-1]]])
        exponent = f"{round(curve['exponent'][0], 2) + 0.0:.2f}".replace("-", "−")
        exponent += "?" * ("doubtful" in curve and curve["doubtful"][0])
        labeller.write([exponent], end, always=True, places=RIGHT_FIRST, color=colour)
