"""Warnings for a role that takes its default while a column that could fill it goes unused."""

import re
import shlex
from collections.abc import Iterable

import numpy as np
import polars as pl

from algorithms.kernels.array_types import Floats, Ints
from generators.formats.text.cells import Table
from generators.formats.text.headers import misspellings, split_unit
from generators.output.wording import quoted, warn

# Each pattern is for whole words of a header, which are in lower case with spaces between them.
_WORDS = {
    "length": r"len|lengths?|dist|distances?|brlen|km|kilomet(?:er|re)s|met(?:er|re)s|miles",
    "offset": r"offsets?|pos|position|dist|distance|along|distal|proximal|chainage",
    "probability": (
        r"^p$|pr|pp|probs?|proba|probabilit\w+|lwr|weight ratio|posterior|likelihood|chance|"
        r"confidence|share|frac|fraction|prop|proportion|freq|frequency|pct|percent|percentage"
    ),
    "weight": (
        r"^w$|wt|wgt|weights?(?! ratio)|mass|multiplicity|abundance|counts?|demand|load|"
        r"pop|population|importance|priority"
    ),
}
_DEFAULTS = {
    "offset": "each location was taken to be at its vertex",
    "probability": "each point's locations were taken as equally likely",
    "weight": "each point's weight was taken as 1",
}
_SUM_ROUNDING = 0.02


def suggests(header: str, role: str) -> bool:
    """Whether a header has a word that people use for this role, as `length_km` and `LWR` do."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", split_unit(header)[0])
    words = " ".join(re.findall(r"[^\W_]+", parted.casefold()))
    return re.search(rf"\b(?:{_WORDS[role]})\b", words) is not None


def point_out_unused_columns(table: Table, point: Ints) -> None:
    """For a location table, in which `point` is the number of each row's point."""
    unfilled = [role for role in _DEFAULTS if role not in table.frame]
    if not unfilled:
        return
    amounts = dict(_amounts(table.others))
    for role in unfilled:
        if misspellings(role, table.others.columns):
            continue  # the header has had its warning
        fitting = [
            header for header, values in amounts.items() if _fits(role, header, values, point)
        ]
        if fitting:
            header = max(fitting, key=lambda header: suggests(header, role))
            del amounts[header]
            warn(
                f"{table.name}: column {quoted(header)} is not used, so {_DEFAULTS[role]}. "
                f"To use it, add --column {shlex.quote(f'{role}={header}')}"
            )


def _amounts(columns: pl.DataFrame) -> Iterable[tuple[str, Floats]]:
    """The columns that hold numbers, none negative, with NaN for the cells that hold none."""
    for column in columns:
        if column.dtype == pl.String:
            column = column.str.strip_chars("% ").str.replace(",", ".", literal=True)
        if column.dtype == pl.String or column.dtype.is_numeric():
            values = column.cast(pl.Float64, strict=False).to_numpy()
            if (values > 0).any() and not (values < 0).any():
                yield column.name, values


def _fits(role: str, header: str, values: Floats, point: Ints) -> bool:
    """Whether the column may be meant for the role, and would then change the instance."""
    if role == "offset":
        return suggests(header, role)
    if role == "weight":
        return suggests(header, role) and bool((values[~np.isnan(values)] != 1).any())
    counts, sums = np.bincount(point), np.bincount(point, np.nan_to_num(values))
    if np.allclose(values, 1 / counts[point]):
        return False
    if suggests(header, role):
        return bool(counts.max() > 1 or np.nanmax(values) <= 1)
    # Under any other header, probabilities show by their sums.
    is_whole = any(np.allclose(sums, whole, rtol=_SUM_ROUNDING) for whole in (1, 100))
    is_nearly_whole = sums.max() <= 1 + _SUM_ROUNDING and np.median(sums) > 0.5
    return bool(counts.max() > 1 and (is_whole or is_nearly_whole))
