"""Section 4.1: the connector-bounded centroid decomposition Υ, in O(M log M).

A node's piece T(μ) is a connected set of edges, each closed at its lower end and open at its
upper end. It meets the rest of the tree only at its connectors: its highest vertex, `top`, and
perhaps one other, `bottom`. A node has two to four children, each with at most two thirds of its
edges, and a leaf is one edge.
"""

from typing import NamedTuple

import numpy as np

from algorithms.kernels.array_types import NONE, Ints, Record, Records, record_type, wide
from algorithms.kernels.compilation import inline_kernel, lean_kernel
from algorithms.paper.ancestor_table import Tree, common_ancestor, is_ancestor
from algorithms.work import Work

NODE = record_type(
    ints="top bottom level first_child stop_child first_edge stop_edge first_location stop_location"
)
"""Children, edges and locations are ranges. A child hangs from no sibling that precedes it."""

_EDGE = record_type(ints="vertex branch")
"""An edge, and how many edges of its piece are in the branch that starts with it."""
_MOST_PENDING = 256
"""More than three siblings for each level of the tallest Υ that 32-bit numbers allow."""


class Decomposition(NamedTuple):
    nodes: Records
    """Each `NODE`, parents before children. The root is node 0."""
    rank: Ints
    """Each edge's place in the order that makes every piece a range."""
    locations: Records
    """In the same order."""


def decompose(tree: Tree, locations: Records, work: Work) -> Decomposition:
    """Decompose a tree of at least two edges, whose `locations` are in the order of vertices."""
    vertex = np.arange(1, len(tree.parent), dtype=np.int32)
    edges = np.empty(len(vertex), _EDGE)
    edges["vertex"], edges["branch"] = vertex, tree.stop[1:] - vertex
    nodes = np.zeros(2 * len(edges), NODE)
    pending = np.zeros(_MOST_PENDING, np.int64)
    count, steps = _split_all(tree, nodes, edges, np.empty_like(edges), pending)
    nodes, order = nodes[:count], edges["vertex"]

    rank = np.zeros(len(tree.parent), np.int32)
    rank[order] = vertex - 1
    held = np.bincount(locations["vertex"], minlength=len(rank))
    start = np.concatenate([[0], np.cumsum(held[order])])
    nodes["first_location"] = start[nodes["first_edge"]]
    nodes["stop_location"] = start[nodes["stop_edge"]]
    shift = (np.cumsum(held) - held)[order] - start[:-1]
    ranked = locations.take(np.arange(len(locations)) + np.repeat(shift, held[order]))

    work.count("decomposition", steps + len(edges) + len(nodes) + len(ranked))
    work.add_size("decomposition_nodes", count)
    work.add_size("decomposition_height", nodes["level"].max())
    return Decomposition(nodes, rank, ranked)


@inline_kernel
def is_leaf(piece: Record) -> bool:
    return piece.first_child == piece.stop_child


@inline_kernel
def child_holding(nodes: Records, node: int, rank: int) -> int:
    """The child of `node` that holds the edge of this rank."""
    child = nodes[node].first_child
    while nodes[child].first_edge > rank:
        child += 1
    return child


@inline_kernel
def beyond_bottom(tree: Tree, piece: Record, vertex: int) -> bool:
    """Whether the way from the piece to a vertex outside it leads through its bottom connector."""
    return piece.bottom != NONE and is_ancestor(tree, piece.bottom, vertex)


@inline_kernel
def to_connectors(tree: Tree, piece: Record, vertex: int, depth: float) -> tuple[float, float]:
    """The distances from a position in the piece to its top and to its bottom, in O(1).

    In the terms of Lemma 9 they are a + b and a + d(y1, y2) − b. A piece that has only a top
    gives that distance twice.
    """
    to_top = depth - tree.depth[piece.top]
    if piece.bottom == NONE:
        return to_top, to_top
    fork = min(depth, tree.depth[common_ancestor(tree, vertex, piece.bottom)])
    return to_top, (depth - fork) + (tree.depth[piece.bottom] - fork)


@lean_kernel
def _split_all(
    tree: Tree, nodes: Records, edges: Records, spare: Records, pending: Ints
) -> tuple[int, int]:
    """Split depth first, keeping each piece's `edges` in pre-order. Returns nodes and steps."""
    nodes[0].bottom, nodes[0].stop_edge = NONE, len(edges)
    count, waiting, steps = 1, 1, 0
    while waiting:
        waiting -= 1
        piece = nodes[pending[waiting]]
        piece.first_child = piece.stop_child = count
        if piece.stop_edge - piece.first_edge == 1:
            piece.bottom = edges[piece.first_edge].vertex
            continue
        steps += _split(tree, nodes, piece, edges[piece.first_edge : piece.stop_edge], spare)
        count = piece.stop_child
        for child in range(piece.first_child, piece.stop_child):
            pending[waiting] = child
            waiting += 1
    return count, steps


@inline_kernel
def _split(tree: Tree, nodes: Records, piece: Record, edges: Records, spare: Records) -> int:
    """Cut a part off below the centroid; if the rest has three connectors, cut it at their fork."""
    top, bottom = piece.top, piece.bottom
    centroid, first, stop, steps = _centroid(edges, top)
    if edges[first].vertex <= bottom <= edges[stop - 1].vertex:
        _add_child(nodes, piece, centroid, bottom, stop - first)
        bottom = NONE
    else:
        _add_child(nodes, piece, centroid, NONE, stop - first)
    steps += _move_to_end(edges, first, stop, spare)
    rest = len(edges) - (stop - first)

    fork = centroid if bottom == NONE else common_ancestor(tree, centroid, bottom)
    for connector in (wide(centroid), wide(NONE if fork == top else bottom)):
        if connector != NONE and connector != fork:
            first, stop, search = _branch_towards(tree, edges, fork, connector)
            _add_child(nodes, piece, fork, connector, stop - first)
            steps += search + _move_to_end(edges[:rest], first, stop, spare)
            rest -= stop - first
    _add_child(nodes, piece, top, bottom if fork == top else fork, rest)
    return steps


@lean_kernel
def _centroid(edges: Records, top: int) -> tuple[int, int, int, int]:
    """The centroid, the range of edges below it that best halves the piece, and the steps.

    No branch at the centroid has much over half the edges. So one branch, or else the first few,
    have between one third and two thirds.
    """
    count, steps = len(edges), 0
    centroid, first_below, stop_below, place = top, 0, count, 0
    while place < stop_below:
        steps += 1
        if 2 * edges[place].branch > count + 1:
            centroid, stop_below = edges[place].vertex, place + edges[place].branch
            first_below = place = place + 1
        else:
            place += edges[place].branch
    first, stop, place = 0, 0, first_below
    while place < stop_below:
        steps += 1
        after = place + edges[place].branch
        for start in (place, first_below):
            if abs(2 * (after - start) - count) < abs(2 * (stop - first) - count):
                first, stop = start, after
        place = after
    return centroid, first, stop, steps


@inline_kernel
def _branch_towards(tree: Tree, edges: Records, fork: int, vertex: int) -> tuple[int, int, int]:
    """The range of the branch that leads from `fork` down to `vertex`, and the steps."""
    place, steps = 0, 1
    while True:
        edge = edges[place]
        if not is_ancestor(tree, edge.vertex, vertex):
            place += edge.branch
        elif edge.vertex <= fork:
            place += 1
        else:
            return place, place + edge.branch, steps
        steps += 1


@lean_kernel
def _move_to_end(edges: Records, first: int, stop: int, spare: Records) -> int:
    """Take a range of whole branches out of the piece, and put it after what remains."""
    moved = wide(stop - first)
    rest = len(edges) - moved
    for place in range(first):
        edges[place].branch -= moved * (place + edges[place].branch > first)
    if stop == len(edges):
        return wide(first)
    for place in range(moved):
        spare[place] = edges[first + place]
    for place in range(first, rest):
        edges[place] = edges[place + moved]
    for place in range(moved):
        edges[rest + place] = spare[place]
    return len(edges)


@inline_kernel
def _add_child(nodes: Records, piece: Record, top: int, bottom: int, size: int) -> None:
    """The next child takes the last `size` edges that no earlier child has taken."""
    child = nodes[piece.stop_child]
    child.top, child.bottom, child.level = top, bottom, piece.level + 1
    child.stop_edge = piece.stop_edge if is_leaf(piece) else nodes[piece.stop_child - 1].first_edge
    child.first_edge = child.stop_edge - size
    piece.stop_child += 1
