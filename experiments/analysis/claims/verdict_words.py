"""How a claim's row is worded and coloured, in the terminal, the page and the tables alike."""

from collections.abc import Mapping
from typing import Any, Literal

Severity = Literal["good", "unsure", "bad"]
TIGHT = {"tight": "yes", "loose": "no", "unclear": "?"}


def severity(verdict: str, must_fail: bool) -> Severity:
    """Return `good` for the verdict that a claim should get, and `bad` for its opposite."""
    if verdict == ("violated" if must_fail else "consistent"):
        return "good"
    return "unsure" if verdict == "inconclusive" else "bad"


def severity_of(claim: Mapping[str, Any]) -> Severity:
    return severity(claim["verdict"], claim["expected"] == "fails")


def ceiling_share(claim: Mapping[str, Any]) -> str:
    """Return the share of its ceiling that a claim's verdict speaks of, as a percentage.

    A ceiling is broken by any trial's share of it, and confirms only by its nearness.
    """
    share = claim["ceiling_share"]
    if share is None:
        return ""
    if share > 1:
        return f"{max(round(100 * share), 101)}%"
    if claim.get("nearness") is not None:
        share = claim["nearness"]
    # Only a trial that is exactly on the ceiling gets 100%.
    return "100%" if share == 1 else f"{min(round(100 * share), 99)}%"


def in_a_phrase(claim: Mapping[str, Any]) -> str:
    """Return the verdict with whatever qualifies it."""
    verdict = claim["verdict"]
    if claim["expected"] == "fails":
        return f"{verdict}, as expected" if verdict == "violated" else f"{verdict}, but should fail"
    if claim["evidence"] == "ceiling":
        return f"{verdict}: {ceiling_share(claim)} of its ceiling"
    if claim["measure"] == "seconds":
        return f"{verdict} (weak evidence)"
    return verdict
