"""The manifest's description of an experiment that was run in several parts."""

import itertools
import warnings
from collections.abc import Iterable, Sequence
from pathlib import PurePosixPath
from typing import Any

from experiments.merging.folders import Table, by_name
from experiments.trials.axes import AXES

_NUMBER_LISTS = ("seeds", *(key.name for axis in AXES.values() for key in axis.keys))
_QUESTION_KEYS = {"problem": "cover", "centers_at": "anywhere"}
"""Parts must agree on these. Each has its default."""


def joined_experiment(name: str, parts: Sequence[Table]) -> Table:
    """Return the union of the parts' lists. Of a setting such as `timeout`, the first stands."""
    for key, default in _QUESTION_KEYS.items():
        if len(values := _union([part.get(key, default)] for part in parts)) > 1:
            raise ValueError(
                f"the experiment {name} has {key} = {values[0]!r} in one folder and {values[1]!r} "
                "in another. Give them different names, and repeat their runs: no trial is lost"
            )
    joined = {key: value for part in reversed(parts) for key, value in part.items()}
    for key in _NUMBER_LISTS:
        joined[key] = sorted(_union(part.get(key, []) for part in parts))
    for key in ("solvers", "families", "files"):
        joined[key] = _joined_entries([part.get(key, []) for part in parts])
    joined["claims"] = _union(part.get("claims", []) for part in parts)
    joined["claims"] = _with_distinct_names(joined["claims"], "name", "claims", taken=set())
    for key in ("figures", "tables"):
        joined[key] = _union([_within(name, one) for one in part.get(key, [])] for part in parts)
    return joined | {"name": name}


def with_distinct_paper_files(experiments: Sequence[Table]) -> list[Table]:
    """Return the experiments with no two figures or tables that write to one file."""
    taken: set[str] = set()
    renamed = [dict(experiment) for experiment in experiments]
    for experiment, key in itertools.product(renamed, ("figures", "tables")):
        experiment[key] = _with_distinct_names(experiment[key], "out", key, taken)
    return renamed


def _union(lists: Iterable[list[Any]]) -> list[Any]:
    items = []
    for item in itertools.chain.from_iterable(lists):
        if item not in items:
            items.append(item)
    return items


def _joined_entries(lists: Sequence[list[Table | str]]) -> list[Table | str]:
    """Entries of one name become one, with every value of their parameters."""
    joined: dict[str, Table] = {}
    for entries in lists:
        for name, entry in by_name(entries).items():
            joined[name] = _joined_entry(joined[name], entry) if name in joined else entry
    return [name if list(entry) == ["name"] else entry for name, entry in joined.items()]


def _joined_entry(first: Table, second: Table) -> Table:
    joined = second | first
    grids = [entry.get("parameters", {}) for entry in (first, second)]
    if any(grids):
        names = _union(map(list, grids))
        joined["parameters"] = {name: _union(one.get(name, []) for one in grids) for name in names}
    if "max_size" in joined:
        caps = [entry.get("max_size") for entry in (first, second)]
        joined["max_size"] = None if None in caps else max(filter(None, caps))
    return joined


def _within(experiment: str, paper_file: Table) -> Table:
    """A figure or table that names its experiment follows it to a new name."""
    return paper_file | {"experiment": experiment} if "experiment" in paper_file else paper_file


def _with_distinct_names(entries: list[Table], key: str, kind: str, taken: set[str]) -> list[Table]:
    """Number the entries whose `key` is `taken`, ignoring case. The others' are added to that."""
    distinct: list[Table] = []
    for entry in entries:
        name = entry[key]
        if name.lower() in taken:
            if any(entry | {key: other[key]} == other for other in distinct):
                continue  # an earlier merge has numbered it
            suffix = PurePosixPath(name).suffix if key == "out" else ""
            numbered = (f"{name.removesuffix(suffix)}-{n}{suffix}" for n in itertools.count(2))
            name = next(one for one in numbered if one.lower() not in taken)
            message = f"two {kind} are called {entry[key]}, so the later one becomes {name}"
            warnings.warn(message, stacklevel=1)
        taken.add(name.lower())
        distinct.append(entry | {key: name})
    return distinct
