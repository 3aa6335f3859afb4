"""Each point's skeleton: its locations and their common ancestors, as a tree of under 2m nodes.

The expected distance is linear along each skeleton edge, and grows at the rate of the point's
whole mass off the skeleton. None of this depends on the range. O(M log M + M log |T|) time.
"""

from typing import NamedTuple

import numpy as np

from algorithms.kernels.array_types import NONE, Floats, Ints, Records, record_type, wide
from algorithms.kernels.compilation import inline_kernel, lean_kernel
from algorithms.kernels.prefetch import AHEAD, prefetch
from algorithms.kernels.sorting import (
    Keyed,
    bucketed,
    room_for,
    sort_range,
)
from algorithms.trees.ancestors import common_ancestor
from algorithms.trees.rooting import RootedTree
from algorithms.trees.sites import Sites

NODE = record_type(floats="depth distance below", ints="vertex parent")
"""A position, the expected `distance` here, the mass at or `below` here, and the next node up.

A node also stands for the edge above it. The edge above a skeleton's root runs to the tree's root.
"""

_UNKNOWN = -1.0


class Skeletons(NamedTuple):
    """Skeleton `s` belongs to `point[s]` and has the nodes `start[s]` to `start[s + 1]`.

    They are stored roughly in pre-order, so that a pass over them moves steadily over the tree.
    """

    point: Ints
    start: Ints
    median: Ints
    """The highest node at which the expected distance is least."""
    mass: Floats
    nodes: Records


def build_skeletons(tree: RootedTree, sites: Sites) -> tuple[Skeletons, Floats, int]:
    """The skeletons, each point's least expected distance, and the operations spent."""
    count = len(sites.mass)
    coarseness = max(len(tree.parent) // count, 1).bit_length()
    point, _, operations = bucketed(
        sites.vertex[sites.start[:-1]] >> coarseness, (len(tree.parent) >> coarseness) + 1
    )
    skeletons = Skeletons(
        point,
        np.zeros(count + 1, np.int32),
        np.empty(count, np.int32),
        sites.mass[point],
        np.empty(2 * len(sites.vertex) - count, NODE),
    )
    least = np.empty(count)
    most = 2 * np.diff(sites.start).max()
    operations += _build_all(tree, sites, skeletons, least, room_for(most), room_for(most))
    by_point = np.empty(count)
    by_point[point] = least
    return skeletons, by_point, operations


@lean_kernel
def _build_all(
    tree: RootedTree, sites: Sites, skeletons: Skeletons, least: Floats, own: Keyed, spare: Keyed
) -> int:
    nodes, steps = skeletons.nodes, 0
    for skeleton, point in enumerate(skeletons.point):
        _look_ahead(tree, sites, skeletons.point, skeleton)
        count = wide(sites.start[point + 1] - sites.start[point])
        steps += _sort_in_pre_order(sites, sites.start[point], count, own, spare)
        first = skeletons.start[skeleton]
        size, linking = _link(tree, sites, own.item[:count], nodes, first, spare.item)
        median = _measure(nodes, spare.item[:size], skeletons.mass[skeleton])
        skeletons.start[skeleton + 1], skeletons.median[skeleton] = first + size, median
        least[skeleton] = nodes[median].distance
        steps += linking + 3 * size
    return steps


@inline_kernel
def _sort_in_pre_order(sites: Sites, first: int, count: int, own: Keyed, spare: Keyed) -> int:
    """Put these sites in `own`, by vertex and, on each edge, by depth."""
    for place in range(count):
        own.key[place], own.item[place] = sites.vertex[first + place], first + place
    steps, run = count + sort_range(own, 0, count, spare), 0
    for stop in range(1, count + 1):
        if stop == count or own.key[stop] != own.key[run]:
            for place in range(run, stop):
                own.key[place] = sites.depth[own.item[place]]
            steps += sort_range(own, run, stop, spare)
            run = stop
    return steps


@inline_kernel
def _look_ahead(tree: RootedTree, sites: Sites, points: Ints, place: int) -> None:
    last = len(points) - 1
    prefetch(sites.start, points[min(place + AHEAD, last)])
    first = sites.start[points[min(place + AHEAD // 2, last)]]
    for site in (wide(first), first + 3):
        prefetch(sites.vertex, site)
        prefetch(sites.depth, site)
        prefetch(sites.probability, site)
    soon = points[min(place + AHEAD // 4, last)]
    for site in range(sites.start[soon], sites.start[soon + 1]):
        prefetch(tree.head, sites.vertex[site])
        prefetch(tree.parent, sites.vertex[site])


@inline_kernel
def _link(
    tree: RootedTree, sites: Sites, own: Ints, nodes: Records, first: int, upward: Ints
) -> tuple[int, int]:
    """Join the sites `own`, in pre-order, into nodes from `first` on. Returns (nodes, steps).

    The chain of parents from the `latest` node is the skeleton's rightmost path. A node that
    leaves it is complete, and joins `upward`, which so lists children before parents.
    """
    latest, free, done, steps = NONE, first, 0, 0
    for site in own:
        vertex, depth = sites.vertex[site], sites.depth[site]
        if latest != NONE:
            fork, climbed = common_ancestor(tree, nodes[latest].vertex, vertex)
            steps += climbed
            while nodes[latest].vertex > fork:
                parent = nodes[latest].parent
                if parent == NONE or _is_above(nodes, parent, fork, tree.depth[fork]):
                    _set(nodes, free, fork, tree.depth[fork], parent)
                    nodes[latest].parent = parent = free
                    free += 1
                upward[done] = latest
                done += 1
                latest = parent
        if latest == NONE or _is_above(nodes, latest, vertex, depth):
            _set(nodes, free, vertex, depth, latest)
            latest = free
            free += 1
        nodes[latest].below += sites.probability[site]
    while latest != NONE:
        upward[done] = latest
        done += 1
        latest = nodes[latest].parent
    return done, steps + done


@inline_kernel
def _is_above(nodes: Records, node: int, vertex: int, depth: float) -> bool:
    """Whether a node comes before a position that shares a path to the root with it."""
    return nodes[node].vertex < vertex or nodes[node].depth < depth


@inline_kernel
def _set(nodes: Records, index: int, vertex: int, depth: float, parent: int) -> None:
    node = nodes[index]
    node.vertex, node.depth, node.parent = vertex, depth, parent
    node.distance, node.below = _UNKNOWN, 0.0


@inline_kernel
def _measure(nodes: Records, upward: Ints, mass: float) -> int:
    """Fill in masses and distances, and return the median.

    Distances spread outwards from the median, so they only ever grow and nothing cancels. On
    the way `above` the median, the mass `carried` up it stays apart from what hangs off the way.
    """
    median = above = wide(NONE)
    least = carried = 0.0
    for index in upward:
        node = nodes[index]
        if median == NONE and (2 * node.below > mass or node.parent == NONE):
            median = above = index
        if index == above:
            least += node.below * (nodes[median].depth - node.depth)
            node.below += carried
            above, carried = node.parent, node.below
        else:
            least += node.below * (node.depth - nodes[node.parent].depth)
            nodes[node.parent].below += node.below
    node = nodes[median]
    node.distance = least
    while node.parent != NONE:
        parent = nodes[node.parent]
        parent.distance = node.distance + (2 * node.below - mass) * (node.depth - parent.depth)
        node = parent
    for place in range(len(upward) - 2, -1, -1):
        node = nodes[upward[place]]
        if node.distance == _UNKNOWN:
            parent = nodes[node.parent]
            slope = max(mass - 2 * node.below, 0.0)
            node.distance = parent.distance + slope * (node.depth - parent.depth)
    return median
