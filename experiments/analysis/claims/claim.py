"""What a claim is: a measured quantity, its bound, and the trials that it is judged on."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

import polars as pl

from experiments.bound_text import parse_bound
from experiments.trials.axes import SIZE_VARIABLES

Kind = Literal["user", "theorem", "lemma", "solver", "control"]


@dataclass(frozen=True, eq=False)
class Ceiling:
    """An inequality with explicit constants that every trial obeys: measured <= `limit`.

    Derive it from the code, never from the counts. It must imply the bound of its claim.
    """

    text: str
    limit: pl.Expr
    measured: pl.Expr | None = None
    """What must stay under the limit, if that is not what the claim measures."""
    at_caps: pl.Expr | None = None
    """The limit with the trial's own counts set to their caps, if it uses any."""

    @property
    def widest(self) -> pl.Expr:
        """The limit whatever the solver counts. Nearness is a share of this."""
        return self.limit if self.at_caps is None else self.at_caps


@dataclass(frozen=True, eq=False)
class Claim:
    """`measured` is O(`bound`), on the trials of one solver and problem."""

    name: str
    statement: str
    """A short title: what is measured, in a reader's words."""
    source: str
    measured: pl.Expr
    bound: str
    solver: str = "paper"
    """An entry of an experiment file. Each variant of its parameters has series of its own."""
    problem: str = "cover"
    _: KW_ONLY
    kind: Kind = "lemma"
    measure: str = "operations"
    """What `measured` counts, in a word."""
    letters: Mapping[str, pl.Expr] = field(default_factory=dict)
    """Variables of the bound besides M, n, |T| and k, or in place of one."""
    along: tuple[str, ...] = ("M",)
    """What an experiment must vary for its trend to be judged.

    List n or |T| only where the bound is sharp in it. With M fixed, a cost of M log M log n rises
    against M log² M although it never exceeds it.
    """
    where: pl.Expr = field(default_factory=lambda: pl.lit(True))
    """The trials whose trend is judged. A ceiling is checked on the others too."""
    loaded: pl.Expr = field(default_factory=lambda: pl.lit(True))
    """Of those, the ones that exercise the structure. With none, the claim is `inconclusive`."""
    ceiling: Ceiling | None = None
    fails: bool = False
    """Whether it is expected to be violated. A control always is."""

    @property
    def expected(self) -> Literal["holds", "fails"]:
        return "fails" if self.fails or self.kind == "control" else "holds"

    @property
    def variables(self) -> dict[str, pl.Expr]:
        """The variables that the bound uses, as expressions over a trial's columns."""
        known = {name: pl.col(column) for name, column in SIZE_VARIABLES.items()}
        known |= self.letters
        return {name: known[name] for name in sorted(parse_bound(self.bound, known).variables)}

    def bound_on(self, trials: pl.DataFrame) -> pl.Series:
        values = trials.select(**self.variables, _row=pl.int_range(pl.len()))
        arrays = {column.name: column.cast(pl.Float64).to_numpy() for column in values}
        return pl.Series(parse_bound(self.bound, self.variables).at(arrays))
