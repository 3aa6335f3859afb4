"""Section 4.2: every point's median, by one pass down the decomposition, in O(M log M).

Each node has a list L(μ) of points that have a median in its piece or at its top. A point moves
on to the lowest child that has half its probability in or below it; if there is none, the top is
a median. A listed point need not have a location in the piece, but it is on one list at each
level, so a level still costs O(M).
"""

import numpy as np

from algorithms.kernels.array_types import NONE, Floats, Ints, Record, Records, record_type, wide
from algorithms.kernels.compilation import inline_kernel, lean_kernel
from algorithms.paper.ancestor_table import Tree
from algorithms.paper.decomposition import Decomposition, beyond_bottom, is_leaf
from algorithms.work import Work

_LISTED = record_type(floats="half beyond", ints="point")
"""A point on a list, half its probability, and how much lies beyond the bottom connector."""
_SUMS = record_type(floats="inside beyond")
"""The paper's array F: a point's probability in one child, and beyond that child's bottom."""


def find_medians(tree: Tree, decomposition: Decomposition, mass: Floats, work: Work) -> Ints:
    """For each point, a vertex at which its expected distance is least."""
    listed = np.zeros(len(mass), _LISTED)
    listed["point"], listed["half"] = np.arange(len(mass)), mass / 2
    ranges = np.zeros((len(decomposition.nodes), 2), np.int32)
    ranges[0, 1] = len(mass)
    median = np.empty(len(mass), np.int32)
    sums = np.zeros(len(mass), _SUMS)
    work.count("medians", _descend(tree, decomposition, listed, ranges, sums, median))
    return median


@lean_kernel
def _descend(
    tree: Tree,
    decomposition: Decomposition,
    listed: Records,
    ranges: Ints,
    sums: Records,
    median: Ints,
) -> int:
    """L(μ) is the part of `listed` that `ranges[μ]` names; the children's lists divide it."""
    nodes = decomposition.nodes
    steps = len(nodes)
    for node in range(len(nodes)):
        piece, start, stop = nodes[node], wide(ranges[node, 0]), ranges[node, 1]
        for child in range(piece.first_child, piece.stop_child):
            if start == stop:
                break
            waiting = listed[start:stop]
            inherits = piece.bottom != NONE and beyond_bottom(tree, nodes[child], piece.bottom)
            for entry in waiting:
                sums[entry.point].inside = 0.0
                sums[entry.point].beyond = entry.beyond if inherits else 0.0
            steps += len(waiting)
            steps += _add_locations(tree, decomposition.locations, piece, nodes[child], sums)
            ranges[child, 0] = start
            start += _bring_forward(waiting, sums)
            ranges[child, 1] = start
        for entry in listed[start:stop]:
            median[entry.point] = piece.bottom if is_leaf(piece) else piece.top
            steps += 1
    return steps


@inline_kernel
def _add_locations(
    tree: Tree, locations: Records, piece: Record, child: Record, sums: Records
) -> int:
    for index in range(piece.first_location, piece.stop_location):
        location = locations[index]
        if child.first_location <= index < child.stop_location:
            sums[location.point].inside += location.probability
        elif beyond_bottom(tree, child, location.vertex):
            sums[location.point].beyond += location.probability
    return wide(piece.stop_location - piece.first_location)


@inline_kernel
def _bring_forward(waiting: Records, sums: Records) -> int:
    """Move to the front the points that go on to the child, and return how many they are."""
    taken = 0
    for entry in waiting:
        point, half = entry.point, entry.half
        if sums[point].inside + sums[point].beyond >= half:
            front = waiting[taken]
            entry.point, entry.half, entry.beyond = front.point, front.half, front.beyond
            front.point, front.half, front.beyond = point, half, sums[point].beyond
            taken += 1
    return taken
