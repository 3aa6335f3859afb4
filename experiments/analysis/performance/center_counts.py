"""How many centers each range needs."""

import polars as pl

from experiments.analysis.series import is_ok

_INSTANCE = ("experiment", "family", "setting", "centers_at", "M", "n", "seed", "least_range")


def center_counts(trials: pl.DataFrame) -> pl.DataFrame:
    """One row for each instance and range of the experiments that vary the range."""
    keys = [*_INSTANCE, "covering_range"]
    swept = trials.filter(is_ok, pl.col("varies") == "range", pl.col("problem") == "cover")
    return swept.group_by(keys).agg(pl.col("centers").min()).sort(keys)
