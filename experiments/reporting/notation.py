"""Names as short text, the same in figures, tables and the page."""

import re
from collections.abc import Iterable

import polars as pl

from experiments.trials.units import PLAIN_DIGITS, RAISED_DIGITS

TIMINGS = {"process": "whole process", "reported": "self-reported"}
"""Seconds that are not those of the solve alone, as the harness timed it."""

DOLLAR = re.compile(r"(?<!\\)\$")
FORMULA = "\ud800"
"""Stands for the $ around a formula that was asked for. No name from a file can hold it."""
RAISED = f"[{RAISED_DIGITS}]"


def as_power(digits: str) -> str:
    """Return raised digits as TeX writes them."""
    return "^{" + digits.translate(str.maketrans(RAISED_DIGITS, PLAIN_DIGITS)) + "}"


def with_formulas(label: str) -> str:
    pieces = DOLLAR.split(label)
    pieces[::2] = [piece.replace(r"\$", "$") for piece in pieces[::2]]
    return FORMULA.join(pieces)


def as_typed(label: str) -> str:
    """Undo `with_formulas`."""
    pieces = label.split(FORMULA)
    pieces[::2] = [piece.replace("$", r"\$") for piece in pieces[::2]]
    return "$".join(pieces)


def timing_mark(timings: Iterable[str | None]) -> str:
    """Return what some seconds are; or nothing, if they are the usual ones."""
    kinds = {kind for timing in timings for kind in (timing or "").split()}
    marks = " or ".join(mark for kind, mark in TIMINGS.items() if kind in kinds)
    if marks and "solve" in kinds:
        return f"partly {marks}"
    return marks


def marked(name: str, rows: pl.DataFrame) -> str:
    """Return a solver's name with what sets these rows apart: `exact` and `timing`, if they do.

    >>> marked("cpp", pl.DataFrame({"exact": [False], "timing": ["process"]}))
    'cpp (inexact, whole process)'
    """
    marks = []
    if "exact" in rows and not rows["exact"].all():
        marks.append("inexact")
    if "timing" in rows and (mark := timing_mark(rows["timing"].unique())):
        marks.append(mark)
    return f"{name} ({', '.join(marks)})" if marks else name


def weak_evidence(timings: Iterable[str | None]) -> str:
    """Return the mark of a verdict on seconds."""
    return f"weak: {timing_mark(timings) or 'seconds'}"


def listed(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def code_point(letter: str) -> str:
    return f"[U+{ord(letter):04X}]"


def shortened(text: str, longest: int) -> str:
    """Return one line, cut in the middle: names that share a start often differ at the end."""
    text, kept = " ".join(text.split()), (longest - 1) // 2
    return text if len(text) <= longest or FORMULA in text else f"{text[:kept]}…{text[-kept:]}"
