"""The order in which claims are read, and their headings: a user's first, then the theorems."""

from collections.abc import Mapping, Sequence
from typing import Any

import polars as pl

from experiments.analysis.claims.points import claims_of
from experiments.analysis.study import Study
from experiments.bound_text import Bound, parse_bound
from experiments.reporting.labels import Labels

YOURS = "Your claims"
THEOREMS = "The paper's theorems"
LEMMAS = "The paper's lemmas"
OTHER_SOLVERS = "The other solvers"
EXPECTED_TO_FAIL = "Expected to fail"
CONTROLS = "Controls, which must fail"
GROUPS = (YOURS, THEOREMS, LEMMAS, OTHER_SOLVERS, EXPECTED_TO_FAIL, CONTROLS)

STRUCTURES = (
    "The paper's algorithm uses three data structures. A1 reports the points that a new center "
    "covers. A2 finds how far up the tree the next center can go. A3 gives a point's expected "
    "distance to any place in the tree."
)

_kind = pl.col("kind")
group = (
    pl.when(_kind == "user")
    .then(pl.lit(YOURS))
    .when(_kind == "control")
    .then(pl.lit(CONTROLS))
    .when(pl.col("expected") == "fails")
    .then(pl.lit(EXPECTED_TO_FAIL))
    .when(pl.col("solver") != "paper")
    .then(pl.lit(OTHER_SOLVERS))
    .when(_kind == "theorem")
    .then(pl.lit(THEOREMS))
    .otherwise(pl.lit(LEMMAS))
)
is_violated = (pl.col("verdict") == "violated") & (pl.col("expected") == "holds")


def in_the_open(study: Study) -> pl.Expr:
    """Return which claims a summary mentions. A user's run has ours only if they are violated."""
    return pl.lit(study.is_ours) | (_kind == "user") | is_violated


def as_chosen(claims: pl.DataFrame, names: Sequence[str] = ()) -> pl.DataFrame:
    """Return the verdicts on these claims in that order; or on all, in the order of `GROUPS`."""
    if names:
        return pl.concat(claims.filter(claim=name) for name in names)
    return claims.sort(group.cast(pl.Enum(GROUPS)), maintain_order=True)


def in_words(claim: Mapping[str, Any], labels: Labels | None = None) -> str:
    """Return what a verdict is about, for a reader who does not know the claim's name."""
    statement = claim["statement"].replace("<=", "≤").replace(">=", "≥")
    if claim["solver"] == "paper" and claim["kind"] in ("theorem", "lemma"):
        return statement
    return f"{(labels or Labels()).solver(claim['solver'])}: {statement}"


def bounds_of(study: Study) -> dict[str, Bound]:
    claims = claims_of(study.results)
    return {claim.name: parse_bound(claim.bound, claim.variables) for claim in claims}
