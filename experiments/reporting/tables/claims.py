"""The table of claims."""

from dataclasses import replace
from typing import Any

import polars as pl

from experiments.analysis.claims import verdict_words
from experiments.analysis.statistics.laws import MARGIN
from experiments.reporting import claim_groups, words
from experiments.reporting.choices import Names
from experiments.reporting.tables.table import Formula, Section, Table, Verdict, estimate
from generators.output.wording import counted

_HEADER = (
    *("Claim", "Measured", "Bound", "Verdict", "Evidence", "Ceiling", "Excess", "Tight"),
    *("Source", "Worst series"),
)
_OPTIONAL = ("Worst series", "Source", "Measured", "Tight", "Excess", "Ceiling", "Evidence")
EXPLANATIONS = {
    "Evidence": "what decided the verdict: the trend of measured / bound as the input grows, or "
    "a ceiling, which is an inequality with explicit constants that every trial must obey.",
    "Ceiling": "the greatest share of that ceiling which a trial reached.",
    "Excess": "the log factors by which measured / bound grows in the worst series, with the 95% "
    f"interval of that slope over the measured sizes. The margin is {MARGIN:g}.",
    "Tight": "whether some family grows as fast as the bound.",
}
WEAK = "Weak: a trend in seconds, where caches alone can add a log factor."


def claims_table(claims: pl.DataFrame, trials: pl.DataFrame, names: Names) -> Table:
    claims = claim_groups.in_reading_order(claims)
    sections: dict[str, list[list[str]]] = {}
    for row in claims.with_columns(group=claim_groups.group).iter_rows(named=True):
        sections.setdefault(row["group"], []).append(_cells(row, trials, names))
    parts = [Section(*part) for part in sections.items()]
    # Without its mark, a verdict on seconds would pass for one on counts.
    on_seconds = "seconds" in claims["measure"]
    optional = _OPTIONAL[: -1 if on_seconds else None]
    table = Table("Claims", list(_HEADER), "lllllrrlll", parts, "", optional, claims)
    table = table.without_blanks()
    return replace(table, note=" ".join(explanations(table.header, on_seconds=on_seconds)))


def explanations(header: list[str], *, on_seconds: bool) -> list[str]:
    lines = [f"{name}: {meaning}" for name, meaning in EXPLANATIONS.items() if name in header]
    return lines + [WEAK] * on_seconds


def _cells(claim: dict[str, Any], trials: pl.DataFrame, names: Names) -> list[str]:
    evidence = claim["evidence"]
    if claim["measure"] == "seconds":
        evidence = words.weak_evidence(trials.filter(solver=claim["solver"])["timing"])
    statement = claim["statement"].replace("<=", "≤").replace(">=", "≥")
    is_papers = claim["group"] in (claim_groups.THEOREMS, claim_groups.LEMMAS)
    return [
        words.shortened(names.other(claim["claim"]), 30),
        statement if is_papers else f"{names.solver(claim['solver'])}: {statement}",
        Formula(claim["bound"]),
        Verdict(claim["verdict"], claim["expected"] == "fails"),
        evidence,
        verdict_words.ceiling_share(claim),
        estimate(claim["excess"], claim["excess_low"], claim["excess_high"]),
        verdict_words.TIGHT.get(claim["tightness"], ""),
        claim["source"] or "",
        names.other(worst_series(claim)),
    ]


def worst_series(claim: dict[str, Any]) -> str:
    """With the reason, where the verdict is not the one that the claim should get."""
    text = ", ".join(filter(None, (claim["family"], claim["setting"])))
    if verdict_words.mood_of(claim) != "good":
        text = ": ".join(filter(None, (text, claim["reason"])))
    if claim["unfinished"]:
        text += f" ({counted(claim['unfinished'], 'trial')} of any series did not finish)"
    return text
