"""The table of claims."""

from dataclasses import replace
from typing import Any

import polars as pl

from experiments.analysis.claims import verdict_words
from experiments.analysis.statistics.laws import MARGIN
from experiments.analysis.study import Study
from experiments.reporting import claim_groups, notation
from experiments.reporting.choices import Choices
from experiments.reporting.kind import TableKind
from experiments.reporting.labels import Labels, require_among
from experiments.reporting.typesetting.text_table import (
    Formula,
    Section,
    TextTable,
    VerdictCell,
    estimate,
)
from generators.output.wording import counted

_HEADER = (
    *("Claim", "Measured", "Bound", "Verdict", "Evidence", "Ceiling", "Excess", "Tight"),
    *("Source", "Worst series"),
)
_OPTIONAL = ("Worst series", "Source", "Measured", "Tight", "Excess", "Ceiling")
EXPLANATIONS = {
    "Evidence": "what decided the verdict: the trend of measured / bound as the input grows, or "
    "a ceiling, which is an inequality with explicit constants that every trial must obey.",
    "Ceiling": "how near a series came to that ceiling at its largest size; above 100%, the "
    "trial that broke it.",
    "Excess": "the log factors by which measured / bound grows in the worst series, with the 95% "
    f"interval of that slope over the measured sizes. The margin is {MARGIN:g}.",
    "Tight": "whether some family grows as fast as the bound.",
}
WEAK = "Weak: a trend in seconds, where caches alone can add a log factor."


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    require_among("claim", choices.claims, study.claims["claim"])
    return claim_groups.as_chosen(study.claims, choices.claims)


def _lay_out(claims: pl.DataFrame, study: Study, labels: Labels) -> TextTable:
    bounds = claim_groups.bounds_of(study)
    sections: dict[str, list[list[str]]] = {}
    for row in claims.with_columns(group=claim_groups.group).iter_rows(named=True):
        cells = _cells(row, Formula.of(bounds[row["claim"]]), study.trials, labels)
        sections.setdefault(row["group"], []).append(cells)
    is_on_seconds = "seconds" in claims["measure"]
    table = TextTable(
        title="Claims",
        header=list(_HEADER),
        alignment="lllllrrlll",
        sections=[Section(*part) for part in sections.items()],
        # Without its mark, a verdict on seconds would pass for one on counts.
        optional=_OPTIONAL if is_on_seconds else (*_OPTIONAL, "Evidence"),
    ).without_blanks()
    return replace(table, note=" ".join(explanations(table.header, on_seconds=is_on_seconds)))


def explanations(header: list[str], *, on_seconds: bool) -> list[str]:
    lines = [f"{name}: {meaning}" for name, meaning in EXPLANATIONS.items() if name in header]
    return [*lines, WEAK] if on_seconds else lines


def _cells(
    claim: dict[str, Any], bound: Formula, trials: pl.DataFrame, labels: Labels
) -> list[str]:
    evidence = claim["evidence"]
    if claim["measure"] == "seconds":
        evidence = notation.weak_evidence(trials.filter(entry=claim["solver"])["timing"])
    return [
        notation.shortened(labels.other(claim["claim"]), 30),
        claim_groups.in_words(claim, labels),
        bound,
        VerdictCell(claim["verdict"], claim["expected"] == "fails"),
        evidence,
        verdict_words.ceiling_share(claim),
        estimate(claim["excess"], claim["excess_low"], claim["excess_high"]),
        verdict_words.TIGHT.get(claim["tightness"], ""),
        claim["source"] or "",
        labels.other(worst_series(claim)),
    ]


def worst_series(claim: dict[str, Any]) -> str:
    """Return its name, with the reason where the verdict is not the one that is expected."""
    text = ", ".join(filter(None, (claim.get("variant"), claim["family"], claim["setting"])))
    if verdict_words.severity_of(claim) != "good":
        text = ": ".join(filter(None, (text, claim["reason"])))
    if claim["unfinished"]:
        text += f" ({counted(claim['unfinished'], 'trial')} of any series did not finish)"
    return text


CLAIMS = TableKind(
    needs="trials that are evidence for a claim",
    options=("claims",),
    tabulate=_numbers,
    lay_out=_lay_out,
    section="verdicts",
)
