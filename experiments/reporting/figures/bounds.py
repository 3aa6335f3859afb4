"""Measured cost divided by the claimed bound: level or falling where a claim holds."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.analysis import claim_points
from experiments.analysis.claims.claim import Claim
from experiments.analysis.claims.points import claims_of, own_trials
from experiments.analysis.claims.verdict_words import in_a_phrase
from experiments.reporting import style, summaries, words
from experiments.reporting.choices import Names
from experiments.reporting.figures import scales
from experiments.reporting.figures.curves import X_LABELS, draw_curve, drawn_values, mark_failures
from experiments.reporting.figures.looks import Look, solver_looks
from experiments.reporting.figures.panels import Canvas, panels, wrapped
from experiments.results import Results

_SERIES = ("experiment", "family", "setting")
_OTHERS = "#b4b4b4"


def draw_bounds(table: pl.DataFrame, canvas: Canvas) -> Figure:
    looks, names = solver_looks(table["solver"]), canvas.names

    def title(rows: pl.DataFrame) -> str:
        return f"{names.other(rows['panel'][0])}\nO({rows['bound'][0]})"

    with panels(table, canvas, title=title, lowest_row=1.7) as grid:
        for solver, (colour, marker) in looks.items():
            label = f"{style.legible(names.solver(solver), 28)}, worst series"
            grid.key[label] = Line2D([], [], color=colour, marker=marker)
        if not table["worst"].all():
            grid.key["other series"] = Line2D([], [], color=_OTHERS, linewidth=0.7)
        for panel, rows in grid.panels:
            look = looks[rows["solver"][0]]
            _draw_claim(panel, rows, look, _remarks(rows, names, grid.letters))
            # Series that fail at one size share a mark, as they share a colour.
            failures = rows.group_by("x", maintain_order=True).agg(
                pl.col("series").first(), pl.col(summaries.FAILURES).sum()
            )
            mark_failures(grid, panel, failures, dict.fromkeys(rows["series"], look))
        grid.label_y("measured / bound", shared=False)
    return grid.figure


def _remarks(rows: pl.DataFrame, names: Names, letters: int) -> str:
    lines = [(rows["remark"] if "remark" in rows else rows["verdict"])[0]]
    if len(worst := rows.filter("worst")):
        lines.append("worst: " + style.legible(names.other(worst["family"][0]), letters))
    return wrapped("\n".join(lines), letters)


def _draw_claim(ax: Axes, rows: pl.DataFrame, look: Look, remarks: str) -> None:
    scales.size_axis(ax, rows["x"], rows["x"])
    taken = min(0.75, 0.26 + 0.14 * remarks.count("\n"))
    scales.log_axis(ax, "y", drawn_values(rows), scales.PLAIN, room=taken / (1 - taken))
    variables = sorted(set(rows["variable"]))
    mixed = " or ".join(words.VARIABLES[variable] for variable in variables)
    ax.set_xlabel(X_LABELS[variables[0]] if len(variables) == 1 else f"{mixed}, as varied")
    others = rows.filter(~pl.col("worst")).partition_by("series", maintain_order=True)
    gap = np.full((1, 2), np.nan)
    lines = [part for curve in others for part in (curve.select("x", "y").to_numpy(), gap)]
    ax.plot(*np.vstack([gap, *lines]).T, ".-", color=_OTHERS, linewidth=0.7, markersize=1.5)
    if len(worst := rows.filter("worst")):
        draw_curve(ax, worst, look)
    ax.text(0.03, 0.94, remarks, transform=ax.transAxes, va="top", in_layout=False)


def bounds_table(results: Results, verdicts: pl.DataFrame) -> pl.DataFrame:
    """A panel for each of the `verdicts` that has a series with two sizes."""
    attempts = summaries.attempts(results.trials)
    claims = {claim.name: claim for claim in claims_of(results)}
    tables = [
        _claim_table(results, attempts, claims[verdict["claim"]], verdict)
        for verdict in verdicts.iter_rows(named=True)
    ]
    tables = [table for table in tables if table.drop_nulls("y")["series"].is_duplicated().any()]
    return pl.concat(tables) if tables else pl.DataFrame(schema={"panel": pl.String})


def _claim_table(
    results: Results, attempts: pl.DataFrame, claim: Claim, verdict: dict
) -> pl.DataFrame:
    points = claim_points(results, claim.name).select(
        *_SERIES, "variable", "x", status=pl.lit("ok"), value="ratio"
    )
    own = own_trials(attempts, claim)
    remark = in_a_phrase(verdict)
    if claim.measure == "seconds":
        remark = f"{verdict['verdict']}\n{words.weak_evidence(own['timing'])}"
    rows = pl.concat([points, _failures(own, claim)], how="diagonal").with_columns(
        panel=pl.lit(claim.name),
        solver=pl.lit(claim.solver),
        bound=pl.lit(claim.bound),
        verdict=pl.lit(verdict["verdict"]),
        remark=pl.lit(remark),
        series=pl.concat_str(_SERIES, separator=", ").str.strip_suffix(", "),
        worst=pl.all_horizontal(pl.col(name).eq_missing(verdict[name]) for name in _SERIES),
        step="x",
        limit=pl.lit(None, pl.Float64),
    )
    keys = (
        "panel",
        "solver",
        "bound",
        "verdict",
        "remark",
        "family",
        "series",
        "worst",
        "variable",
    )
    return summaries.over_seeds(rows, keys).sort("series", "x")


def _failures(own: pl.DataFrame, claim: Claim) -> pl.DataFrame:
    failed = own.filter(
        summaries.status != "ok", pl.col("varies").is_in(claim.along), claim.where.fill_null(True)
    )
    return failed.select(*_SERIES, "x", "status", variable="varies")
