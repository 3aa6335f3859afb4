"""Measured cost divided by the claimed bound: level or falling where a claim holds."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.analysis.claims.claim import Claim
from experiments.analysis.claims.points import claim_points, claims_of, own_trials
from experiments.analysis.claims.verdict_words import in_a_phrase
from experiments.analysis.performance.medians import over_seeds
from experiments.analysis.study import Study
from experiments.bound_text import parse_bound
from experiments.reporting import claim_groups, notation, style
from experiments.reporting.choices import Choices
from experiments.reporting.drawing import marks, scales
from experiments.reporting.drawing.panels import Canvas, panels, wrapped
from experiments.reporting.drawing.series_styles import SeriesStyle, solver_styles
from experiments.reporting.kind import Exhibit, FigureKind
from experiments.reporting.labels import Labels
from experiments.trials import units
from experiments.trials.axes import AXES
from experiments.trials.columns import FAILURES, is_ok
from experiments.trials.parameters import joined

_SERIES = ("experiment", "family", "setting", "variant", "host")
_CURVE = (
    *("panel", "solver", "bound", "verdict", "remark"),
    *("family", "series", "worst", "variable", "title"),
)
_OTHERS = "#b4b4b4"
_kind = pl.col("kind")


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    """Return a panel for each chosen claim that has a series with two sizes."""
    claims = {claim.name: claim for claim in claims_of(study.results)}
    tables = [
        _claim_table(study, claims[verdict["claim"]], verdict)
        for verdict in claim_groups.as_chosen(study.claims, choices.claims).iter_rows(named=True)
    ]
    tables = [table for table in tables if table.drop_nulls("y")["series"].is_duplicated().any()]
    return pl.concat(tables) if tables else pl.DataFrame(schema={"panel": pl.String})


def _claim_table(study: Study, claim: Claim, verdict: dict[str, Any]) -> pl.DataFrame:
    own = own_trials(study.trials, claim)
    points = claim_points(study.results, claim.name).select(
        *_SERIES, "variable", "x", status=pl.lit("ok"), value="ratio"
    )
    remark = in_a_phrase(verdict)
    if claim.measure == "seconds":
        remark = f"{verdict['verdict']}\n{notation.weak_evidence(own['timing'])}"
    rows = pl.concat([points, _failures(own, claim)], how="diagonal")
    rows = rows.with_columns(pl.col("variant").replace(claim.solver, "")).with_columns(
        panel=pl.lit(claim.name),
        title=pl.lit("" if claim.kind == "user" else claim_groups.in_words(verdict)),
        solver=pl.lit(claim.solver),
        bound=pl.lit(parse_bound(claim.bound, claim.variables).label),
        verdict=pl.lit(verdict["verdict"]),
        remark=pl.lit(remark),
        series=joined(*map(pl.col, _SERIES)),
        worst=pl.all_horizontal(
            pl.col(name).fill_null("") == (verdict.get(name) or "") for name in _SERIES[:-1]
        ),
        step="x",
        limit=pl.lit(None, pl.Float64),
    )
    return over_seeds(rows, _CURVE, None).sort("series", "x")


def _failures(own: pl.DataFrame, claim: Claim) -> pl.DataFrame:
    failed = own.filter(~is_ok, pl.col("varies").is_in(claim.along), claim.where.fill_null(True))
    return failed.drop_nulls("x").select(
        *("experiment", "family", "setting", "x", "status"),
        host=pl.col("host") if claim.measure == "seconds" else pl.lit(""),
        variant="solver",
        variable="varies",
    )


def _draw(table: pl.DataFrame, canvas: Canvas) -> Figure:
    styles, labels = solver_styles(table["solver"]), canvas.labels
    with panels(table, canvas, title=lambda rows: _title(rows, labels), lowest_row=1.7) as grid:
        for solver in table["solver"].unique(maintain_order=True):
            label = f"{style.legible(labels.solver(solver), 28)}, worst series"
            grid.key[label] = Line2D([], [], **styles[solver].marks)
        if not table["worst"].all():
            grid.key["other series"] = Line2D([], [], color=_OTHERS, linewidth=0.7)
        for panel, rows in grid.panels:
            look = styles[rows["solver"][0]]
            _draw_claim(panel, rows, look, wrapped(_remarks(rows, labels), grid.letters))
            # Series that fail at one size share a mark, as they share a colour.
            failures = rows.group_by("x", maintain_order=True).agg(
                pl.col("series").first(), pl.col(FAILURES).sum()
            )
            marks.mark_failures(grid, panel, failures, dict.fromkeys(rows["series"], look))
        grid.label_y("measured / bound", shared=False)
    return grid.figure


def _title(rows: pl.DataFrame, labels: Labels) -> str:
    """Return a claim in a reader's words and then by its name; or by the author's label alone."""
    claim, solver = rows["panel"][0], rows["solver"][0]
    name = labels.other(claim)
    if name == claim and "title" in rows and (words := rows["title"][0]):
        name = f"{words.replace(f'{solver}: ', f'{labels.solver(solver)}: ', 1)} ({claim})"
    return f"{name}\nO({rows['bound'][0]})"


def _remarks(rows: pl.DataFrame, labels: Labels) -> str:
    lines = [(rows["remark"] if "remark" in rows else rows["verdict"])[0]]
    if len(worst := rows.filter("worst")):
        lines.append("worst: " + style.legible(labels.other(worst["family"][0]), 24))
    return "\n".join(lines)


def _draw_claim(ax: Axes, rows: pl.DataFrame, look: SeriesStyle, remarks: str) -> None:
    scales.size_axis(ax, rows["x"], rows["x"])
    taken = min(0.75, 0.26 + 0.14 * remarks.count("\n"))
    scales.log_axis(ax, "y", marks.drawn_values(rows), units.NUMBER, room=taken / (1 - taken))
    axes = [AXES[name] for name in sorted(set(rows["variable"]))]
    mixed = " or ".join(axis.symbol for axis in axes)
    ax.set_xlabel(axes[0].label if len(axes) == 1 else f"{mixed}, as varied")
    others = rows.filter(~pl.col("worst")).partition_by("series", maintain_order=True)
    gap = np.full((1, 2), np.nan)
    lines = [part for curve in others for part in (curve.select("x", "y").to_numpy(), gap)]
    ax.plot(*np.vstack([gap, *lines]).T, ".-", color=_OTHERS, linewidth=0.7, markersize=1.5)
    for worst in rows.filter("worst").partition_by("series", maintain_order=True):
        marks.draw_curve(ax, worst, look)
    ax.text(0.03, 0.94, remarks, transform=ax.transAxes, va="top", in_layout=False)


def _main_claims(study: Study) -> list[str]:
    """Return a user's own claims, if the run is theirs and has any; or else the main ones."""
    claims = claim_groups.as_chosen(study.claims)
    if "user" in claims["kind"] and not study.is_ours:
        return claims.filter(claim_groups.in_the_open(study))["claim"].to_list()
    is_time = pl.col("claim").is_in(["sweep-time", "naive-time"])
    return claims.filter(_kind.is_in(["user", "theorem", "control"]) | is_time)["claim"].to_list()


def _by_default(study: Study, choices: Choices) -> Choices:
    return replace(choices, claims=choices.claims or _main_claims(study))


def _in_report(study: Study) -> Iterator[Exhibit]:
    main, claims = _main_claims(study), claim_groups.as_chosen(study.claims)
    if main:
        is_shipped = "user" not in claims["kind"]
        yield Exhibit(Choices(claims=main), subject="main", is_on_shipped_claims=is_shipped)
    is_papers = pl.col("solver") == "paper"
    parts = {
        "paper": ("the parts of the paper's algorithm", is_papers),
        "other-solvers": ("the other solvers", ~is_papers),
    }
    for subject, (about, belongs) in parts.items():
        if rest := claims.filter(~pl.col("claim").is_in(main), belongs)["claim"].to_list():
            suffix = "-parts" if main else ""
            yield Exhibit(Choices(claims=rest), about, suffix, subject, is_on_shipped_claims=True)


BOUNDS = FigureKind(
    title="Measured cost over the claimed bound",
    caption="Where a claim holds, its curves level off or fall, unless they are still climbing "
    "towards a ceiling. A control's must rise. The series with the worst trend is in colour.",
    needs="a claim whose cost was measured at two or more sizes",
    options=("claims",),
    tabulate=_numbers,
    draw=_draw,
    by_default=_by_default,
    in_report=_in_report,
)
