"""The columns of `trials.parquet`, and how a trial can end."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import polars as pl

from experiments.trials.axes import PARAMETER_PREFIX
from experiments.trials.measures import MEASURES, PHASE_MEASURES, Measure, measure_named

Row: TypeAlias = dict[str, Any]

UNFINISHED = ("timeout", "out_of_memory", "crashed")
FAILURES = (*UNFINISHED, "wrong")
"""The other statuses are `ok` and `skipped`."""

status = pl.col("status")
is_ok = status == "ok"
objective = pl.when(pl.col("problem") == "k_center").then("covering_range").otherwise("centers")
"""What an answer is judged by: its number of centers, or for k-center its range."""


def _type_of(measure: Measure) -> type[pl.DataType]:
    return pl.Int64 if measure.unit.is_whole else pl.Float64


COLUMNS: dict[str, type[pl.DataType]] = {
    "experiment": pl.String,
    "varies": pl.String,
    "setting": pl.String,
    "problem": pl.String,
    "family": pl.String,
    "file": pl.String,
    "solver": pl.String,
    "solver_parameters": pl.String,
    "exact": pl.Boolean,
    "guarantee": pl.Float64,
    "centers_at": pl.String,
    "size": pl.Int64,
    "point_share": pl.Float64,
    "range_factor": pl.Float64,
    "wanted_centers": pl.Int64,
    "center_share": pl.Float64,
    "M": pl.Int64,
    "n": pl.Int64,
    "vertices": pl.Int64,
    "k": pl.Int64,
    "least_range": pl.Float64,
    "seed": pl.Int64,
    "status": pl.String,
    "reason": pl.String,
    "gave_up": pl.Boolean,
    "evidence": pl.String,
    **{column: _type_of(measure) for column, measure in MEASURES.items()},
    "timing": pl.String,
    "process_seconds": pl.Float64,
    "repeats": pl.Int64,
    "timeout": pl.Float64,
    "memory_limit": pl.Int64,
    "threads": pl.Int64,
    "host": pl.String,
    "instance": pl.String,
    "imports": pl.String,
    "trial": pl.String,
    "part": pl.Int64,
}
"""Those that every table has. Parameters and solvers' phases add their own."""


def trials_frame(rows: Iterable[Row]) -> pl.DataFrame:
    """Return rows as a table with every fixed column. What a row leaves out is null."""
    rows = list(rows)
    names = sorted({name for row in rows for name, value in row.items() if value is not None})
    columns = [
        pl.Series(name, [row.get(name) for row in rows], kind) for name, kind in COLUMNS.items()
    ]
    for prefix in (PARAMETER_PREFIX, *PHASE_MEASURES):
        for name in names:
            if name.startswith(prefix):
                columns.append(_named_column(name, [row.get(name) for row in rows]))
    return pl.DataFrame(columns)


def _named_column(name: str, values: list[Any]) -> pl.Series:
    if not name.startswith(PARAMETER_PREFIX):
        return pl.Series(name, values, _type_of(measure_named(name)))
    types = {type(value) for value in values if value is not None}
    if len(types) == 1:
        return pl.Series(name, values)
    if types == {int, float}:
        return pl.Series(name, values, pl.Float64)
    # Experiments that were merged may give one name to a number and to a word.
    return pl.Series(name, [None if one is None else value_text(one) for one in values], pl.String)


def value_text(value: object) -> str:
    """Return a parameter's value as an experiment file has it, but with no quotes."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return str(value)


def with_every_column(trials: pl.DataFrame) -> pl.DataFrame:
    """Return the trials with the columns that are newer than they are.

    Rows that do not say whether their solver is exact were stored when every solver had to be.
    Those without `gave_up` have it only in their `reason`.
    """
    absent = {name: kind for name, kind in COLUMNS.items() if name not in trials}
    trials = trials.with_columns(pl.lit(None, kind).alias(name) for name, kind in absent.items())
    exact = pl.col("exact").fill_null(True)
    is_optimal = is_ok & exact
    gave_up = (status == "skipped") & pl.col("reason").str.contains("timed out", literal=True)
    return trials.with_columns(
        exact,
        pl.col("gave_up").fill_null(gave_up).fill_null(False),
        pl.col("optimum").fill_null(pl.when(is_optimal).then(objective)),
        pl.col("approximation_ratio").fill_null(pl.when(is_optimal).then(1.0)),
    )
