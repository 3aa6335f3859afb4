"""The sentences that a report opens with. They follow from the verdicts, and bad news is first."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import polars as pl

from experiments.analysis import Analysis
from experiments.analysis.claims.verdict_words import Mood, in_a_phrase, mood_of
from experiments.analysis.series import UNFINISHED
from experiments.reporting import claim_groups, summaries, words
from experiments.reporting.tables.race import shared_size
from experiments.results import Results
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
_WORST_FIRST: tuple[Mood, ...] = ("bad", "unsure", "good")
_PHRASES = {
    "good": "is consistent with the measurements",
    "unsure": "is inconclusive",
    "bad": "is violated by the measurements",
}


class Finding(NamedTuple):
    text: str
    mood: Mood = "good"


def findings(results: Results, analysis: Analysis) -> list[Finding]:
    claims = analysis.claims.with_columns(group=claim_groups.group).to_dicts()
    return [
        *warnings_of(results),
        *(_own(claim) for claim in claims if claim["group"] == claim_groups.YOURS),
        *_theorems({claim["claim"]: claim for claim in claims}),
        *_other_claims(claims),
        *_fastest(analysis.race, results.trials),
    ]


def warnings_of(results: Results) -> Iterator[Finding]:
    """What a reader must know before trusting anything else."""
    manifest, trials = results
    if (missing := manifest.get("planned_trials", 0) - len(trials)) > 0:
        lack = f"This run is unfinished: it lacks {counted(missing, 'trial')}."
        yield Finding(f"{lack} Repeat the command that began it.", "unsure")
    if len(wrong := trials.filter(status="wrong")):
        yield Finding(f"{counted(len(wrong), 'trial')} gave a wrong answer{_by(wrong)}.", "bad")
    if len(lost := trials.filter(summaries.status.is_in(UNFINISHED))):
        causes = " or ".join(lost["status"].unique().sort().str.replace_all("_", " "))
        text = f"{counted(len(lost), 'trial')} did not finish ({causes}){_by(lost)}."
        yield Finding(text, "unsure")


def _by(trials: pl.DataFrame) -> str:
    counts = Counter(trials["solver"]).most_common()
    if len(counts) == 1:
        return f", by {counts[0][0]}"
    return ": " + words.listed(f"{count} by {solver}" for solver, count in counts)


def _own(claim: dict[str, Any]) -> Finding:
    measure = claim["measure"].replace("peak_bytes", "memory")
    said = f"O({claim['bound']}) for the {measure} of {claim['solver']}"
    return Finding(f"Your claim {claim['claim']}, {said}, is {in_a_phrase(claim)}.", mood_of(claim))


def _theorems(claims: dict[str, dict[str, Any]]) -> Iterator[Finding]:
    """A theorem is as bad as its worst term, and holds only if every term was tested."""
    sentences, moods = [], []
    for subject, names in _THEOREMS.items():
        found = [mood_of(claims[name]) for name in names if name in claims]
        if not found:
            sentences.append(f"{subject} was not tested.")
            continue
        moods.append(worst := min(found, key=_WORST_FIRST.index))
        is_partial = worst == "good" and len(found) < len(names)
        sentences.append(
            f"{subject} {'was tested only in part' if is_partial else _PHRASES[worst]}."
        )
    if moods:
        yield Finding(" ".join(sentences), min(moods, key=_WORST_FIRST.index))
    else:
        yield Finding("This run does not test the paper's theorems.")


def _other_claims(claims: list[dict[str, Any]]) -> Iterator[Finding]:
    told = {name for names in _THEOREMS.values() for name in names}
    shipped = [claim for claim in claims if claim["kind"] != "user" and claim["claim"] not in told]
    if true := [claim for claim in shipped if claim["expected"] == "holds"]:
        text = f"Of {counted(len(true), 'further claim')} on lemmas and solvers, {tally(true)}."
        yield Finding(text, min(map(mood_of, true), key=_WORST_FIRST.index))
    for claim in shipped:
        if claim["expected"] == "holds":
            continue
        if claim["kind"] != "control":
            said = f"The claim {claim['claim']} ({claim['source']}) is {in_a_phrase(claim)}."
            yield Finding(f"{said} {_ERRATA.get(claim['claim'], '')}".strip(), mood_of(claim))
        elif mood_of(claim) != "good":
            text = f"The false claim {claim['claim']} was not caught"
            yield Finding(f"{text}, so this run is too small to trust.", mood_of(claim))


def tally(claims: list[dict[str, Any]]) -> str:
    """Such as `1 is violated (medians) and 20 are consistent`."""
    parts = []
    for verdict in ("violated", "inconclusive", "consistent"):
        if names := [claim["claim"] for claim in claims if claim["verdict"] == verdict]:
            which = f" ({', '.join(names)})" * (verdict != "consistent" and len(names) <= 8)
            parts.append(f"{len(names)} {'is' if len(names) == 1 else 'are'} {verdict}{which}")
    return words.listed(parts)


def _fastest(race: pl.DataFrame, trials: pl.DataFrame) -> Iterator[Finding]:
    timed = summaries.by_experiment(race.drop_nulls("ratio"), trials)
    races = [rows for rows in timed if len(rows) > 1]
    if not races:
        return
    wrong = set(trials.filter(status="wrong")["solver"])

    def named(row: dict[str, Any]) -> str:
        doubt = ", which also gave wrong answers," * (row["solver"] in wrong)
        return words.timed(row["solver"], [row["timing"]]) + doubt

    first, *rest = races[0].to_dicts()
    lead = (
        "was fastest" if _has_winner(races[0]) else "was fastest, though the noise leaves it open"
    )
    others = words.listed(
        f"{named(row)} took {words.number(row['ratio'])} times as long" for row in rest
    )
    place = f"In the experiment {first['experiment']}, at {shared_size(races[0])}"
    text = f"{place}, the largest size that all finished, {named(first)} {lead}: {others}."
    own = race.filter(experiment=first["experiment"])
    if absent := own.filter(pl.col("ratio").is_null())["solver"].to_list():
        text += f" {words.listed(absent)} had no time to compare."
    if len(races) > 1:
        wins = Counter(rows["solver"][0] for rows in races if _has_winner(rows))
        starts = Counter(solver for rows in races for solver in rows["solver"])
        records = [f"{name} {won} of {starts[name]}" for name, won in wins.most_common()]
        if records:
            text += f" Clear wins, of the experiments that each raced in: {', '.join(records)}."
    yield Finding(text)


def _has_winner(rows: pl.DataFrame) -> bool:
    return all(low is not None and low > 1 for low in rows["ratio_low"][1:])
