"""The table of claims: each claim that the trials are evidence for, judged by its worst series."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import polars as pl

from experiments.analysis.claims.ceiling_rule import breach, final_share, under_ceiling
from experiments.analysis.claims.claim import Claim
from experiments.analysis.claims.points import claims_of, own_trials, trend_evidence, usable
from experiments.analysis.statistics.fixed_costs import past_fixed_costs
from experiments.analysis.statistics.laws import MARGIN
from experiments.analysis.statistics.trend_rule import Judgement, judge, tightness
from experiments.results import Results, tidy_trials
from experiments.trials.axes import SIZES
from experiments.trials.columns import UNFINISHED, is_ok
from experiments.trials.series import SERIES, groups

_COLUMNS = {
    **dict.fromkeys(("claim", "solver", "statement", "bound", "source"), pl.String),
    "control": pl.Boolean,
    **dict.fromkeys(("verdict", "tightness"), pl.String),
    **dict.fromkeys(("excess", "excess_low", "excess_high", "margin"), pl.Float64),
    **dict.fromkeys(("experiment", "family", "setting", "x"), pl.String),
    **dict.fromkeys(("largest", "series", "unfinished"), pl.Int64),
    **dict.fromkeys(("reason", "kind", "expected", "measure", "evidence", "ceiling"), pl.String),
    "ceiling_share": pl.Float64,
}
_WEAKER = "; seconds are weaker evidence than counts, as caches can add a log factor"


class _Series(NamedTuple):
    key: dict[str, Any]
    points: pl.DataFrame
    failures: set[str]
    note: str | None
    """What fixed costs have done to a series of seconds."""


def judge_claims(
    results: Results | pl.DataFrame, claims: Iterable[Claim] | None = None
) -> pl.DataFrame:
    """A shipped claim on something that was not measured has no row. A user's always has one."""
    trials, rows = tidy_trials(results), []
    for claim in claims_of(results) if claims is None else claims:
        own = own_trials(trials, claim)
        if found := _findings(claim, own) or _nothing_found(claim, own):
            found["reason"] += _WEAKER * (claim.measure == "seconds")
            rows.append(_described(claim) | found | {"ceiling_share": own["share"].max()})
    return pl.DataFrame(rows, schema=_COLUMNS)


def _described(claim: Claim) -> dict[str, Any]:
    copied = ("solver", "statement", "bound", "source", "kind", "expected", "measure")
    return {name: getattr(claim, name) for name in copied} | {
        "claim": claim.name,
        "control": claim.kind == "control",
        "margin": MARGIN,
        "ceiling": claim.ceiling and claim.ceiling.text,
    }


def _findings(claim: Claim, own: pl.DataFrame) -> dict[str, Any] | None:
    if own.is_empty():
        return None
    evidence = trend_evidence(own, claim)
    series = _series(evidence, timed=claim.measure == "seconds")
    counts = {"series": len(series), "unfinished": evidence["status"].is_in(UNFINISHED).sum()}
    if trial := breach(own):
        return counts | _refutation(trial)
    if not series:
        return None

    found = judge((one.points["x"], one.points["ratio"]) for one in series)
    trends = list(map(_despite_failures, series, found))
    judged = [one for one, trend in zip(series, trends, strict=True) if trend.excess]
    reached = max((final_share(one.points) or 0 for one in judged), default=0)
    finals = [
        trend if _is_spoilt(one, trend) else under_ceiling(trend, one.points, reached)
        for one, trend in zip(series, trends, strict=True)
    ]
    worst, trend, final = max(
        zip(series, trends, finals, strict=True),
        key=lambda one: (one[2].badness()[0], one[1].badness()),
    )
    largest = worst.points["x"].round().max()
    return {
        **counts,
        **_place(worst.key),
        **dict(zip(("excess", "excess_low", "excess_high"), final.excess or (), strict=False)),
        "verdict": final.verdict,
        "reason": final.reason,
        "tightness": tightness(finals) if final.verdict == "consistent" else None,
        "evidence": "trend" if final.verdict == trend.verdict else "ceiling",
        "largest": largest,
    }


def _series(evidence: pl.DataFrame, timed: bool) -> list[_Series]:
    """Each series that has something to say. Seconds from unlike hosts are kept apart."""
    keys = (*SERIES, "host") if timed else SERIES
    points = {tuple(key.values()): rows for key, rows in groups(usable(evidence), keys)}
    series: list[_Series] = []
    lone_sizes: list[_Series] = []
    for key, rows in groups(evidence, keys):
        kept, note = points.get(tuple(key.values()), rows.clear()), None
        failures = set(rows["status"]) - {"ok"}
        if kept.is_empty() and not failures:
            continue
        if timed and len(kept):
            kept, note = past_fixed_costs(kept, "measured")
        # A file, or an experiment at one size, was never meant to show a trend.
        is_lone = rows["x"].n_unique() == 1 and not failures
        (lone_sizes if is_lone else series).append(_Series(key, kept, failures, note))
    return series or lone_sizes


def _despite_failures(series: _Series, trend: Judgement) -> Judgement:
    if trend.verdict == "violated":
        return trend
    if "wrong" in series.failures:
        return Judgement("inconclusive", "the solver gave a wrong answer")
    if series.failures and trend.excess is None:
        return Judgement("inconclusive", "too few sizes finished")
    return Judgement("inconclusive", series.note, trend.excess) if series.note else trend


def _is_spoilt(series: _Series, trend: Judgement) -> bool:
    """A ceiling cannot vouch for trials that gave no right answer."""
    return "wrong" in series.failures or (bool(series.failures) and trend.excess is None)


def _place(trial: dict[str, Any]) -> dict[str, Any]:
    return {name: trial[name] or "" for name in ("experiment", "family", "setting")} | {
        "x": trial["varies"]
    }


def _refutation(trial: dict[str, Any]) -> dict[str, Any]:
    instance = f"{trial['file'] or trial['family']}, M = {trial['M']}, n = {trial['n']}"
    return _place(trial) | {
        "verdict": "violated",
        "reason": f"{instance}, seed {trial['seed']} is at {trial['share']:.1%} of the ceiling",
        "evidence": "ceiling",
        "largest": trial[trial["varies"]] if trial["varies"] in SIZES else trial["M"],
    }


def _nothing_found(claim: Claim, own: pl.DataFrame) -> dict[str, Any] | None:
    if claim.kind == "user":
        cause = _what_is_missing(claim, own)
    elif len(own) and len(usable(trend_evidence(own, replace(claim, loaded=pl.lit(True))))):
        cause = "no series exercises this structure enough"
    else:
        return None
    return {
        "verdict": "inconclusive",
        "reason": f"no evidence: {cause}",
        "experiment": claim.source if claim.kind == "user" else None,
        "evidence": "trend",
        "series": 0,
        "unfinished": own["status"].is_in(UNFINISHED).sum(),
    }


def _what_is_missing(claim: Claim, own: pl.DataFrame) -> str:
    own = own.filter(claim.where)
    solved = own.filter(is_ok)
    if solved.is_empty():
        return f"{claim.solver} solved no trial"
    if not solved.select((claim.measured > 0).any()).item():
        return f"{claim.solver} reported no {claim.measure!r}"
    if not solved["varies"].fill_null("M").is_in(SIZES).any():
        return "the experiment varies no size"
    if "k" in claim.variables and solved["k"].is_null().all():
        return "the bound uses k, which only k-center has"
    if trend_evidence(own, claim).is_empty():
        return "the one of M and |T| that varies must outgrow the one that is fixed"
    return "the bound is not a positive number at these sizes"
