"""The columns `varies` and `setting` of an experiment that was run in several parts.

A part labels only the axes on which it has several values. If one part has k = 2 and another
k = 4, neither says so, and their rows would be taken for seeds of one series.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

from experiments.merging.folders import SourceRow
from experiments.trials.axes import AXES, PARAMETER_PREFIX, Axis, AxisKey

_SHAPING_AXES = ("M", "n", "vertices")
"""These apply to families, and not to files."""


def with_common_settings(name: str, rows: Sequence[SourceRow]) -> list[SourceRow]:
    """Return the rows labelled as one run of the experiment `name` would have labelled them."""
    labels = {axis.name: _labels(rows, axis) for axis in AXES.values()}
    swept = [axis for axis in AXES if _are_several(labels[axis])]
    varies = _common_varies(name, rows, labels)
    relabelled = []
    for place, row in enumerate(rows):
        stored = row.columns["setting"] or ""
        pieces = [
            labels[axis.name][place] if axis.name in swept else axis.label_in(stored)
            for axis in AXES.values()
            if axis.name != varies
        ]
        of_axes = {axis.label_in(stored) for axis in AXES.values()}
        pieces += [piece for piece in stored.split(", ") if piece not in of_axes]
        columns = {"experiment": name, "varies": varies, "setting": ", ".join(filter(None, pieces))}
        relabelled.append(row._replace(columns=row.columns | columns))
    return relabelled


def _labels(rows: Sequence[SourceRow], axis: Axis) -> list[str | None]:
    """Return each row's label on this axis: empty for the default, and `None` if it has no use."""
    stored = [axis.label_in(row.columns["setting"] or "") for row in rows]
    labelled = {id(row.experiment) for row, label in zip(rows, stored, strict=True) if label}
    labels = [
        label or _missing_label(row, axis, is_default=id(row.experiment) in labelled)
        for row, label in zip(rows, stored, strict=True)
    ]
    # An exported instance may not say how it was made, but another row on it may.
    known = {row.question: label for row, label in zip(rows, labels, strict=True) if label}
    return [
        known.get(row.question) if row.is_exported and label is None else label
        for row, label in zip(rows, labels, strict=True)
    ]


def _missing_label(row: SourceRow, axis: Axis, *, is_default: bool) -> str | None:
    is_plain_file = row.columns["file"] is not None and not row.is_exported
    if is_plain_file and axis.name in _SHAPING_AXES:
        return None
    if is_default:
        return ""
    for key in axis.keys:
        if (value := _asked_value(row, axis, key)) is not None:
            return key.label.format(value)
    return None if row.is_exported else ""


def _asked_value(row: SourceRow, axis: Axis, key: AxisKey) -> float | None:
    if key.column is not None:
        return row.columns[key.column]
    values = row.experiment.get(key.name)
    if not values or row.is_exported:
        return None
    return values[0] if len(values) == 1 else row.columns[axis.column]


def _common_varies(
    name: str, rows: Sequence[SourceRow], labels: Mapping[str, Sequence[Hashable]]
) -> str:
    """Return what the parts vary. If none varies anything, it is the first axis they differ on."""
    stepping = _parts_with_several(rows, [row.step for row in rows])
    varied = sorted({row.columns["varies"] for row in rows if id(row.experiment) in stepping})
    if len(varied) > 1:
        raise ValueError(
            f"the experiment {name} varies {varied[0]} in one folder and {varied[1]} in another. "
            "Give them the same varies, or different names, and repeat their runs: no trial is lost"
        )
    differing = [
        axis
        for axis, values in {**labels, **_numeric_parameters(rows)}.items()
        if _are_several(values) and not _parts_with_several(rows, values)
    ]
    stated = rows[0].columns["varies"]
    if varied:
        return varied[0]
    return differing[0] if differing and stated not in differing else stated


def _are_several(values: Iterable[Hashable]) -> bool:
    return len(set(values) - {None}) > 1


def _parts_with_several(rows: Sequence[SourceRow], values: Sequence[Hashable]) -> set[int]:
    """Return the `id` of each folder's experiment within which the rows' values differ."""
    by_part = defaultdict(list)
    for row, value in zip(rows, values, strict=True):
        by_part[id(row.experiment)].append(value)
    return {part for part, own in by_part.items() if _are_several(own)}


def _numeric_parameters(rows: Sequence[SourceRow]) -> dict[str, list[Hashable]]:
    """Return each row's value of each parameter whose values are numbers."""
    columns = {name for row in rows for name in row.columns if name.startswith(PARAMETER_PREFIX)}
    found = {}
    for column in sorted(columns):
        values = [row.columns.get(column) for row in rows]
        if all(value is None or type(value) in (int, float) for value in values):
            found[column.removeprefix(PARAMETER_PREFIX)] = values
    return found
