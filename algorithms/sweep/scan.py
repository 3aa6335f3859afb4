"""The sweep that answers each probe by reading the changes along it.

Cheap rejections make this the fastest way on ordinary inputs. Combs make it quadratic, so it runs
on a budget of steps, and `batches` takes over if that runs out.
"""

from typing import NamedTuple

import numpy as np

from algorithms.kernels.array_types import NONE, Floats, Ints, wide
from algorithms.kernels.compilation import inline_kernel, lean_kernel
from algorithms.kernels.prefetch import AHEAD, prefetch
from algorithms.kernels.sorting import (
    Keyed,
    bucketed,
    room_for,
    sort_range,
)
from algorithms.sweep.front import NO_CHANGE, Front, finish_path, reach_vertex, settle
from algorithms.sweep.probes import Probe, in_reach, probe_of, touches_region
from algorithms.sweep.skeletons import Skeletons
from algorithms.sweep.tops import Tops
from algorithms.trees.rooting import RootedTree


class _Sweep(NamedTuple):
    tree: RootedTree
    skeletons: Skeletons
    tops: Tops
    front: Front
    depths: Floats
    """The keys by which the tops on one edge are sorted."""
    spare: Keyed


class _Find(NamedTuple):
    """A center, and the `depth` of a spot above it that is also above a run of vertices."""

    center: int
    center_depth: float
    depth: float
    first_vertex: int
    last_vertex: int


_NOTHING = _Find(NONE, np.inf, 0.0, 0, NONE)


def sweep_by_scanning(
    tree: RootedTree, skeletons: Skeletons, tops: Tops, front: Front, budget: int
) -> tuple[bool, int]:
    """Fill `front` in little more than `budget` steps, or give up. Returns (finished, steps)."""
    order, start, operations = bucketed(tops.vertex, len(tree.parent))
    sweep = _Sweep(tree, skeletons, tops, front, np.empty(len(order)), room_for(len(order)))
    finished, steps = _climb(sweep, order, start, budget)
    return finished, operations + steps


@lean_kernel
def _climb(sweep: _Sweep, order: Ints, start: Ints, budget: int) -> tuple[bool, int]:
    """Reverse pre-order climbs each heavy path in one go, after all that hangs from it."""
    tree, front = sweep.tree, sweep.front
    heavy, steps = NO_CHANGE, 0
    for vertex in range(len(tree.parent) - 1, -1, -1):
        reach_vertex(tree, front, vertex, heavy)
        if start[vertex] < start[vertex + 1]:
            steps += _climb_edge(sweep, order, start[vertex], start[vertex + 1], budget - steps)
            if steps > budget:
                return False, steps + len(tree.parent) - vertex
        heavy = front.latest[vertex]
        if tree.head[vertex] == vertex:
            finish_path(tree, front, vertex)
            heavy = NO_CHANGE
    return True, steps + len(tree.parent)


@inline_kernel
def _climb_edge(sweep: _Sweep, order: Ints, first: int, end: int, budget: int) -> int:
    """Settle the tops `order[first:end]`, which share an edge, and return the steps taken.

    They must go from the deepest up. But once the deepest is settled most others are covered, so
    those drop out first, and only the rest are sorted.
    """
    tree, tops, front = sweep.tree, sweep.tops, sweep.front
    deepest = end - 1
    for place in range(first, end - 1):
        if tops.depth[order[place]] > tops.depth[order[deepest]]:
            deepest = place
    order[deepest], order[end - 1] = order[end - 1], order[deepest]
    steps, rest, find = wide(end - first), wide(end), _NOTHING
    for place in range(end - 1, first - 1, -1):
        _look_ahead(sweep.skeletons, tops, front, order, place)
        skeleton = order[place]
        if _serves(find, probe_of(sweep.skeletons, tops, skeleton, tops.node[skeleton])):
            front.center_of[skeleton] = find.center
            steps += 1
            continue
        find, read = _look_for_center(sweep, skeleton, budget - steps)
        steps += read
        if place == end - 1:
            settle(tree, front, tops, skeleton)
        elif front.center_of[skeleton] == NONE:
            rest -= 1
            order[rest], sweep.depths[rest] = skeleton, tops.depth[skeleton]
    steps += sort_range(Keyed(sweep.depths, order), rest, end, sweep.spare)
    for place in range(end - 1, rest - 1, -1):
        if place < end - 1:
            steps += _look_for_center(sweep, order[place], budget - steps)[1]
        settle(tree, front, tops, order[place])
    return steps


@inline_kernel
def _serves(find: _Find, probe: Probe) -> bool:
    """Whether another point's find answers this probe too, as it mostly does for a neighbour."""
    return (
        find.first_vertex <= probe.vertex <= find.last_vertex
        and probe.upper_depth <= find.depth <= probe.depth
        and in_reach(probe, find.depth, find.center_depth)
    )


@inline_kernel
def _look_ahead(skeletons: Skeletons, tops: Tops, front: Front, order: Ints, place: int) -> None:
    later, soon = order[max(place - AHEAD, 0)], order[max(place - AHEAD // 2, 0)]
    prefetch(tops.node, later)
    prefetch(tops.vertex, later)
    prefetch(skeletons.start, later)
    prefetch(skeletons.nodes, tops.node[soon])
    prefetch(skeletons.mass, soon)
    prefetch(tops.depth, soon)
    prefetch(tops.limit, soon)
    prefetch(front.center_of, soon)


@inline_kernel
def _look_for_center(sweep: _Sweep, skeleton: int, budget: int) -> tuple[_Find, int]:
    """Probe the skeleton's edges until one finds a center. Returns that, and the steps taken.

    The edge that holds the top goes first, as it finds most.
    """
    skeletons, tops, front = sweep.skeletons, sweep.tops, sweep.front
    if front.latest[tops.vertex[skeleton]] == NO_CHANGE:
        return _NOTHING, 0
    node, first, end = tops.node[skeleton], skeletons.start[skeleton], skeletons.start[skeleton + 1]
    steps = 0
    for _ in range(first, end):
        if steps > budget:
            break
        steps += 1
        if touches_region(skeletons, tops, skeleton, node):
            find, read = _scan(sweep.tree, front, probe_of(skeletons, tops, skeleton, node))
            steps += read
            if find.center != NONE:
                front.center_of[skeleton] = find.center
                return find, steps
        node = node + 1 if node + 1 < end else first
    return _NOTHING, steps


@inline_kernel
def _scan(tree: RootedTree, front: Front, probe: Probe) -> tuple[_Find, int]:
    """A center in reach of the probe, or `_NOTHING`; and the steps taken.

    The probe runs along each heavy path down to a `floor`. A lower spot is never worse for the
    same center, and centers get deeper on the way down, so a center that is out of reach even from
    the floor ends the reading of that path.
    """
    best = front.latest[probe.upper_vertex]
    if best == NO_CHANGE or not in_reach(probe, probe.depth, front.changes[best].center_depth):
        return _NOTHING, 0
    vertex, floor, steps = wide(probe.vertex), probe.depth, 0
    while True:
        head = tree.head[vertex]
        index = front.latest[max(head, probe.upper_vertex)]
        while front.changes[index].head == head:
            change = front.changes[index]
            if change.depth >= probe.upper_depth:
                depth, center = min(change.depth, floor), wide(change.center)
                if in_reach(probe, depth, change.center_depth):
                    # In pre-order, all from `vertex` to one of its descendants is under it.
                    run = vertex, wide(probe.vertex)
                    return _Find(center, change.center_depth, depth, *run), steps + 1
                if change.depth >= floor or not in_reach(probe, floor, change.center_depth):
                    break
            index -= 1
            steps += 1
        steps += 1
        if head <= probe.upper_vertex:
            return _NOTHING, steps
        vertex = wide(tree.parent[head])
        floor = tree.depth[vertex]
