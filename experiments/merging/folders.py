"""A result folder as a merge reads it: each row with its experiment and with its origin."""

from collections.abc import Hashable
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from experiments.merging.manifest_shape import require_shape
from experiments.results import MANIFEST, Results, read_results
from experiments.trials.axes import AXES, PARAMETER_PREFIX
from experiments.trials.columns import Row
from experiments.trials.series import CASE, QUESTION
from experiments.trials.tidy import tidy

Table: TypeAlias = dict[str, Any]
"""An object of the manifest."""

ASKED_COLUMNS = [key.column for axis in AXES.values() for key in axis.keys if key.column]
_PROVENANCE = ("created", "profile", "code", "sources", "packages", "compile_seconds")


class SourceRow(NamedTuple):
    columns: Row
    """As they are stored, but that a trial which never ran has the range of its case."""
    question: tuple[Any, ...]
    identity: Hashable
    """What was run on what. Unlike the column `trial`, it is the same on every machine."""
    step: float | None
    experiment: Table
    part: Table
    """The provenance of the run that made it."""
    folder: Path

    def entry(self, kind: str, column: str) -> Table:
        """Return its experiment's entry in the list `kind`, by the name that `column` has."""
        return by_name(self.experiment.get(kind)).get(self.columns[column], {})

    @property
    def is_exported(self) -> bool:
        """An exported instance is a file that keeps the labels of the family that made it."""
        return self.columns["file"] is not None and not self.entry("files", "family")


class Folder(NamedTuple):
    path: Path
    manifest: Table
    parts: list[Table]
    """One for each run that its rows come from."""
    rows: list[SourceRow]


def read_folder(path: Path) -> Folder:
    results = read_results(path)
    manifest = results.manifest
    require_shape(manifest, path / MANIFEST)
    experiments = {experiment["name"]: experiment for experiment in manifest["experiments"]}
    # In a folder that is itself merged, a row has a part's number unless it was run afterwards.
    parts: dict[int | None, Table] = dict(enumerate(manifest.get("parts", []), 1))
    if not parts or results.trials["part"].has_nulls():
        parts[None] = _own_part(results, path)
    rows = []
    for columns, filled in zip(
        results.trials.iter_rows(named=True),
        tidy(results.trials).iter_rows(named=True),
        strict=True,
    ):
        if columns["experiment"] not in experiments or columns["part"] not in parts:
            raise ValueError(f"{path / MANIFEST} does not describe the trials beside it")
        row = SourceRow(
            columns | {"covering_range": filled["covering_range"]},
            question=tuple(filled[name] for name in QUESTION),
            identity=_identity(filled),
            step=filled["step"],
            experiment=experiments[columns["experiment"]],
            part=parts[columns["part"]],
            folder=path,
        )
        rows.append(row)
    return Folder(path, manifest, list(parts.values()), rows)


def by_name(entries: list[Table | str] | None) -> dict[str, Table]:
    """Return an experiment's solvers, families or files by name. A family may be a name alone."""
    tables = [{"name": entry} if isinstance(entry, str) else entry for entry in entries or ()]
    return {table["name"]: table for table in tables}


def _identity(tidy_row: Row) -> Hashable:
    parameters = [name for name in tidy_row if name.startswith(PARAMETER_PREFIX)]
    names = (*CASE, "entry", "family", *ASKED_COLUMNS, *parameters)
    return frozenset((name, tidy_row[name]) for name in names if tidy_row[name] is not None)


def _own_part(results: Results, path: Path) -> Table:
    manifest, trials = results
    return {
        "name": path.resolve().name,
        **{key: manifest[key] for key in _PROVENANCE if key in manifest},
        "timing_method": results.timing_method,
        "hosts": trials["host"].drop_nulls().unique().sort().to_list(),
    }
