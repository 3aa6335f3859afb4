"""The order in which claims are read, and their headings: a user's first, then the theorems."""

from collections.abc import Iterable

import polars as pl

from experiments.analysis.claims.claim import Claim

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


def main_names(claims: Iterable[Claim]) -> list[str]:
    """The claims of the first figure of bounds."""
    main = ("user", "theorem", "control")
    return [*(claim.name for claim in claims if claim.kind in main), "sweep-time", "naive-time"]


def in_reading_order(claims: pl.DataFrame) -> pl.DataFrame:
    return claims.sort(group.cast(pl.Enum(GROUPS)), maintain_order=True)
