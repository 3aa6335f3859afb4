"""Trials as series: the rows that differ only in size and seed."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from experiments.results import Results
from experiments.trials.columns import COLUMNS

SERIES = ("experiment", "problem", "family", "setting", "solver", "centers_at", "varies")
SIZES = ("M", "n", "vertices", "k")
"""The quantities that a law can be a function of."""
MEASURES = {
    "seconds": "Seconds",
    "operations": "Operations",
    "peak_bytes": "Peak memory",
    "instructions": "Instructions",
}
UNFINISHED = ("timeout", "out_of_memory", "crashed")

is_ok = pl.col("status") == "ok"
asked_range = pl.when(pl.col("problem") != "k_center").then("covering_range").round_sig_figs(12)
"""The range that a trial was given. For k-center it is the answer."""


def trials_of(results: Results | pl.DataFrame) -> pl.DataFrame:
    """The trials, with null in any column that is newer than they are."""
    trials = results.trials if isinstance(results, Results) else results
    absent = {name: kind for name, kind in COLUMNS.items() if name not in trials}
    return trials.with_columns(pl.lit(None, kind).alias(name) for name, kind in absent.items())


def with_x(trials: pl.DataFrame) -> pl.DataFrame:
    """The trials of experiments that vary a size, with that size as `x`.

    A family may miss the M that was asked for by a little, so seeds share their mean M.
    """
    trials = trials.with_columns(
        pl.col("varies").fill_null("M"), pl.col("experiment", "setting").fill_null("")
    )
    mean_size = pl.col("M").mean().over(*SERIES, pl.coalesce("size", "M"))
    x = pl.coalesce(
        pl.when(pl.col("varies") == name).then(mean_size if name == "M" else pl.col(name))
        for name in SIZES
    )
    return trials.with_columns(x=x.cast(pl.Float64)).filter(pl.col("x") > 0)


def finished(trials: pl.DataFrame) -> pl.DataFrame:
    """The good trials, less any size at which a seed failed: its survivors would flatter."""
    lost = pl.col("status").is_in(UNFINISHED).any().over(*SERIES, "x")
    return trials.filter(is_ok & ~lost)


def groups(
    frame: pl.DataFrame, keys: Sequence[str]
) -> Iterator[tuple[dict[str, Any], pl.DataFrame]]:
    """Each group's keys by name, and its rows, in an order that the rows' order does not change."""
    for values, rows in frame.sort(keys, maintain_order=True).group_by(keys, maintain_order=True):
        yield dict(zip(keys, values, strict=True)), rows
