"""Parameters in the names of series, as in `blocks, block = 2`."""

from collections.abc import Mapping, Sequence

import polars as pl

from experiments.trials.axes import PARAMETER_PREFIX
from experiments.trials.columns import value_text


def with_values(name: str, parameters: Mapping[str, object]) -> str:
    """Return a solver's or a family's name, followed by the values of these parameters.

    >>> with_values("blocks", {"block": 2, "shuffle": True})
    'blocks, block = 2, shuffle = true'
    """
    values = [f"{key} = {value_text(value)}" for key, value in sorted(parameters.items())]
    return ", ".join(filter(None, [name, *values]))


def parameters_of(trials: pl.DataFrame) -> list[str]:
    columns = (name for name in trials.columns if name.startswith(PARAMETER_PREFIX))
    return sorted(column.removeprefix(PARAMETER_PREFIX) for column in columns)


def is_solvers(parameter: str) -> pl.Expr:
    """Return whether a row has this parameter from its solver, and not from its family."""
    return pl.col("solver_parameters").str.split(" ").list.contains(parameter).fill_null(False)


def values_text(
    trials: pl.DataFrame,
    *,
    of_solver: bool,
    differing_within: Sequence[str] | None = None,
    less_varied: bool = False,
) -> pl.Series:
    """Return for each row the values of its solver's parameters, or else of its family's.

    With `differing_within`, a parameter is named only where rows that agree on those columns give
    it several values. With `less_varied`, the one that the row's experiment varies is left out.
    """
    values = {}
    for name in parameters_of(trials):
        value = pl.when(is_solvers(name) == of_solver).then(pl.col(PARAMETER_PREFIX + name))
        is_shown = pl.lit(True)
        if differing_within:
            is_shown &= value.n_unique().over(differing_within) > 1
        if less_varied:
            is_shown &= pl.col("varies") != name
        values[name] = pl.when(is_shown).then(value)
    if not values:
        return pl.repeat("", len(trials), dtype=pl.String, eager=True)
    texts = [
        with_values("", {name: value for name, value in row.items() if value is not None})
        for row in trials.select(**values).iter_rows(named=True)
    ]
    return pl.Series(texts, dtype=pl.String)


def joined(*parts: pl.Expr | pl.Series) -> pl.Expr:
    """Return those of these texts that are not empty, with commas between them."""
    texts = [pl.lit(part) if isinstance(part, pl.Series) else part for part in parts]
    filled = [pl.when(text != "").then(text) for text in texts]
    return pl.concat_str(filled, separator=", ", ignore_nulls=True)
