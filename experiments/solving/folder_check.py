"""Read a solution folder back, and judge what its tables say.

A table that cannot be read is bad input (`ValueError`). One that reads well but says something
false fails the check (`VerificationError`).
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

import numpy as np
import polars as pl

from algorithms import Solution, VerificationError, verify
from algorithms.certificate.existing_reach import least_beside_medians
from algorithms.certificate.verification import expected_distances
from algorithms.certificate.witness_tops import region_tops
from algorithms.kernels.array_types import NONE, Floats, Ints
from algorithms.solution import CentersAt
from algorithms.tolerance import halfway, reach_at
from algorithms.validation import checked_k, checked_range
from generators.formats.answer_tables import Answer
from generators.formats.any_format import read_instance
from generators.formats.center_table import centers_of
from generators.formats.instance_folder import fingerprint
from generators.formats.manifests import read_manifest
from generators.formats.named_instance import NamedInstance
from generators.formats.read_options import ReadOptions
from generators.formats.text.name_lookup import hashes, look_up
from generators.formats.text.read_table import Column, Table, read_table
from generators.output.safe_writing import PathLike
from generators.output.wording import quoted

_TEXT_COLUMNS = ("point", "u", "v")
_COLUMNS = {
    "centers": ("center", "u", "v", "offset", "points"),
    "existing": ("center", "u", "v", "offset", "points"),
    "points": ("point", "center", "expected_distance"),
    "witnesses": ("point",),
    "skipped": ("point", "least_range"),
}
_STATED_PRECISION = 1e-6
"""How closely a distance in a table must match. Coverage itself is judged by the tolerance rule."""


def verify_folder(tree: PathLike, locations: PathLike | None, folder: PathLike) -> Answer:
    """The answer in `folder`, if it is right for the instance in these files."""
    manifest = _manifest(folder)
    instance = read_instance(tree, locations, **manifest["reading"])
    wanted = ["centers", "points"] + ["existing"] * ("existing_count" in manifest)
    wanted += ["witnesses"] * manifest["has_witnesses"] + ["skipped"] * manifest["skip_uncoverable"]
    tables = {name: _table(folder, name) for name in wanted}
    is_same = fingerprint(instance) == manifest["instance_sha256"]
    if not is_same:  # the folder may have a NEXUS tree's numbers for names
        instance = instance.under_aliases(points_are_tips=locations is None)
        is_same = fingerprint(instance) == manifest["instance_sha256"]
    if not is_same:
        files = f"{tree} and {locations}" if locations else tree
        raise VerificationError(f"{folder} was solved for another instance than that in {files}")
    with _judged():
        answer = _answer(instance, manifest, tables)
        _check_facts(answer, manifest, Path(folder, "solution.json"))
        if answer.needed is not None:
            _check_skipped(answer, tables["skipped"])
        if answer.reached is not None:
            verify(answer.reached, answer.solution)
            _check_distances(answer.reached, answer.solution, tables["points"])
        elif len(answer.solution.centers):
            raise ValueError(f"{tables['centers'].place(0)}: no point needs this center")
        _check_counts(answer.centers(), tables["centers"])
        if "existing" in tables:
            _check_counts(answer.existing(), tables["existing"])
    return answer


@contextmanager
def _judged() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise VerificationError(str(error)) from None


def _manifest(folder: PathLike) -> dict[str, Any]:
    manifest = read_manifest(folder, "solution")
    kinds = {"reading": dict, "instance_sha256": str, "solver": str, "centers_at": str}
    try:
        for key, kind in (kinds | {"has_witnesses": bool, "skip_uncoverable": bool}).items():
            if not isinstance(manifest.get(key), kind):
                raise ValueError(f"{key} is missing, or is not a {kind.__name__}")
        if manifest["centers_at"] not in get_args(CentersAt):
            raise ValueError(f"centers_at cannot be {quoted(manifest['centers_at'])}")
        ReadOptions.of(manifest["reading"])
        checked_range(manifest.get("covering_range"))
        if manifest.setdefault("k", None) is not None:
            checked_k(manifest["k"], least=int("existing_count" not in manifest))
            if manifest["skip_uncoverable"]:
                raise ValueError("k-center cannot skip points")
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{Path(folder, 'solution.json')}: {error}") from None
    return manifest


def _table(folder: PathLike, name: str) -> Table:
    columns = {key: Column(key, numeric=key not in _TEXT_COLUMNS) for key in _COLUMNS[name]}
    return read_table(Path(folder, f"{name}.csv"), columns, literal=True)


def _answer(instance: NamedInstance, manifest: dict[str, Any], tables: dict[str, Table]) -> Answer:
    needed = np.full(instance.point_count, np.nan)
    if "skipped" in tables:
        needed[_points(tables["skipped"], instance)] = tables["skipped"].amounts("least_range")
    kept = np.isnan(needed)
    number = np.where(kept, np.cumsum(kept) - 1, NONE)

    def kept_points(table: Table) -> Ints:
        point = number[_points(table, instance)]
        table.refuse(point == NONE, lambda row: f"{_name(table, row)} is also listed as skipped")
        return point

    assignment = np.full(np.count_nonzero(kept), NONE)
    assignment[kept_points(tables["points"])] = _center_rows(tables)
    if (assignment == NONE).any():
        name = instance.point_name(np.flatnonzero(kept)[assignment.argmin()])
        raise ValueError(f"{tables['points'].name}: point {name} has no row, and so no center")
    solution = Solution(
        centers_of(tables["centers"], instance),
        assignment,
        float(manifest["covering_range"]),
        kept_points(tables["witnesses"]) if "witnesses" in tables else None,
        manifest["k"],
        manifest["centers_at"],
        manifest["solver"],
        existing=centers_of(tables["existing"], instance) if "existing" in tables else None,
    )
    reached = instance if kept.all() else instance.only(kept) if kept.any() else None
    return Answer(instance, reached, solution, needed if "skipped" in tables else None)


def _points(table: Table, instance: NamedInstance) -> Ints:
    """The point that each row names."""
    names = table.filled("point")
    point = look_up(hashes(names), hashes(instance.point_names))
    table.refuse(point == NONE, lambda row: f"the instance has no {_name(table, row)}")
    repeated = np.bincount(point)[point] > 1
    table.refuse(repeated, lambda row: f"{_name(table, row)} is listed more than once")
    return point


def _name(table: Table, row: int) -> str:
    return f"point {quoted(table.frame['point'][row])}"


def _center_rows(tables: dict[str, Table]) -> Ints:
    """For each row of points, the row of its center, with existing ones after the new ones.

    Any of the tables may have been sorted.
    """
    centers, points = tables["centers"], tables["points"]
    labels, chosen = centers.filled("center"), points.filled("center")
    _refuse_repeats(centers, labels)
    if "existing" in tables:
        labels = pl.concat([labels, tables["existing"].filled("center")])
        _refuse_repeats(tables["existing"], labels)
    row = look_up(hashes(chosen), hashes(labels))
    points.refuse(row == NONE, lambda row: f"{centers.name} has no center {chosen[row]:.15g}")
    return row


def _refuse_repeats(table: Table, labels: pl.Series) -> None:
    """`labels` ends with those of `table`."""
    repeated, own = labels.is_duplicated().tail(len(table.frame)), table.frame["center"]
    table.refuse(repeated, lambda row: f"center {own[row]:.0f} is there twice")


def _check_facts(answer: Answer, manifest: dict[str, Any], file: Path) -> None:
    for key, value in ({"existing_count": None} | answer.facts()).items():
        if manifest.get(key) != value:
            raise ValueError(f"{file} says that {key} is {quoted(manifest.get(key))}, not {value}")


def _check_skipped(answer: Answer, table: Table) -> None:
    instance, solution = answer.instance, answer.solution
    points = _points(table, instance)
    reach = reach_at(instance, solution.covering_range)
    least = region_tops(instance, points, reach, solution.centers_at).least
    if solution.existing:
        least = np.minimum(least, least_beside_medians(instance, points, solution.existing))
    needed = least * instance.weights[points]
    table.refuse(
        least <= halfway(reach)[points],
        lambda row: f"{_name(table, row)} is skipped, but a range of {needed[row]} reaches it",
    )
    _check_stated(table, "least_range", needed, _rounding(instance)[points])


def _check_distances(reached: NamedInstance, solution: Solution, table: Table) -> None:
    points = _points(table, reached)
    distances = expected_distances(reached, solution)
    _check_stated(table, "expected_distance", distances[points], _rounding(reached)[points])


def _rounding(instance: NamedInstance) -> Floats:
    """What a center's offset may add to a distance once a spreadsheet keeps 15 digits of it."""
    return 1e-12 * instance.sites.span * instance.sites.mass * instance.weights


def _check_stated(table: Table, key: str, true: Floats, rounding: Floats) -> None:
    stated = table.numbers(key)
    table.refuse(
        abs(stated - true) > _STATED_PRECISION * true + rounding,
        lambda row: f"{key} of {_name(table, row)} is {true[row]}, not {stated[row]}",
    )


def _check_counts(centers: pl.DataFrame, table: Table) -> None:
    served, stated = centers["points"].to_numpy(), table.numbers("points")
    table.refuse(
        served != stated, lambda row: f"this center has {served[row]} points, not {stated[row]:.0f}"
    )
