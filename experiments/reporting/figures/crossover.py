"""The crossover between two solvers, over n and M."""

import math

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.analysis.performance.crossover import crossovers
from experiments.reporting import style, summaries, words
from experiments.reporting.figures import scales
from experiments.reporting.figures.curves import X_LABELS, add_to_key, draw_curves, drawn_values
from experiments.reporting.figures.looks import Look, plain_looks
from experiments.reporting.figures.panels import Canvas, panels, wrapped
from experiments.reporting.summaries import status

_USUAL = ("paper", "naive")
_PAIR = ("family", "host", "size", "M", "n", "vertices", "covering_range", "seed")
_CROSSING = {"M": "crossing", "M_low": "crossing_low", "M_high": "crossing_high"}
# The analysis finds the crossover on this mean, so the curve must pass through it.
_GEOMETRIC_MEAN = pl.col("value").log().mean().exp()


def draw_crossover(table: pl.DataFrame, canvas: Canvas) -> Figure:
    solver, rival = (
        words.timed(
            style.legible(canvas.names.solver(table[side][0] if side in table else usual), 24),
            table[f"{side}_timing"] if side in table else (),
        )
        for side, usual in zip(("solver", "rival"), _USUAL, strict=True)
    )
    looks = plain_looks(table.sort("n_over_M", descending=True)["series"])
    values = np.append(drawn_values(table), [0.5, 2])
    lowest, span = np.nanmin(values), np.nanmax(values) / np.nanmin(values)
    crossed = table.drop_nulls("crossing").unique(["panel", "series"])["panel"].unique_counts()
    values = np.append(values, lowest / span ** (0.07 * max(crossed, default=0)))
    with panels(table, canvas, lowest_row=1.9) as grid:
        add_to_key(grid, looks, {})
        side = wrapped(f"above 1: {solver} is faster", grid.letters)
        room = 0.2 + 0.17 * side.count("\n")
        draw_curves(grid, looks, "timeout", away_from=1)
        for panel, rows in grid.panels:
            scales.size_axis(panel, rows["x"], table["x"])
            scales.log_axis(panel, "y", values, scales.PLAIN, room=room)
            panel.set_xlabel(X_LABELS["M"])
            _draw_sides(panel, side)
            crossings = rows.drop_nulls("crossing").unique("series", maintain_order=True)
            for index, row in enumerate(crossings.iter_rows(named=True)):
                _draw_crossing(panel, row, looks[row["series"]], 0.04 + 0.05 * index)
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


def _draw_crossing(ax: Axes, row: dict, look: Look, height: float) -> None:
    """A bar near the floor. An end that lies beyond the measured sizes runs to the panel's edge."""
    left, right = ax.get_xlim()
    floor, ceiling = ax.get_ylim()
    x, y = row["crossing"], floor * (ceiling / floor) ** height
    interval = [row["crossing_low"] or left, row["crossing_high"] or right]
    ax.plot(interval, [y, y], color=look.colour, linewidth=2.5, alpha=0.6, solid_capstyle="butt")
    ax.plot([x, x], [y, 1], ":", color=look.colour, linewidth=0.8, gid="crossing")
    ax.plot(x, y, "|", color=look.colour, markersize=5)


def pairs_of(crossover: pl.DataFrame) -> list[tuple[str, str]]:
    pairs = crossover.filter(measure="seconds").select("solver", "rival")
    return pairs.unique(maintain_order=True).rows()


def overtaking(trials: pl.DataFrame, *solvers: str) -> tuple[tuple[str, str], pl.DataFrame]:
    """Two solvers and their crossovers, with the one that overtakes the other first."""
    first, second = solvers
    found = {pair: crossovers(trials, pair=pair) for pair in ((first, second), (second, first))}
    return max(found.items(), key=lambda item: item[1].filter(measure="seconds")["M"].count())


def crossover_table(
    trials: pl.DataFrame, crossover: pl.DataFrame | None = None, pair: tuple[str, str] | None = None
) -> pl.DataFrame:
    """Of the families that were run at several shares n/M; or of all, if none was."""
    crossover = crossovers(trials) if crossover is None else crossover
    solver, rival = pair or next(iter(pairs_of(crossover)), _USUAL)
    line = ("family", "host", "n_over_M")
    pairs = _pairs(trials, solver, rival).filter(pl.col("step").n_unique().over(line) > 1)
    pairs = summaries.preferring(pairs, pl.col("n_over_M").n_unique().over(line[:2]) > 1)
    crossings = crossover.filter(measure="seconds", solver=solver, rival=rival)
    crossings = crossings.select(*line[:2], _rounded_share(pl.col("n_over_M")), *_CROSSING)
    several_hosts = pl.col("host").n_unique().over("family") > 1
    table = summaries.over_seeds(pairs, line, _GEOMETRIC_MEAN).join(
        crossings.unique(line, keep="first").rename(_CROSSING), line, "left", maintain_order="left"
    )
    table = table.select(
        pl.when(several_hosts)
        .then(pl.format("{} ({})", *line[:2]))
        .otherwise("family")
        .alias("panel"),
        pl.Series("series", [_share_name(share) for share in table["n_over_M"]], pl.String),
        pl.exclude(line[:2]),
        solver=pl.lit(solver),
        rival=pl.lit(rival),
        solver_timing=pl.lit(pairs["solver_timing"].max() or ""),
        rival_timing=pl.lit(pairs["rival_timing"].max() or ""),
    )
    return summaries.in_panel_order(table, "n_over_M", "x")


def _pairs(trials: pl.DataFrame, solver: str, rival: str) -> pl.DataFrame:
    """One row for each instance that both ran. Where one timed out, `limit` bounds the ratio."""
    rows = summaries.attempts(trials).filter(
        pl.col("varies").is_in(["M", "n"]),
        pl.coalesce("range_factor", "wanted_centers", "center_share").is_null(),
        pl.col("n").is_not_null(),
        problem="cover",
        centers_at="anywhere",
    )
    spent = pl.when(status == "timeout").then("timeout").when(status == "ok").then("seconds")
    rows = rows.with_columns(timing=summaries.timing("solver"))
    own, other = (
        rows.filter(solver=name)
        .sort("experiment", "setting", maintain_order=True)
        .unique(_PAIR, keep="first", maintain_order=True)
        .select(*_PAIR, pl.col("status", "timing").name.prefix(f"{side}_"), spent.alias(side))
        for side, name in (("solver", solver), ("rival", rival))
    )
    ratio = pl.col("rival") / pl.col("solver")
    solver_ok, rival_ok = pl.col("solver_status") == "ok", pl.col("rival_status") == "ok"
    limit = pl.when(solver_ok ^ rival_ok).then(ratio)
    stopped = pl.when(limit.is_not_null()).then(
        pl.when(solver_ok).then(math.inf).otherwise(-math.inf)
    )
    return own.join(other, on=_PAIR, nulls_equal=True, maintain_order="left").with_columns(
        _rounded_share(pl.col("n") / pl.col("M")),
        x=pl.col("M").cast(pl.Float64),
        step=pl.coalesce("size", "M"),
        status=pl.when(solver_ok).then("rival_status").otherwise("solver_status"),
        value=pl.when(solver_ok & rival_ok).then(ratio).otherwise(stopped),
        limit=limit.round_sig_figs(6),
    )


def _rounded_share(share: pl.Expr) -> pl.Expr:
    """Families round n, so shares are matched to a quarter of an octave, as in the analysis."""
    return (2 ** ((4 * share.log(2)).round() / 4)).round_sig_figs(6).alias("n_over_M")


def _share_name(share: float) -> str:
    divisor = round(1 / share)
    if divisor.bit_count() == 1 and math.isclose(share * divisor, 1, rel_tol=1e-3):
        return f"n = M/{divisor}".removesuffix("/1")
    return f"n ≈ {share:.2g} M"
