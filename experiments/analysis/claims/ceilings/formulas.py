"""Ceilings from their texts, which are formulas in M, n, |T| and counts of the same trial.

Each count has a cap, so a structure that grows too large earns no extra room, and every ceiling
implies the bound of its claim. Logarithms are to base 2, and at least 1.
"""

from collections.abc import Collection
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np
import polars as pl

from experiments.analysis.claims.claim import Ceiling
from experiments.analysis.claims.trial_counts import column
from experiments.bound_text import Bound, parse_bound
from experiments.trials.axes import SIZE_VARIABLES


class _Count(NamedTuple):
    stored: pl.Expr
    cap: Bound | None = None
    """None for a size of the input."""
    has_claim: bool = False


class Formulas:
    """The counts that one solver's ceilings may use."""

    def __init__(self) -> None:
        self._counts = {name: _Count(column(stored)) for name, stored in SIZE_VARIABLES.items()}

    def define(self, name: str, stored: pl.Expr, cap: str, *, has_claim: bool = False) -> None:
        """Add a count. Unless a claim of its own tests it, nearness is measured with its cap."""
        self._counts[name] = _Count(stored, parse_bound(cap, self._counts), has_claim)

    def ceiling(
        self, text: str, measured: pl.Expr | None = None, *, in_bound: Collection[str] = ()
    ) -> Ceiling:
        """Counts that are `in_bound` are variables of the claim, and so are never set to caps."""
        untested = {name for name, count in self._counts.items() if not count.has_claim}
        return Ceiling(text, self.value(text), measured, self.value(text, untested - set(in_bound)))

    def value(self, text: str, at_caps: Collection[str] = ()) -> pl.Expr:
        """Return a formula's value on each trial, or null on one that lacks a count."""
        formula = parse_bound(text, self._counts)
        used = self._used_by(formula)
        read = [name for name, count in used.items() if not (count.cap and name in at_caps)]

        def evaluate(rows: pl.Series) -> pl.Series:
            values = {count.name: count.to_numpy() for count in rows.struct.unnest()}
            for name, count in used.items():
                if count.cap:
                    cap, own = count.cap.at(values), values.get(name, np.inf)
                    values[name] = np.where(own > cap, cap, own)
            return pl.Series(np.asarray(formula.at(values)), nan_to_null=True)

        stored = pl.struct(used[name].stored.alias(name) for name in read)
        return stored.map_batches(evaluate, pl.Float64, is_elementwise=True)

    def _used_by(self, formula: Bound) -> dict[str, _Count]:
        """Return a formula's counts and those of their caps, each after all that its cap uses."""
        names = set(formula.variables)
        for name, count in reversed(self._counts.items()):
            if name in names and count.cap:
                names |= count.cap.variables
        return {name: count for name, count in self._counts.items() if name in names}


def total(*phases: Ceiling) -> Ceiling:
    return Ceiling(
        "the sum of its phases' ceilings",
        limit=reduce(add, (phase.limit for phase in phases)),
        at_caps=reduce(add, (phase.widest for phase in phases)),
    )


def repeated(phase: Ceiling, times: Ceiling) -> Ceiling:
    text = f"{times.text} × {phase.text}"
    return Ceiling(text, limit=times.limit * phase.limit, at_caps=times.widest * phase.widest)


# Every solver starts so. `root_tree` passes over the tree six times, and `place_sites` reads each
# location once.
ROOTING = Formulas().ceiling("6 |T| + M")
