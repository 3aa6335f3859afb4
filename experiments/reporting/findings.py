"""The sentences that a report opens with. They follow from the analysis, and bad news is first."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import polars as pl

from experiments.analysis.claims.verdict_words import Severity, in_a_phrase, severity_of
from experiments.analysis.study import Study
from experiments.bound_text import Bound
from experiments.reporting import claim_groups, notation
from experiments.reporting.race_findings import fastest, quality_lost
from experiments.trials.columns import UNFINISHED, status
from experiments.trials.measures import measure_named
from generators.output.wording import counted

PROBLEM = (
    "Each of n points lies at one of several locations on a tree T, with a probability for each; "
    "there are M locations in all. Cover asks for the fewest centers that bring every point's "
    "expected distance within a range, and k-center for the least range with k centers. "
    "“The paper” is Wang and Zhang's Covering Uncertain Points in a Tree, and the solver named "
    "paper is its algorithm."
)
_THEOREMS = {
    "Theorem 1, that cover takes O(|T| + M log² M) time,": ("theorem",),
    "Theorem 2, on the time of k-center,": ("k-center-candidates", "k-center-search"),
    "The paper's bound on memory": ("space",),
}
_ERRATA = {
    "pair-search": "Its proof counts O(log n) iterations for a bisection that can take log M. "
    "Only that count is refuted, and Theorem 2 still holds."
}
_MOST_NAMED = 8
_WORST_FIRST: tuple[Severity, ...] = ("bad", "unsure", "good")
_PHRASES = {
    "good": "is consistent with the measurements",
    "unsure": "is inconclusive",
    "bad": "is violated by the measurements",
}


class Finding(NamedTuple):
    text: str
    severity: Severity = "good"


def findings(study: Study) -> list[Finding]:
    claims = study.claims.filter(claim_groups.in_the_open(study)).to_dicts()
    bounds = claim_groups.bounds_of(study)
    shipped = [claim for claim in claims if claim["kind"] != "user"]
    found = list(warnings_of(study))
    found += [_own(claim, bounds[claim["claim"]]) for claim in claims if claim["kind"] == "user"]
    if study.is_ours:
        found += [*_theorems({claim["claim"]: claim for claim in shipped}), *_other_claims(shipped)]
    elif shipped:
        subject = counted(len(shipped), "claim")
        found.append(
            Finding(f"These trials violate {subject} of treecover's: {_named(shipped)}.", "bad")
        )
    return found + [Finding(text) for text in (*quality_lost(study), *fastest(study))]


def warnings_of(study: Study) -> Iterator[Finding]:
    """Yield what a reader must know before trusting anything else."""
    trials = study.trials
    if (missing := study.manifest.get("planned_trials", 0) - len(trials)) > 0:
        lack = f"This run is unfinished: it lacks {counted(missing, 'trial')}."
        yield Finding(f"{lack} Repeat the command that began it.", "unsure")
    for caveat in study.manifest.get("caveats") or ():
        yield Finding(str(caveat), "unsure")
    if len(wrong := trials.filter(status="wrong")):
        yield Finding(f"{counted(len(wrong), 'trial')} gave a wrong answer{_by(wrong)}.", "bad")
    if len(lost := trials.filter(status.is_in(UNFINISHED))):
        causes = " or ".join(lost["status"].unique().sort().str.replace_all("_", " "))
        text = f"{counted(len(lost), 'trial')} did not finish ({causes}){_by(lost)}."
        yield Finding(text, "unsure")


def _by(trials: pl.DataFrame) -> str:
    counts = Counter(trials["entry"]).most_common()
    if len(counts) == 1:
        return f", by {counts[0][0]}"
    return ": " + notation.listed(f"{count} by {solver}" for solver, count in counts)


def _own(claim: dict[str, Any], bound: Bound) -> Finding:
    measure = measure_named(claim["measure"]).name
    said = f"O({bound.label}) for the {measure} of {claim['solver']}"
    return Finding(
        f"Your claim {claim['claim']}, {said}, is {in_a_phrase(claim)}.", severity_of(claim)
    )


def _theorems(claims: dict[str, dict[str, Any]]) -> Iterator[Finding]:
    """A theorem is as bad as its worst term, and holds only if every term was tested."""
    sentences, severities = [], []
    for subject, names in _THEOREMS.items():
        found = [severity_of(claims[name]) for name in names if name in claims]
        if not found:
            sentences.append(f"{subject} was not tested.")
            continue
        severities.append(worst := min(found, key=_WORST_FIRST.index))
        is_partial = worst == "good" and len(found) < len(names)
        sentences.append(
            f"{subject} {'was tested only in part' if is_partial else _PHRASES[worst]}."
        )
    if severities:
        yield Finding(" ".join(sentences), min(severities, key=_WORST_FIRST.index))
    else:
        yield Finding("This run does not test the paper's theorems.")


def _other_claims(claims: list[dict[str, Any]]) -> Iterator[Finding]:
    told = {name for names in _THEOREMS.values() for name in names}
    rest = [claim for claim in claims if claim["claim"] not in told]
    if true := [claim for claim in rest if claim["expected"] == "holds"]:
        text = f"Of {counted(len(true), 'further claim')} on lemmas and solvers, {_tally(true)}."
        yield Finding(text, min(map(severity_of, true), key=_WORST_FIRST.index))
    for claim in rest:
        if claim["expected"] == "holds":
            continue
        if claim["kind"] != "control":
            said = f"The claim {_named([claim])}, from {claim['source']}, is {in_a_phrase(claim)}."
            yield Finding(f"{said} {_ERRATA.get(claim['claim'], '')}".strip(), severity_of(claim))
        elif severity_of(claim) != "good":
            text = f"The false claim {_named([claim])} was not caught"
            yield Finding(f"{text}, so this run is too small to trust.", severity_of(claim))


def _tally(claims: list[dict[str, Any]]) -> str:
    """Return how many claims have each verdict. Those that are not consistent are named."""
    parts = []
    for verdict in ("violated", "inconclusive", "consistent"):
        if found := [claim for claim in claims if claim["verdict"] == verdict]:
            part = f"{counted(len(found), 'is', 'are')} {verdict}"
            is_named = verdict != "consistent" and len(found) <= _MOST_NAMED
            parts.append(f"{part}: {_named(found)}" if is_named else part)
    return "; ".join(parts)


def _named(claims: list[dict[str, Any]]) -> str:
    return notation.listed(f"“{claim_groups.in_words(one)}” ({one['claim']})" for one in claims)
