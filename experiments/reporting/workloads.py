"""The order in which experiments and solvers are shown, and the names of panels and sections."""

import re
from collections.abc import Sequence

import polars as pl

from experiments.analysis.study import Study

WORKLOAD = ("experiment", "problem", "varies", "family", "setting", "centers_at", "host")
"""Trials that agree on these differ only in solver, seed and what the experiment varies."""
MAIN_EXPERIMENT = "scaling"

_NUMBER = re.compile(r"((?:(?<=\s)-)?\d+\.?\d*(?:e[-+]?\d+)?)")


def experiments(trials: pl.DataFrame, main: str = "M") -> list[pl.DataFrame]:
    """Return the trials of each, as a report has them: cover against `main` first, grids late."""
    later = (pl.col("problem") != "cover", pl.col("varies") != main, pl.col("setting") != "")
    by_name = (pl.col("experiment") != MAIN_EXPERIMENT, "experiment")
    return trials.sort(*later, *by_name, maintain_order=True).partition_by("experiment")


def experiment_names(trials: pl.DataFrame) -> list[str]:
    return [rows["experiment"][0] for rows in experiments(trials)]


def preferring(rows: pl.DataFrame, condition: pl.Expr) -> pl.DataFrame:
    """Return the rows that meet a condition; or all of them, if none does."""
    chosen = rows.filter(condition)
    return rows if chosen.is_empty() else chosen


def by_numbers(text: str) -> list[str | float]:
    """Return a key that sorts the numbers in a text by their values.

    >>> sorted(["b = 16", "b = 2", "b = -1", "b = 0.5"], key=by_numbers)
    ['b = -1', 'b = 0.5', 'b = 2', 'b = 16']
    """
    pieces = _NUMBER.split(text)
    return [float(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


def solver_order(study: Study, chosen: Sequence[str] = ()) -> dict[str, int]:
    """Return each solver's place, under its name with and without the varied parameter.

    The order is that of `chosen`, or else of the experiment. A parameter's values rise.
    """
    listed = [
        solver.get("name") if isinstance(solver, dict) else solver
        for experiment in study.manifest.get("experiments") or ()
        if experiment.get("name") in study.experiments
        for solver in experiment.get("solvers", ())
    ]
    solvers = study.trials.select("entry", "series", "solver").unique(maintain_order=True).rows()
    wanted = [*chosen, *listed, *(entry for entry, _, _ in solvers)]

    def place(names: tuple[str, ...]) -> tuple[int, list[str | float]]:
        return min(wanted.index(name) for name in names if name in wanted), by_numbers(names[-1])

    in_order = dict.fromkeys(name for names in sorted(solvers, key=place) for name in names[1:])
    return {name: index for index, name in enumerate(in_order)}


def with_order(table: pl.DataFrame, column: str, places: dict[str, int]) -> pl.DataFrame:
    """Return the table with the `order` of each row's name in this column."""
    order = pl.Series("order", [places[name] for name in table[column]], pl.Int64)
    return table.with_columns(order.rank("dense").cast(pl.Int64))


def timings(*keys: str) -> pl.Expr:
    """Return what the seconds of each group are: one kind, or several with spaces between."""
    return pl.col("timing").drop_nulls().unique().sort().str.join(" ").over(keys)


def with_panels(rows: pl.DataFrame) -> pl.DataFrame:
    """Name each workload in a `panel` column so that no two are alike, and sort by them."""
    workloads = rows.group_by(WORKLOAD, maintain_order=True).agg(_held_fixed())
    workloads = workloads.sort(pl.col("setting") != "", "experiment", maintain_order=True)
    parts = [
        pl.col("family"),
        pl.when(pl.col("setting") != "").then("setting").otherwise("fixed"),
        pl.when(pl.col("centers_at") == "vertices").then(pl.lit("at vertices")),
    ]
    workloads = workloads.with_columns(
        panel=pl.concat_str(parts, separator=", ", ignore_nulls=True)
    )
    for name in ("experiment", "host", "problem", "varies"):
        differs = pl.col(name).n_unique().over("panel") > 1
        longer = pl.format("{} ({})", "panel", name)
        workloads = workloads.with_columns(panel=pl.when(differs).then(longer).otherwise("panel"))
    return workloads.drop("fixed").join(rows, on=WORKLOAD, maintain_order="left_right")


def _held_fixed() -> pl.Expr:
    """Return the one of M and n that stays put while something else varies, as text; or null."""
    one_size, one_count = (pl.col(name).n_unique() == 1 for name in ("size", "n"))
    return (
        pl.when(one_size & (pl.col("varies").first() != "M"))
        .then(pl.format("M = {}", pl.col("size").max()))
        .when(one_count & (pl.col("size").n_unique() > 1))
        .then(pl.format("n = {}", pl.col("n").max()))
        .alias("fixed")
    )


def in_panel_order(table: pl.DataFrame, *then: str | pl.Expr) -> pl.DataFrame:
    """Sort within each panel, leaving the panels in their order."""
    table = table.with_row_index("_row")
    return table.sort(pl.col("_row").min().over("panel"), *then, maintain_order=True).drop("_row")
