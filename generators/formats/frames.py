"""Instances from polars frames and networkx graphs, and solutions as frames."""

import math
import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from algorithms import Instance, Solution
from algorithms.certificate.verification import expected_distances
from generators.formats.edge_attributes import USUAL_LENGTHS, rival_length
from generators.formats.edge_table import edge_columns, tree_of
from generators.formats.instance_folder import named_ends
from generators.formats.location_table import location_columns, location_roles, points_of
from generators.formats.named_instance import NamedInstance, NamedTree, point_names
from generators.formats.read_options import ReadOptions
from generators.formats.text.headers import Column
from generators.formats.text.read_table import Table, table_of, tidy_names
from generators.output.wording import quoted, warn


class SolutionFrames(NamedTuple):
    centers: pl.DataFrame
    """`center`, `u`, `v`, `offset` from `u`, and how many `points` it serves."""
    points: pl.DataFrame
    """`point`, its `center`, and its weighted `expected_distance` to that center."""
    witnesses: pl.DataFrame | None
    """`point`, for each witness; `None` if the solver gives no proof."""


def instance_from_frames(
    edges: pl.DataFrame,
    locations: pl.DataFrame | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    normalize: bool = False,
) -> NamedInstance:
    """An instance from an edge table and a location table, as `read_instance` takes them."""
    options = ReadOptions.of({"columns": columns or {}, "normalize": normalize})
    return _located(tree_of(_table(edges, "edges", edge_columns(options))), locations, options)


def instance_from_networkx(
    graph: Any,
    locations: pl.DataFrame | None = None,
    *,
    length: str | None = None,
    columns: Mapping[str, str] | None = None,
    normalize: bool = False,
) -> NamedInstance:
    """An instance on a networkx tree, whose vertices are named `str(node)`, in the graph's order.

    `length` is the edge attribute to use: by default "length", or else "weight".
    """
    options = ReadOptions.of({"columns": columns or {}, "normalize": normalize})
    if not (hasattr(graph, "nodes") and hasattr(graph, "edges")):
        raise ValueError(f"expected a networkx graph, not {type(graph).__name__}")
    return _located(_graph_tree(graph, length), locations, options)


def solution_frames(instance: Instance, solution: Solution) -> SolutionFrames:
    """A solution as three frames, in the instance's names. Centers are numbered from 0.

    `centers` has the new centers only. In `points`, any existing ones are numbered after them.
    """
    distances = expected_distances(instance, solution)  # also checks that the two belong together
    names = point_names(instance)
    return SolutionFrames(
        center_frame(instance, solution).head(len(solution.centers)),
        pl.DataFrame({"point": names}).with_columns(
            center=pl.Series(solution.assignment, dtype=pl.Int64), expected_distance=distances
        ),
        None if solution.witnesses is None else names.gather(solution.witnesses).to_frame("point"),
    )


def center_frame(instance: Instance, solution: Solution) -> pl.DataFrame:
    """The new centers, and then the existing ones."""
    centers = solution.all_centers
    return named_ends(instance, instance.edges[centers.edge]).select(
        pl.int_range(pl.len()).alias("center"),
        "u",
        "v",
        offset=pl.Series(centers.offset, dtype=pl.Float64),
        points=np.bincount(solution.assignment, minlength=len(centers)),
    )


def _table(frame: pl.DataFrame, name: str, columns: dict[str, Column]) -> Table:
    def advice(keys: list[str]) -> str:
        roles = location_roles(keys) if name == "locations" else keys
        return f". Name columns with columns={dict.fromkeys(roles, 'HEADER')}"

    if not isinstance(frame, pl.DataFrame):
        kind = f"{type(frame).__module__.partition('.')[0]}.{type(frame).__name__}"
        raise ValueError(f"{name} must be a polars.DataFrame, not {kind}")
    return table_of(frame, name, columns, advice=advice)


def _located(
    tree: NamedTree, locations: pl.DataFrame | None, options: ReadOptions
) -> NamedInstance:
    if locations is None:
        return tree.with_points(tree.tip_points())
    table = _table(locations, "locations", location_columns(options))
    return tree.with_points(points_of(table, tree, options))


def _graph_tree(graph: Any, length: str | None) -> NamedTree:
    number = {node: index for index, node in enumerate(graph.nodes)}
    if not number:
        raise ValueError("the graph has no nodes")
    names = tidy_names(pl.Series([str(node) for node in number]))
    if (unusable := names.is_null() | names.is_duplicated()).any():
        node = list(number)[unusable.arg_true()[0]]
        raise ValueError(f"the graph: node {quoted(node)} is blank or like another, as text")
    edges = list(graph.edges(data=True))
    if len(number) == 1 and not edges:
        return NamedTree.lone("the graph", names[0])
    ends = np.array([(number[u], number[v]) for u, v, _ in edges], np.int64).reshape(-1, 2)
    tree = NamedTree("the graph", ends, _lengths(edges, length), names, np.arange(len(names)))
    if len(names) != len(edges) + 1 or len(np.unique(ends)) < len(names):
        raise ValueError(tree.why_not_a_tree())
    return tree


def _lengths(edges: list[tuple[Any, Any, dict]], attribute: str | None) -> np.ndarray:
    attribute = attribute or _usual_length(edges)
    if attribute is None:
        return np.ones(len(edges))
    for u, v, attributes in edges:
        value = attributes.get(attribute)
        if not (isinstance(value, numbers.Real) and 0 <= float(value) < math.inf):
            raise ValueError(
                f"the graph: {quoted(attribute)} of the edge from {quoted(u)} to {quoted(v)} is "
                f"{quoted(value)}, and must be a finite number, not negative"
            )
    return np.array([attributes[attribute] for _, _, attributes in edges], np.float64)


def _usual_length(edges: list[tuple[Any, Any, dict]]) -> str | None:
    present = list(dict.fromkeys(str(key) for _, _, attributes in edges for key in attributes))
    usual = next((key for key in USUAL_LENGTHS if key in present), None)
    rival = rival_length(present)
    unused = f"; to use {quoted(rival)}, pass length={quoted(rival)}" if rival else ""
    if usual is None and edges:
        warn(f"the graph's edges have no 'length' or 'weight', so each was taken as 1{unused}")
    elif rival:
        warn(f"the graph's lengths are the attribute {quoted(usual)}{unused}")
    return usual
