"""What the solvers count, as expressions over the table of trials."""

import polars as pl


def column(name: str) -> pl.Expr:
    return pl.col(name).cast(pl.Float64)


def phases(*names: str) -> pl.Expr:
    """The operations that `Work.count` recorded under these names."""
    return pl.sum_horizontal(column(f"ops_{name}") for name in names)


def size(name: str) -> pl.Expr:
    """What `Work.add_size` or `Work.keep_largest` recorded under this name."""
    return column(f"size_{name}")
