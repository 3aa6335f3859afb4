"""How many centers each range needs."""

import polars as pl

from experiments.trials.columns import is_ok
from experiments.trials.series import CASE

_SHOWN = (
    *("experiment", "family", "setting", "centers_at", "M", "n", "seed"),
    *("least_range", "covering_range"),
)


def center_counts(trials: pl.DataFrame) -> pl.DataFrame:
    """Return a row for each instance and range of the experiments that vary the range."""
    swept = trials.filter(is_ok, varies="range", problem="cover")
    fewest = pl.col("optimum").min().cast(pl.Int64)
    counts = swept.group_by(*dict.fromkeys([*_SHOWN, "file", *CASE])).agg(centers=fewest)
    return counts.select(*_SHOWN, "centers", "file").sort(*_SHOWN, "file")
