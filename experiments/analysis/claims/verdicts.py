"""The table of claims: each claim that the trials bear on, judged by its worst series."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import polars as pl

from experiments.analysis.claims.ceiling_rule import breach
from experiments.analysis.claims.claim import Claim
from experiments.analysis.claims.judged_series import (
    LARGER_SIZES,
    ClaimSeries,
    JudgedSeries,
    judge_series,
    series_of,
)
from experiments.analysis.claims.points import claims_of, own_trials, trend_trials, usable
from experiments.analysis.statistics.laws import MARGIN
from experiments.analysis.statistics.trend_rule import MORE_SIZES, Judgement, tightness, undecided
from experiments.results import Results, tidy_trials
from experiments.trials.axes import AXES, SIZES
from experiments.trials.columns import UNFINISHED, Row, is_ok
from experiments.trials.measures import measure_named

_COLUMNS = {
    **dict.fromkeys(("claim", "solver", "statement", "bound", "source"), pl.String),
    "control": pl.Boolean,
    **dict.fromkeys(("verdict", "tightness"), pl.String),
    **dict.fromkeys(("excess", "excess_low", "excess_high", "margin"), pl.Float64),
    **dict.fromkeys(("experiment", "family", "setting", "x"), pl.String),
    **dict.fromkeys(("largest", "series", "unfinished"), pl.Int64),
    **dict.fromkeys(("reason", "kind", "expected", "measure", "evidence", "ceiling"), pl.String),
    **dict.fromkeys(("ceiling_share", "nearness"), pl.Float64),
    "variant": pl.String,
}
_ON_SECONDS = "seconds are weaker evidence than counts, as caches can add a log factor"


def judge_claims(
    results: Results | pl.DataFrame, claims: Iterable[Claim] | None = None
) -> pl.DataFrame:
    """Return a row for each claim. A shipped claim on something that was not measured has none."""
    trials, rows = tidy_trials(results), []
    for claim in claims_of(results) if claims is None else claims:
        own = own_trials(trials, claim)
        outcome = _judged(claim, own) or _untested(claim, own)
        if outcome is None:
            continue
        if measure_named(claim.measure).is_time:
            outcome["reason"] += f"; {_ON_SECONDS}"
        rows.append(_described(claim) | outcome | {"ceiling_share": own["share"].max()})
    return pl.DataFrame(rows, schema=_COLUMNS)


def _described(claim: Claim) -> Row:
    copied = ("solver", "statement", "bound", "source", "kind", "expected", "measure")
    return {name: getattr(claim, name) for name in copied} | {
        "claim": claim.name,
        "control": claim.kind == "control",
        "margin": MARGIN,
        "ceiling": claim.ceiling.text if claim.ceiling else None,
    }


def _judged(claim: Claim, own: pl.DataFrame) -> Row | None:
    """Return the columns of a verdict, or None if no trial breaks a ceiling or is in a series."""
    if own.is_empty():
        return None
    trials = trend_trials(own, claim)
    series = series_of(trials, is_time=measure_named(claim.measure).is_time)
    counts = {"series": len(series), "unfinished": trials["status"].is_in(UNFINISHED).sum()}
    if trial := breach(own):
        return counts | _refuted_by(claim, trial)
    return counts | _by_worst_series(claim, series) if series else None


def _by_worst_series(claim: Claim, series: list[ClaimSeries]) -> Row:
    judged, nearness = judge_series(series)
    worst = max(judged, key=JudgedSeries.badness)
    verdict, reason, excess = worst.final
    row = _place(claim, worst.series.key) | {
        "verdict": verdict,
        "reason": reason,
        "evidence": "trend" if verdict == worst.trend.verdict else "ceiling",
        "nearness": nearness,
        "largest": worst.series.points["x"].round().max(),
    }
    if excess:
        row |= {"excess": excess.value, "excess_low": excess.low, "excess_high": excess.high}
    if verdict == "consistent":
        row["tightness"] = tightness(one.final for one in judged)
    return row


def _place(claim: Claim, key: dict[str, Any]) -> Row:
    """Return the columns that name a series, from its key or from one of its trials."""
    return {name: key[name] or "" for name in ("experiment", "family", "setting")} | {
        "x": key["varies"],
        "variant": None if key["solver"] == claim.solver else key["solver"],
    }


def _refuted_by(claim: Claim, trial: Row) -> Row:
    instance = f"{trial['file'] or trial['family']}, M = {trial['M']}, n = {trial['n']}"
    size = trial["varies"] if trial["varies"] in SIZES else "M"
    return _place(claim, trial) | {
        "verdict": "violated",
        "reason": f"{instance}, seed {trial['seed']} is at {trial['share']:.1%} of the ceiling",
        "evidence": "ceiling",
        "largest": trial[AXES[size].column],
    }


def _untested(claim: Claim, own: pl.DataFrame) -> Row | None:
    """Return the columns of a claim that has no series, or None if it is to have no row."""
    if claim.kind == "user":
        judgement = _what_is_missing(claim, own)
    elif len(own) and len(usable(trend_trials(own, replace(claim, loaded=pl.lit(True))))):
        judgement = undecided("no series exercises this structure enough", "a family that does")
    else:
        return None
    return {
        "verdict": judgement.verdict,
        "reason": f"no evidence: {judgement.reason}",
        "experiment": claim.source if claim.kind == "user" else None,
        "evidence": "trend",
        "series": 0,
        "unfinished": own["status"].is_in(UNFINISHED).sum(),
    }


def _what_is_missing(claim: Claim, own: pl.DataFrame) -> Judgement:
    own = own.filter(claim.where)
    solved = own.filter(is_ok)
    if solved.is_empty():
        return undecided(f"{claim.solver} solved no trial", "instances that it solves")
    if not solved.select((claim.measured > 0).any()).item():
        return undecided(f"{claim.solver} reported no {claim.measure!r}", "reporting that")
    if not solved["varies"].is_in(SIZES).any():
        return undecided("the experiment varies no size", MORE_SIZES)
    if "k" in claim.variables and solved["k"].is_null().all():
        return undecided("the bound uses k, which only k-center has", "a bound without k")
    if trend_trials(own, claim).is_empty():
        cause = "the one of M and |T| that varies must outgrow the one that is fixed"
        return undecided(cause, LARGER_SIZES)
    return undecided("the bound is not a positive number at these sizes", "larger sizes")
