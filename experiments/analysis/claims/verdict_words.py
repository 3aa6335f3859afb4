"""How a claim's row is worded and coloured, in the terminal, the page and the tables alike."""

from collections.abc import Mapping
from typing import Any, Literal

Mood = Literal["good", "unsure", "bad"]
TIGHT = {"tight": "yes", "loose": "no", "unclear": "?"}


def mood(verdict: str, must_fail: bool) -> Mood:
    """Whether a verdict is the one that its claim should get."""
    if verdict == ("violated" if must_fail else "consistent"):
        return "good"
    return "unsure" if verdict == "inconclusive" else "bad"


def mood_of(claim: Mapping[str, Any]) -> Mood:
    return mood(claim["verdict"], claim["expected"] == "fails")


def ceiling_share(claim: Mapping[str, Any]) -> str:
    """Never rounded to 100%, which divides a ceiling that holds from one that does not."""
    if (share := claim["ceiling_share"]) is None:
        return ""
    percent = round(100 * share)
    return f"{100 if share == 1 else min(percent, 99) if share < 1 else max(percent, 101)}%"


def in_a_phrase(claim: Mapping[str, Any]) -> str:
    """The verdict with whatever qualifies it."""
    phrase = claim["verdict"]
    if claim["expected"] == "fails":
        return phrase + (", as expected" if mood_of(claim) == "good" else ", but should fail")
    if claim["evidence"] == "ceiling":
        return f"{phrase}: {ceiling_share(claim)} of its ceiling"
    return phrase + " (weak evidence)" * (claim["measure"] == "seconds")
