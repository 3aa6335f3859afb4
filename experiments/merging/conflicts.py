"""Where two result folders mean different things by one name, or give different answers."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from experiments.merging.answers import different_answers
from experiments.merging.folders import Folder, SourceRow
from experiments.running.plug_ins import imports

_OTHER_CODE = "give the name {} to different code"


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
        if row.columns["host"] is None:
            continue
        for facts_of in (_solver_facts, _instance_facts, _import_facts, _timing_facts):
            for fact in facts_of(row):
                if fact.value is not None:
                    values[fact.difference, fact.scope].add(fact.value)
    return values


def _solver_facts(row: SourceRow) -> Iterator[Fact]:
    columns, solver = row.columns, row.columns["solver"]
    yield from _code_facts(row, "solvers", "solver")
    harness = row.part.get("code", {}).get("hash")
    if _has_unknown_code(row) and columns["instance"]:
        # All that an older folder says of a plug-in's code is in the hashes of its trials.
        alike = row.identity, harness, repr(row.experiment.get("min_seconds")), columns["threads"]
        yield Fact(_OTHER_CODE.format(solver), columns["trial"], alike)
    version = row.part.get("sources", {}).get("treecover", harness)
    yield Fact(f"ran {solver} with different versions of treecover", version)
    promise = columns["exact"], repr(row.entry("solvers", "solver").get("guarantee"))
    yield Fact(f"differ in whether {solver} is exact, or in its guarantee", promise)


def _instance_facts(row: SourceRow) -> Iterator[Fact]:
    family, file, instance = (row.columns[name] for name in ("family", "file", "instance"))
    yield Fact(f"made different instances of {family}", instance, row.columns["trial"])
    if file is None:
        yield from _code_facts(row, "families", "family")
    else:
        is_single = row.entry("files", "family").get("tree")
        name = family if is_single else file
        yield Fact(f"give the name {name} to different instances", instance, family)


def _code_facts(row: SourceRow, kind: str, column: str) -> Iterator[Fact]:
    name = row.columns[column]
    own_hash = row.part.get("sources", {}).get(kind, {}).get(name)
    yield Fact(_OTHER_CODE.format(name), own_hash, (kind, "hash"))
    yield Fact(_OTHER_CODE.format(name), repr(_definition(row, kind, column)), (kind, "entry"))


def _import_facts(row: SourceRow) -> Iterator[Fact]:
    """An installed package may differ between hosts, like numba. A user's own file may not."""
    solver, host = row.columns["solver"], row.columns["host"]
    for name, version in imports.loaded_by(row.columns["imports"]).items():
        package = name.removeprefix(imports.INSTALLED)
        scope = None if package == name else host
        yield Fact(f"ran {solver} with different versions of {package}", repr(version), scope)


def _timing_facts(row: SourceRow) -> Iterator[Fact]:
    """Seconds are pooled within a host, so there they must have been taken in one way."""
    solver, host = row.columns["solver"], row.columns["host"]
    yield Fact(f"used different numbers of threads on {host}", row.columns["threads"])
    yield Fact(f"were timed by different methods on {host}", row.part.get("timing_method"))
    if sources := row.part.get("sources"):
        same_code = sources["treecover"], sources.get("solvers", {}).get(solver)
        yield Fact(
            f"ran {solver} on {host} with different packages or switches of numba",
            sources.get("with_packages", {}).get(solver),
            same_code,
        )


def _definition(row: SourceRow, kind: str, column: str) -> tuple[Any, Any]:
    """Return the function and the command of the row's solver or family. Ours have neither."""
    name, entry = row.columns[column], row.entry(kind, column)
    return entry.get("function", name if ":" in name else None), entry.get("command")
