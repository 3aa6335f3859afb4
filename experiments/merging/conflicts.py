"""Where two result folders mean different things by one name, or give different answers."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from experiments.merging.answers import different_answers
from experiments.merging.folders import Folder, SourceRow, by_name


class Fact(NamedTuple):
    """Something that two folders must agree on before their rows are pooled."""

    difference: str
    """What to say of two folders that differ in it."""
    value: Hashable
    scope: Hashable = None
    """Only facts of equal scope are compared."""


def conflicts(folders: Sequence[Folder]) -> list[str]:
    """Return a sentence for each reason not to pool these folders."""
    described = [(folder, _facts_of(folder)) for folder in folders]
    found = []
    for (first, ours), (second, theirs) in itertools.combinations(described, 2):
        differing = [topic for topic in ours if topic in theirs and ours[topic] != theirs[topic]]
        differences = [difference for difference, _scope in differing]
        differences += different_answers(first, second)
        found += [f"{first.path} and {second.path} {text}" for text in dict.fromkeys(differences)]
    return found


def doubts(folders: Sequence[Folder]) -> Iterator[str]:
    """Yield what the user should know, though it does not stop a merge."""
    parts = [part for folder in folders for part in folder.parts]
    if len({str(part.get("code", {}).get("hash")) for part in parts}) > 1:
        yield (
            "the folders were run with different versions of treecover, Python or its packages. "
            "The manifest has those of each part"
        )
    solvers = [{row.columns["solver"] for row in folder.rows} for folder in folders]
    for folder in folders:
        unknown = {row.columns["solver"] for row in folder.rows if _has_unknown_code(row)}
        for name in sorted(unknown):
            if sum(name in names for names in solvers) > 1:
                yield f"{folder.path} does not record the code of {name}, so it may differ"


def _has_unknown_code(row: SourceRow) -> bool:
    return "sources" not in row.part and any(_definition(row, "solvers", "solver"))


def _facts_of(folder: Folder) -> dict[tuple[str, Hashable], set[Hashable]]:
    values = defaultdict(set)
    for row in folder.rows:
        if row.columns["host"] is not None:
            for fact in (*_facts_of_names(row), *_facts_of_timing(row)):
                if fact.value is not None:
                    values[fact.difference, fact.scope].add(fact.value)
    return values


def _facts_of_names(row: SourceRow) -> Iterator[Fact]:
    columns, sources = row.columns, row.part.get("sources") or {}
    for kind, column in (("solvers", "solver"), ("families", "family")):
        name = columns[column]
        difference = f"give the name {name} to different code"
        yield Fact(difference, repr(_definition(row, kind, column)), (kind, "definition"))
        yield Fact(difference, sources.get(kind, {}).get(name), (kind, "source"))
    solver, harness = columns["solver"], row.part.get("code", {}).get("hash")
    if _has_unknown_code(row) and columns["instance"]:
        # All that an older folder says of a plug-in's code is in the hashes of its trials.
        alike = row.identity, harness, repr(row.experiment.get("min_seconds")), columns["threads"]
        yield Fact(f"give the name {solver} to different code", columns["trial"], alike)
    yield Fact(
        f"ran {solver} with different versions of treecover", sources.get("treecover", harness)
    )
    entry = by_name(row.experiment.get("solvers")).get(solver, {})
    promise = columns["exact"], repr(entry.get("guarantee"))
    yield Fact(f"differ in whether {solver} is exact, or in its guarantee", promise)

    family = columns["family"]
    yield Fact(f"made different instances of {family}", columns["instance"], columns["trial"])
    if columns["file"] is not None:
        is_glob = by_name(row.experiment.get("files")).get(family, {}).get("glob")
        name = columns["file"] if is_glob else family
        yield Fact(f"give the name {name} to different instances", columns["instance"], family)


def _facts_of_timing(row: SourceRow) -> Iterator[Fact]:
    """Seconds are pooled within a host, so there they must have been taken in one way."""
    solver, host = row.columns["solver"], row.columns["host"]
    yield Fact(f"used different numbers of threads on {host}", row.columns["threads"])
    yield Fact(f"were timed by different methods on {host}", row.part.get("timing_method"))
    if sources := row.part.get("sources"):
        yield Fact(
            f"ran {solver} on {host} with different packages or switches of numba",
            row.part.get("code", {}).get("hash"),
            sources.get("treecover"),
        )


def _definition(row: SourceRow, kind: str, column: str) -> tuple[Any, Any]:
    """Return the function and the command of the row's solver or family. Ours have neither."""
    name = row.columns[column]
    entry = by_name(row.experiment.get(kind)).get(name, {})
    return entry.get("function", name if ":" in name else None), entry.get("command")
