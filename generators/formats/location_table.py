"""Uncertain points from a table of locations."""

from contextlib import suppress

import numpy as np
import polars as pl

from algorithms.kernels.array_types import NONE, Floats, Ints
from generators.formats.edge_table import EDGE_COLUMNS
from generators.formats.named_instance import NamedTree, Points
from generators.formats.read_options import ReadOptions
from generators.formats.text.headers import Column
from generators.formats.text.name_lookup import (
    distinct_names,
    hashes,
    look_up,
    number_names,
    repeated_labels,
    spelled_alike,
    two_spellings,
)
from generators.formats.text.read_table import Table
from generators.formats.text.units import is_same_unit, unit_of
from generators.formats.unused_columns import point_out_unused_columns
from generators.formats.vertex_spellings import respelled
from generators.output.wording import counted, quoted, warn

_OFFSET_ROUNDING = 1e-12
"""The share of its edge by which an offset may overshoot: a spreadsheet keeps 15 digits."""
_SUM_ROUNDING = 1e-6


def location_columns(options: ReadOptions) -> dict[str, Column]:
    """The ends of an edge may be called what they are called in the edge table."""
    named = options.columns
    u, v = ([*EDGE_COLUMNS[end].synonyms, *filter(None, [named.get(end)])] for end in "uv")
    number = Column("", numeric=True, required=False, missing=True)
    probability = number._replace(header="probability", synonyms=("prob",), percentages=True)
    return {
        "point": Column("point", shared=True).called(named.get("point")),
        "u": Column("u", synonyms=(*u, "vertex", "node")).called(named.get("location_u")),
        "v": Column("v", required=False, synonyms=tuple(v)).called(named.get("location_v")),
        "offset": number._replace(header="offset").called(named.get("offset")),
        "probability": probability.called(named.get("probability")),
        "weight": number._replace(header="weight").called(named.get("weight")),
    }


def location_roles(keys: list[str]) -> list[str]:
    """What the option `columns` calls these columns."""
    return [f"location_{key}" if key in ("u", "v") else key for key in keys]


def points_of(table: Table, tree: NamedTree, options: ReadOptions) -> Points:
    if "offset" in table.frame:
        unit = unit_of(table, "offset")
        if unit and tree.unit and not is_same_unit(unit, tree.unit):
            units = f"offsets are in {quoted(unit)}, but lengths are in {quoted(tree.unit)}"
            raise ValueError(f"{table.name}: {units}; use one unit for both")
    elif "weight" in table.frame:
        unit_of(table, "weight")
    point, names = _numbered_points(table)
    edge, offset = spots_of(table, tree)
    probability = _probabilities(table, point, names, options.normalize)
    weights = _weights(table, point, names, was_asked_for="weight" in options.columns)
    point_out_unused_columns(table, point)
    return Points(point, edge, offset, probability, weights, names)


def spots_of(table: Table, tree: NamedTree) -> tuple[Ints, Floats]:
    """The edge and offset that each row's `u`, `v` and `offset` stand for."""
    # Names are text. Only a table that makes no sense as it stands is read more freely.
    with suppress(ValueError):
        return _spots(table, tree)
    return _spots(respelled(table, tree), tree)


def _spots(table: Table, tree: NamedTree) -> tuple[Ints, Floats]:
    u = table.filled("u")
    on_edge = (table.frame["v"] != u).fill_null(False) if "v" in table.frame else u.is_null()
    if len(u) and on_edge.all():
        return _spots_on_edges(table, tree)
    edge, offset, inside = np.empty(len(u), np.int32), np.empty(len(u)), on_edge.to_numpy()
    edge[~inside], offset[~inside] = _spots_at_vertices(table.only(~inside), tree)
    if inside.any():
        edge[inside], offset[inside] = _spots_on_edges(table.only(inside), tree)
    return edge, offset


def _numbered_points(table: Table) -> tuple[Ints, pl.Series]:
    labels = table.filled("point")
    point, names = number_names(labels)
    if len(names) == len(labels) or table.headers["point"] != table.headers["u"]:
        return point, names
    if "probability" in table.frame:  # which says that the rows are one point's locations
        return point, names
    # Two loads on one bus are two points, not two places where one point may be.
    repeated = repeated_labels(labels)
    warn(
        f"{table.name}: {len(repeated):,} rows share their {table.headers['u']} with another, "
        f"such as {quoted(repeated[0])}; each is its own point, with '#' and its number added"
    )
    return np.arange(len(labels)), distinct_names(labels, "point")


def _spots_at_vertices(table: Table, tree: NamedTree) -> tuple[Ints, Floats]:
    if "offset" in table.frame:
        stray = table.numbers("offset", default=0) != 0
        table.refuse(stray, lambda _: "an offset needs v, the other end of its edge")
    return tree.spots_at(_vertices(table, "u", tree))


def _spots_on_edges(table: Table, tree: NamedTree) -> tuple[Ints, Floats]:
    if "offset" not in table.frame:
        raise ValueError(f"{table.place(0)}: a location with a v needs an offset column")
    u, v = table.frame["u"], table.frame["v"]
    edge, forward = tree.edges_between(u, v)
    if (edge == NONE).any():
        for end in "uv":
            _vertices(table, end, tree)
        table.refuse(
            edge == NONE,
            lambda row: f"{tree.source} has no edge from {quoted(u[row])} to {quoted(v[row])}",
        )
    offset, length = table.amounts("offset"), tree.lengths.take(edge)
    if (offset > length).any():
        table.refuse(
            offset > length * (1 + _OFFSET_ROUNDING),
            lambda row: (
                f"offset {offset[row]} is off its edge: from {quoted(u[row])} to "
                f"{quoted(v[row])} is only {length[row]}"
            ),
        )
        offset = np.minimum(offset, length)
    return edge, offset if forward.all() else np.where(forward, offset, length - offset)


def _vertices(table: Table, key: str, tree: NamedTree) -> Ints:
    names = table.frame[key]
    vertex = look_up(hashes(names), hashes(tree.names))

    def unknown(row: int) -> str:
        spelled = spelled_alike(names)
        alike = tree.names.filter(tree.names.str.starts_with(f"{names[row]}#"))
        hint = f"; that label repeats, so use a name like {quoted(alike[0])}" if len(alike) else ""
        if len(twins := tree.names.filter(spelled_alike(tree.names) == spelled[row])):
            hint = f", but it has {quoted(twins[0])}"
        return f"{tree.source} has no vertex {quoted(names[row])}{hint}"

    table.refuse(vertex == NONE, unknown)
    return vertex


def _probabilities(table: Table, point: Ints, names: pl.Series, normalize: bool) -> Floats:
    if "probability" not in table.frame:
        return 1 / np.bincount(point)[point]
    probability = table.amounts("probability")
    sums = np.bincount(point, probability)
    if normalize:
        table.refuse(
            ~((sums > 0) & np.isfinite(sums))[point],
            lambda row: (
                f"the probabilities of {quoted(names[int(point[row])])} sum to "
                f"{sums[point[row]]}, so they cannot be scaled to one"
            ),
        )
        return probability / sums[point]
    if len(odd := np.flatnonzero(abs(sums - 1) > _SUM_ROUNDING)):
        twins = two_spellings(names.gather(odd))
        cause = (
            f"The likely cause is that {twins} are one point in two spellings. " if twins else ""
        )
        warn(
            f"{table.name}: the probabilities of {counted(len(odd), 'point')} do not sum to one "
            f"({quoted(names[int(odd[0])])} has {sums[odd[0]]:.7g}). "
            f"{cause}They are used as given; --normalize scales them"
        )
    return probability


def _weights(table: Table, point: Ints, names: pl.Series, was_asked_for: bool) -> Floats:
    """A point's weight may stand on any of its rows, and must be the same on all that have it."""
    weights = np.ones(len(names))
    if "weight" in table.frame:
        if table.frame["weight"].has_nulls():
            stated = table.frame["weight"].is_not_null().to_numpy()
            if was_asked_for and len(bare := np.setdiff1d(point, point[stated])):
                warn(
                    f"{table.name}: {table.headers['weight']} is empty for "
                    f"{counted(len(bare), 'point')}, such as {quoted(names[int(bare[0])])}, "
                    "so the weight is 1"
                )
            table, point = table.only(stated), point[stated]
        weight = table.amounts("weight")
        weights[point[::-1]] = weight[::-1]
        table.refuse(
            weights.take(point) != weight,
            lambda row: (
                f"point {quoted(names[int(point[row])])} has weight {weight[row]} here, "
                f"and {weights[point[row]]} on another row"
            ),
        )
    return weights
