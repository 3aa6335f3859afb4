"""The simple method: pass over all locations once for each point and once for each center.

The spots that cover a point form a subtree, whose highest spot is its *top*. Two passes over the
spanned tree find a point's top. The deepest top of an uncovered point then gets a center, one
more pass finds what that center covers, and so on.

Time is Θ(nM), after O(|T| + M log M) to build the spanned tree. Memory is O(|T| + M).
"""

from typing import NamedTuple

import numpy as np

from algorithms.baselines.naive_nearest import find_nearest
from algorithms.crossing import along, crossing
from algorithms.instance import Instance
from algorithms.k_center_search import least_range
from algorithms.kernels.array_types import NONE, Floats, Ints, wide
from algorithms.kernels.compilation import inline_kernel, kernel, lean_kernel
from algorithms.solution import Centers, CentersAt, Placement
from algorithms.tolerance import Reach, reach_at, require_reachable, rise
from algorithms.trees.ancestors import ancestor_at_depth
from algorithms.trees.rooting import RootedTree
from algorithms.trees.sites import Sites, to_edges, to_positions
from algorithms.trees.spanned_tree import SpannedTree, span, split_between_ends
from algorithms.work import Work


class _Problem(NamedTuple):
    tree: RootedTree
    nodes: SpannedTree
    sites: Sites
    at_vertices: bool


class _Tops(NamedTuple):
    """Each point's top, at `depth` on the way up from `node`, and its least expected distance."""

    node: Ints
    vertex: Ints
    depth: Floats
    least: Floats


def cover(
    instance: Instance, covering_range: float, centers_at: CentersAt, work: Work
) -> Placement:
    problem = _set_up(instance, centers_at, work)
    tops = _tops(problem, reach_at(instance, covering_range), work)
    reach = require_reachable(instance, covering_range, tops.least)
    return _place(instance, problem, tops, reach, work)


def k_center(
    instance: Instance, k: int, centers_at: CentersAt, work: Work
) -> tuple[float, Placement]:
    return least_range(instance, k, Naive(instance, centers_at, work))


class Naive:
    """A `k_center_search.Decider`."""

    def __init__(self, instance: Instance, centers_at: CentersAt, work: Work) -> None:
        self.instance, self.work = instance, work
        self.problem = _set_up(instance, centers_at, work)
        self.least = _tops(self.problem, reach_at(instance, 0.0), work).least

    def place(self, reach: Reach) -> Placement:
        before = self.work.total_operations
        tops = _tops(self.problem, reach, self.work)
        placement = _place(self.instance, self.problem, tops, reach, self.work)
        self.work.keep_largest("costliest_decision", self.work.total_operations - before)
        return placement

    def meeting_range(self, first: int, second: int) -> float:
        """Follow both expected distances along the path between the two medians, in O(M)."""
        _, nodes, sites, at_vertices = self.problem
        first_below, second_below = np.zeros((2, len(nodes.parent)))
        start = _find_median(nodes, sites, first, first_below)
        path = _path(nodes, start, _find_median(nodes, sites, second, second_below))
        self.work.count("candidates", 2 * (len(nodes.parent) + len(path)))
        rising = self._from_median(first, first_below, path)
        falling = self._from_median(second, second_below, path[::-1])[::-1]
        value, step, share = crossing(rising, falling)
        if not at_vertices or share == 0:
            return value
        ends = slice(step, step + 2)
        beside = self._vertices_beside(path[ends], share)
        distances = (np.interp(beside, [0, 1], side[ends]) for side in (rising, falling))
        return float(np.maximum(*distances).min())

    def nearest(self, centers: Centers, enough: Floats) -> tuple[Ints, Floats]:
        instance = self.instance
        with self.work.timing("nearest"):
            spots = to_positions(instance.tree, instance.lengths, centers.edge, centers.offset)
            center, distance, operations = find_nearest(instance.tree, instance.sites, *spots)
        self.work.count("nearest", operations)
        return center, distance

    def _from_median(self, point: int, below: Floats, path: Ints) -> Floats:
        """The point's weighted distance to each node of a path that starts at its median."""
        lower_ends = np.maximum(path[:-1], path[1:])
        slopes = np.abs(2 * below[lower_ends] - self.problem.sites.mass[point])
        lengths = np.abs(np.diff(self.problem.nodes.depth[path]))
        return self.instance.weights[point] * along(self.least[point], slopes * lengths)

    def _vertices_beside(self, ends: Ints, share: float) -> Floats:
        """The vertices around a spot between two neighbouring nodes, all as shares of the way."""
        tree, nodes = self.problem.tree, self.problem.nodes
        start, end = nodes.depth[ends]
        depth = min(start + share * (end - start), max(start, end))
        lower = ancestor_at_depth(tree, nodes.vertex[ends.max()], depth)[0]
        return (tree.depth[[lower, max(tree.parent[lower], 0)]] - start) / (end - start)


def _set_up(instance: Instance, centers_at: CentersAt, work: Work) -> _Problem:
    with work.timing("reduction"):
        sites = instance.sites
        if centers_at == "vertices":
            sites = split_between_ends(instance.tree, sites)
            work.count("reduction", len(sites.vertex))
        nodes, operations = span(instance.tree, sites)
        work.count("reduction", operations)
    work.add_size("nodes", len(nodes.parent))
    return _Problem(instance.tree, nodes, sites, centers_at == "vertices")


def _tops(problem: _Problem, reach: Reach, work: Work) -> _Tops:
    count = len(reach.aim)
    tops = _Tops(np.empty(count, np.int32), np.empty(count, np.int32), *np.empty((2, count)))
    with work.timing("tops"):
        work.count("tops", _find_tops(problem, reach, tops))
    return tops


def _place(
    instance: Instance, problem: _Problem, tops: _Tops, reach: Reach, work: Work
) -> Placement:
    with work.timing("greedy"):
        assignment, witnesses, operations = _greedy(problem.nodes, problem.sites, tops, reach.limit)
        spots = to_edges(
            problem.tree, instance.lengths, tops.vertex[witnesses], tops.depth[witnesses]
        )
    work.count("greedy", operations)
    work.add_size("decisions", 1)
    return Placement(Centers(*spots), assignment, witnesses)


@kernel
def _find_tops(problem: _Problem, reach: Reach, tops: _Tops) -> int:
    """Climb from each point's median while its expected distance stays within the limit."""
    tree, nodes, sites, at_vertices = problem
    below, fork = np.empty(len(nodes.parent)), np.empty(len(nodes.parent))
    steps = 0
    for point in range(len(tops.node)):
        aim, limit, mass = reach.aim[point], reach.limit[point], sites.mass[point]
        below[:] = 0.0
        node = _find_median(nodes, sites, point, below)
        depth = nodes.depth[node]
        steps += len(below) + _find_forks(nodes, node, depth, fork)
        distance = tops.least[point] = _expected_distance(nodes, sites, point, depth, fork)
        steps += 2 * wide(sites.start[point + 1] - sites.start[point])
        while node > 0:
            steps += 1
            slope, upper = 2 * below[node] - mass, nodes.depth[nodes.parent[node]]
            further = distance + slope * (depth - upper)
            if further > limit:
                if at_vertices:  # Any vertex within the limit will do.
                    gain = (limit - distance) / slope if limit > distance else 0.0
                else:
                    gain = rise(distance, slope, mass, aim, reach.rounding)
                depth = max(depth - gain, upper)
                break
            node, depth, distance = nodes.parent[node], upper, further
        vertex, searched = ancestor_at_depth(tree, nodes.vertex[node], depth)
        steps += searched
        tops.node[point], tops.vertex[point] = node, vertex
        tops.depth[point] = tree.depth[vertex] if at_vertices else depth
    return steps


@kernel
def _greedy(nodes: SpannedTree, sites: Sites, tops: _Tops, limit: Floats) -> tuple[Ints, Ints, int]:
    """Each point's center, the point whose top each center is, and the steps."""
    count = len(limit)
    assignment, witnesses = np.empty(count, np.int32), np.empty(count, np.int32)
    uncovered, fork = np.arange(count), np.empty(len(nodes.parent))
    centers, steps, deepest = 0, count, int(np.argmax(tops.depth))
    while count:
        witness = witnesses[centers] = deepest
        depth = tops.depth[witness]
        steps += _find_forks(nodes, tops.node[witness], depth, fork)
        remaining, deepest = 0, NONE
        for index in range(count):
            point = uncovered[index]
            steps += wide(sites.start[point + 1] - sites.start[point])
            distance = _expected_distance(nodes, sites, point, depth, fork)
            if distance <= limit[point] or point == witness:
                assignment[point] = centers
                continue
            uncovered[remaining] = point
            remaining += 1
            if deepest == NONE or tops.depth[point] > tops.depth[deepest]:
                deepest = point
        count, centers = remaining, centers + 1
    return assignment, witnesses[:centers].copy(), steps


@lean_kernel
def _find_median(nodes: SpannedTree, sites: Sites, point: int, below: Floats) -> int:
    """The lowest node with half the point's mass under it. Sums that mass into zeroed `below`."""
    for site in range(sites.start[point], sites.start[point + 1]):
        below[nodes.site_node[site]] += sites.probability[site]
    median = 0
    for node in range(len(below) - 1, 0, -1):
        if below[node] > 0:
            below[nodes.parent[node]] += below[node]
            if median == 0 and 2 * below[node] >= sites.mass[point]:
                median = node
    return median


@lean_kernel
def _find_forks(nodes: SpannedTree, lower: int, depth: float, fork: Floats) -> int:
    """For each node, the depth at which its way from the root parts from the way to one spot.

    The spot is at `depth`, on the way up from the node `lower`.
    """
    fork[0] = 0.0
    for node in range(1, len(fork)):
        on_the_way = (node <= lower) & (lower < nodes.stop[node])
        # An unsigned index spares the test for a negative one, in the loop that takes the time.
        above = fork[np.uint32(nodes.parent[node])]
        fork[node] = min(nodes.depth[node], depth) if on_the_way else above
    return len(fork)


@inline_kernel
def _expected_distance(
    nodes: SpannedTree, sites: Sites, point: int, depth: float, fork: Floats
) -> float:
    """By the definition, to the spot at `depth` that `fork` was filled for."""
    total = 0.0
    for site in range(sites.start[point], sites.start[point + 1]):
        parting = fork[nodes.site_node[site]]
        total += sites.probability[site] * ((depth - parting) + (sites.depth[site] - parting))
    return total


@kernel
def _path(nodes: SpannedTree, start: int, end: int) -> Ints:
    """The nodes from `start` to `end`. The later of two in pre-order is never the ancestor."""
    path = np.empty(len(nodes.parent), np.int32)
    front, back = 0, len(path)
    while start != end:
        if start > end:
            path[front], start = start, nodes.parent[start]
            front += 1
        else:
            back -= 1
            path[back], end = end, nodes.parent[end]
    path[front] = start
    for index in range(back, len(path)):
        front += 1
        path[front] = path[index]
    return path[: front + 1]
