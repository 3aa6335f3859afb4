"""One table from the rows of several folders, in which a trial counts once on each host."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from experiments.merging.folders import ASKED_COLUMNS, SourceRow
from experiments.running.reuse import is_measured
from experiments.trials.columns import Row

_PLACE = ("experiment", "varies", "setting", "family", *ASKED_COLUMNS)
"""The columns in which rows of one measurement differ, if several places in a plan share it."""


def without_repeats(rows: Sequence[SourceRow]) -> list[SourceRow]:
    """Return one row for each trial, experiment and host. A trial that nobody measured has one."""
    by_place = defaultdict(list)
    for trial, row in zip(_trial_numbers(rows), rows, strict=True):
        by_place[trial, *_place_of(row).values()].append(row)
    kept = []
    for repeats in by_place.values():
        kept += list(_standing(repeats, "host").values()) or repeats[:1]

    # Rows of several experiments with the same `trial` and `host` are always one measurement.
    measurements = _standing(kept, "trial", "host")
    joined = []
    for row in kept:
        measurement = measurements.get((row.columns["trial"], row.columns["host"]), row)
        joined.append(measurement._replace(columns=measurement.columns | _place_of(row)))
    return joined


def _place_of(row: SourceRow) -> Row:
    return {name: row.columns[name] for name in _PLACE}


def _standing(rows: Iterable[SourceRow], *columns: str) -> dict[tuple[str, ...], SourceRow]:
    """Return the attempt that stands, of each group of measured rows that agree on `columns`."""
    attempts = defaultdict(list)
    for row in rows:
        if is_measured(row.columns):
            attempts[tuple(row.columns[name] for name in columns)].append(row)
    return {key: min(tried, key=_precedence) for key, tried in attempts.items()}


def _trial_numbers(rows: Sequence[SourceRow]) -> list[int]:
    """Return a number for each row, which is equal for rows of one trial.

    The hash in `trial` changes with the version of Python, and `identity` needs the instance,
    which a trial that never ran may lack. So either of them makes two rows one trial.
    """
    known: dict[Hashable, int] = {}
    numbers = []
    for place, row in enumerate(rows):
        names = [row.columns["trial"], row.columns["instance"] and row.identity]
        names = [name for name in names if name]
        number = next((known[name] for name in names if name in known), place)
        for name in names:
            known.setdefault(name, number)
        numbers.append(number)
    return numbers


def _precedence(row: SourceRow) -> tuple[bool, bool, float, float]:
    """Of two attempts, a wrong answer or a crash stands, and then the one with wider limits.

    Ties go to the earlier folder. To take the faster attempt would flatter the solver.
    """
    status = row.columns["status"]
    timeout, memory = (row.columns[limit] or math.inf for limit in ("timeout", "memory_limit"))
    return status != "wrong", status != "crashed", -timeout, -memory
