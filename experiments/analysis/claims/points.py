"""The trials that a claim is judged on, each with its measured value and its bound."""

import polars as pl

from algorithms.validation import require_known
from experiments.analysis.claims.claim import Claim
from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.analysis.claims.user_claims import user_claims
from experiments.results import Results, tidy_trials
from experiments.trials.columns import is_ok
from experiments.trials.measures import measure_named
from experiments.trials.series import SERIES, by_size, counted_trials, hosts_for


def claims_of(results: Results | pl.DataFrame) -> tuple[Claim, ...]:
    """Return the users' claims and then the shipped ones. A bare table has no users' claims."""
    return (*user_claims(results.manifest), *CLAIMS) if isinstance(results, Results) else CLAIMS


def claim_points(trials: Results | pl.DataFrame, claim: str) -> pl.DataFrame:
    """The points that a claim is judged on: `ratio` is `measured` / `bound` at `variable` = `x`.

    One series is one experiment, family and setting, for one `variant` of the solver.
    """
    by_name = {known.name: known for known in claims_of(trials)}
    chosen = by_name[require_known("claim", claim, by_name)]
    judged = trend_trials(own_trials(tidy_trials(trials), chosen), chosen)
    keys = ["experiment", "family", "setting", "variable", "x", "seed"]
    points = usable(judged).rename({"varies": "variable", "solver": "variant"})
    values = ["measured", "bound", "ratio"]
    return points.select(*keys, *values, "variant", "host").sort("variant", "host", *keys)


def own_trials(trials: pl.DataFrame, claim: Claim) -> pl.DataFrame:
    """Return the tidy trials of the claim's solver and problem. A count not stored is null.

    `share` is the measured value over its ceiling, and `nearness` that over its widest ceiling.
    """
    share = nearness = pl.lit(None, pl.Float64)
    if ceiling := claim.ceiling:
        measured = claim.measured if ceiling.measured is None else ceiling.measured
        share = pl.when(is_ok).then(measured / ceiling.limit).fill_nan(0)
        nearness = pl.when(is_ok).then(measured / ceiling.widest).fill_nan(0)
    read = (claim.measured, claim.where, claim.loaded, share, *claim.variables.values())
    named = {name for expression in read for name in expression.meta.root_names()}
    return (
        trials.filter(
            pl.col("entry") == claim.solver,
            pl.col("problem") == claim.problem,
            pl.col("status") != "skipped",
        )
        .with_columns(pl.lit(None, pl.Float64).alias(name) for name in named - set(trials.columns))
        .with_columns(share=share, nearness=nearness)
    )


def trend_trials(own: pl.DataFrame, claim: Claim) -> pl.DataFrame:
    """Return those of a claim's own trials whose trend is judged, failed ones included."""
    # While the fixed one of |T| and M is the larger, a sum of the two only trades one constant
    # for the other, which can look like growth.
    fixed_tree = (pl.col("vertices").drop_nulls().n_unique() == 1).over(SERIES)
    sizes = pl.col("x").n_unique().over(SERIES)
    other = pl.when(pl.col("varies") == "vertices").then("M").when(fixed_tree).then("vertices")
    outgrown = (sizes == 1) | pl.col("varies").is_in(["n", "k"]) | (pl.col("x") >= other)
    kept = (
        by_size(hosts_for(own, measure_named(claim.measure)))
        .with_columns(sizes_run=sizes)
        .filter(pl.col("varies").is_in(claim.along))
        .filter((claim.where & claim.loaded).fill_null(True), outgrown.fill_null(True))
    )
    return kept.select(
        *SERIES,
        *("host", "step", "x", "seed", "status", "share", "nearness", "sizes_run"),
        measured=claim.measured,
        bound=claim.bound_on(kept),
    ).with_columns(ratio=pl.col("measured") / pl.col("bound"))


def usable(trials: pl.DataFrame) -> pl.DataFrame:
    """Return the trials that count, less those that measured 0: they say nothing of growth."""
    return counted_trials(trials).filter(pl.col("ratio").is_finite(), pl.col("ratio") > 0)
