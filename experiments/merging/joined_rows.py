"""One table from the rows of several folders, in which a trial counts once on each host."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from experiments.merging.folders import SourceRow
from experiments.running.reuse import is_measured

_PLACE = ("experiment", "varies", "setting")
"""The columns in which rows of one measurement differ, if several experiments share it."""


def without_repeats(rows: Sequence[SourceRow]) -> list[SourceRow]:
    """Return one row for each trial, experiment and host. A trial that nobody measured has one."""
    trials = _trial_numbers(rows)
    attempts = defaultdict(list)
    for trial, row in zip(trials, rows, strict=True):
        if is_measured(row.columns):
            attempts[trial, row.columns["host"]].append(row)
    standing = {key: min(tried, key=_precedence) for key, tried in attempts.items()}

    by_place = defaultdict(list)
    for trial, row in zip(trials, rows, strict=True):
        by_place[trial, *(row.columns[name] for name in _PLACE)].append(row)
    joined = []
    for (trial, *_), repeats in by_place.items():
        place = {name: repeats[0].columns[name] for name in _PLACE}
        chosen = [standing[trial, host] for host in _hosts_of(repeats)] or repeats[:1]
        joined += [row._replace(columns=row.columns | place) for row in chosen]
    return joined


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


def _hosts_of(rows: Iterable[SourceRow]) -> list[str]:
    return list(dict.fromkeys(row.columns["host"] for row in rows if is_measured(row.columns)))


def _precedence(row: SourceRow) -> tuple[bool, bool, float, float]:
    """Of two attempts, a wrong answer or a crash stands, and then the one with wider limits.

    Ties go to the earlier folder. To take the faster attempt would flatter the solver.
    """
    status = row.columns["status"]
    timeout, memory = (row.columns[limit] or math.inf for limit in ("timeout", "memory_limit"))
    return status != "wrong", status != "crashed", -timeout, -memory
