"""Section 5.1, Lemma 12: the information lists that A1 and A3 share, in O(M log M).

L'(μ) lists the points that have a location in the piece T(μ). L(μ) lists those that have none
there but have one in the parent's piece. Such a point reaches the piece only through its
connectors, so for every x in the piece

    Ed(x) = mass · ((1 − share) · d(x, top) + share · d(x, bottom) + cost),

where `share` is the part of its probability that lies beyond the bottom, and `cost` is the mean
distance from a location to its connector. Weights are left to the tolerance rule. A leaf's own
locations are at its bottom, so its L(μ) takes in their points too, and its L'(μ) is empty.
"""

from typing import NamedTuple

import numpy as np

from algorithms.kernels.array_types import NONE, Floats, Ints, Record, Records, record_type, wide
from algorithms.kernels.compilation import inline_kernel, lean_kernel
from algorithms.paper.ancestor_table import Tree, path_length
from algorithms.paper.decomposition import Decomposition, beyond_bottom, is_leaf
from algorithms.work import Work

_OUTSIDE = record_type(floats="above below cost", ints="point inside")
"""A point's locations outside a piece: F at the top, F at the bottom, and the sum of both D."""


class InformationLists(NamedTuple):
    start: Ints
    """L(μ) is the entries `start[μ]` to `start[μ + 1]`, in the order of their points."""
    point: Ints
    share: Floats
    cost: Floats
    link_start: Ints
    links: Ints
    """Where the point at place p of the parent's L' went: `links[link_start[μ] + p]` is its place
    in L'(μ), or the complement (~) of its place in L(μ). This is the fractional cascading."""


def build_lists(
    tree: Tree, decomposition: Decomposition, point_count: int, work: Work
) -> InformationLists:
    nodes, locations = decomposition.nodes, decomposition.locations
    inner, offered = np.zeros(len(nodes), np.int32), np.zeros(len(nodes), np.int32)
    previous, last = np.empty(len(locations), np.int32), np.full(point_count, NONE, np.int32)
    steps = _link_repeats(locations, last, previous) + _measure(nodes, previous, inner, offered)
    offered[0] = inner[0]
    start = np.concatenate([[0], np.cumsum(offered - inner, dtype=np.int64)])
    link_start = np.concatenate([[0], np.cumsum(offered, dtype=np.int64)])
    size = start[-1]
    point, links = np.empty(size, np.int32), np.empty(link_start[-1], np.int32)
    lists = InformationLists(start, point, np.empty(size), np.empty(size), link_start, links)

    primed = np.zeros((2, len(locations)), _OUTSIDE)
    primed["point"][0, :point_count] = np.arange(point_count)
    sums = np.zeros(point_count, _OUTSIDE)
    work.count("a3_build", steps + _fill(tree, decomposition, inner, primed, sums, lists))
    return lists


@lean_kernel
def _link_repeats(locations: Records, last: Ints, previous: Ints) -> int:
    """For each location, the `previous` one of the same point."""
    for index in range(len(locations)):
        previous[index] = last[locations[index].point]
        last[locations[index].point] = index
    return len(locations)


@lean_kernel
def _measure(nodes: Records, previous: Ints, inner: Ints, offered: Ints) -> int:
    """The length of each node's L' (`inner`), and of its parent's (`offered`)."""
    steps = len(nodes)
    for node in range(len(nodes)):
        piece = nodes[node]
        if not is_leaf(piece):
            first, points = piece.first_location, 0
            for earlier in previous[first : piece.stop_location]:
                points += earlier < first
            steps += wide(piece.stop_location - first)
            inner[node] = points
            for child in range(piece.first_child, piece.stop_child):
                offered[child] = points
    return steps


@lean_kernel
def _fill(
    tree: Tree,
    decomposition: Decomposition,
    inner: Ints,
    primed: Records,
    sums: Records,
    lists: InformationLists,
) -> int:
    """Derive each child's lists from its parent's L', in O(|T(μ)|) for each parent.

    L'(μ) is needed only until the children have theirs. It is no longer than the piece's range of
    locations, so it lies at that range in `primed`, in the row that its level's parity names.
    """
    nodes, steps = decomposition.nodes, 0
    for node in range(len(nodes)):
        piece = nodes[node]
        offered = primed[piece.level % 2, piece.first_location :][: inner[node]]
        for child in range(piece.first_child, piece.stop_child):
            part = nodes[child]
            steps += _inherit(tree, piece, part, offered, sums)
            steps += _add_locations(tree, decomposition.locations, piece, part, sums)
            kept = primed[part.level % 2, part.first_location :]
            length = tree.depth[max(part.bottom, part.top)] - tree.depth[part.top]
            steps += _divide(offered, sums, child, length, kept, lists)
    return steps


@inline_kernel
def _inherit(tree: Tree, piece: Record, part: Record, offered: Records, sums: Records) -> int:
    """Start `sums` with what lies outside the parent's piece, carried to the part's connectors."""
    from_top, from_bottom, stays_below = tree.depth[part.top] - tree.depth[piece.top], 0.0, False
    if piece.bottom != NONE:
        stays_below = beyond_bottom(tree, part, piece.bottom)
        from_bottom = path_length(tree, piece.bottom, part.bottom if stays_below else part.top)
    for outside in offered:
        total = sums[outside.point]
        total.above = outside.above if stays_below else outside.above + outside.below
        total.below = outside.below if stays_below else 0.0
        total.cost = outside.cost + outside.above * from_top + outside.below * from_bottom
        total.inside = False
    return len(offered)


@inline_kernel
def _add_locations(
    tree: Tree, locations: Records, piece: Record, part: Record, sums: Records
) -> int:
    """Add the locations in the part's siblings, and mark the points that have one in the part."""
    for index in range(piece.first_location, piece.stop_location):
        location = locations[index]
        total, vertex, probability = sums[location.point], location.vertex, location.probability
        if part.first_location <= index < part.stop_location and not is_leaf(part):
            total.inside = True
        elif beyond_bottom(tree, part, vertex):
            total.below += probability
            total.cost += probability * (tree.depth[vertex] - tree.depth[part.bottom])
        else:
            total.above += probability
            total.cost += probability * path_length(tree, vertex, part.top)
    return wide(piece.stop_location - piece.first_location)


@inline_kernel
def _divide(
    offered: Records,
    sums: Records,
    node: int,
    length: float,
    kept: Records,
    lists: InformationLists,
) -> int:
    """Send each point of the parent's L' to this node's L' (`kept`) or to its L.

    `length` is the distance between the node's connectors.
    """
    first_link, first_entry = lists.link_start[node], lists.start[node]
    inner = outer = 0
    for place in range(len(offered)):
        point = offered[place].point
        total = sums[point]
        if total.inside:
            kept[inner] = total
            kept[inner].point = point
            lists.links[first_link + place] = inner
            inner += 1
        else:
            entry, mass = first_entry + outer, total.above + total.below
            lists.point[entry] = point
            share = lists.share[entry] = total.below / mass if mass else 0.0
            lists.cost[entry] = total.cost / mass if mass else 0.0
            if share > 0.5:  # 1 − share loses a tiny probability above, which the cost makes up.
                lists.cost[entry] += (total.above / mass - (1 - share)) * length
            lists.links[first_link + place] = ~outer
            outer += 1
    return len(offered)
