"""What a heuristic starts from: each point's median, and a table of expected distances."""

import numpy as np
import psutil

from algorithms.certificate.distances import distances_to
from algorithms.certificate.verification import checked_centers
from algorithms.errors import TooLargeError
from algorithms.instance import Instance
from algorithms.kernels.array_types import Floats, Ints
from algorithms.kernels.compilation import inline_kernel, lean_kernel
from algorithms.solution import Centers, CentersAt
from algorithms.sweep.skeletons import build_skeletons
from algorithms.trees.ancestors import common_ancestor
from algorithms.trees.rooting import RootedTree
from algorithms.trees.sites import Sites, to_edges, to_positions

_BYTES_IN_A_CELL = 8
_BYTES_THAT_SURELY_FIT = 2**20
"""Asking the system for its free memory takes longer than filling a table of this size."""


def medians(instance: Instance, *, centers_at: CentersAt = "anywhere") -> Centers:
    """One center for each point, in the points' order, where its expected distance is least.

    `medians(instance)[points]` are those of some points. It takes O(|T| + M log M) time.
    """
    _require_instance(instance)
    if centers_at not in ("anywhere", "vertices"):
        raise ValueError(f"centers_at must be 'anywhere' or 'vertices', not {centers_at!r}")
    skeletons, _, _ = build_skeletons(instance.tree, instance.sites)
    node = np.empty(instance.point_count, np.int32)
    node[skeletons.point] = skeletons.median
    vertex, depth = skeletons.nodes["vertex"][node], skeletons.nodes["depth"][node]
    if centers_at == "vertices":
        vertex = _better_ends(instance.tree, instance.sites, vertex)
        depth = instance.tree.depth[vertex]
    return Centers(*to_edges(instance.tree, instance.lengths, vertex, depth))


def expected_distances(instance: Instance, centers: Centers) -> Floats:
    """The weighted expected distances, with a row for each point and a column for each center.

    With k centers it takes O((M + k) log(|T| + k) + kM) time. A table that is larger than the
    free memory is refused with a `ValueError`.
    """
    _require_instance(instance)
    centers = checked_centers(instance, centers)
    _require_room(instance.point_count, len(centers))
    vertex, depth = to_positions(instance.tree, instance.lengths, centers.edge, centers.offset)
    column = np.argsort(vertex)
    table = np.empty((instance.point_count, len(centers)))
    between, row = np.empty(len(centers)), np.empty(len(centers))
    _fill(instance.tree, instance.sites, vertex[column], depth[column], column, between, row, table)
    table *= instance.weights[:, np.newaxis]
    return table


def _require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise ValueError(f"expected an Instance, not {type(instance).__name__}")


def _require_room(point_count: int, center_count: int) -> None:
    needed = point_count * center_count * _BYTES_IN_A_CELL
    if needed <= _BYTES_THAT_SURELY_FIT:
        return
    free = psutil.virtual_memory().available
    if needed > free:
        raise TooLargeError(
            f"a table of {point_count:,} points by {center_count:,} centers takes "
            f"{needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB are free. Ask for a few "
            "centers at a time, as centers[:100], or use nearest_centers"
        )


def _better_ends(tree: RootedTree, sites: Sites, lower: Ints) -> Ints:
    """For each point, the nearer end of the edge above its vertex in `lower`.

    Expected distance is convex along every path, so the best vertex is next to a median.
    """
    upper = np.maximum(tree.parent[lower], 0)
    to_lower = distances_to(tree, sites, lower, tree.depth[lower])
    to_upper = distances_to(tree, sites, upper, tree.depth[upper])
    return np.where(to_upper < to_lower, upper, lower)


@lean_kernel
def _fill(
    tree: RootedTree,
    sites: Sites,
    vertex: Ints,
    depth: Floats,
    column: Ints,
    between: Floats,
    row: Floats,
    table: Floats,
) -> None:
    """Write unweighted distances to centers that are in pre-order, each into its `column`.

    In pre-order, two vertices fork at the highest of the forks `between` the neighbours from one
    to the other. So a site needs only two ancestor queries, and a running minimum each way.
    """
    count = len(vertex)
    for center in range(1, count):
        between[center] = _fork_depth(tree, vertex[center - 1], vertex[center])
    for point in range(len(table)):
        row[:] = 0.0
        for site in range(sites.start[point], sites.start[point + 1]):
            own, own_depth = sites.vertex[site], sites.depth[site]
            probability = sites.probability[site]
            first_after = np.searchsorted(vertex, own)
            fork = own_depth
            for center in range(first_after, count):
                is_next = center == first_after
                step = _fork_depth(tree, own, vertex[center]) if is_next else between[center]
                fork = min(fork, step)
                row[center] += probability * _distance(own_depth, depth[center], fork)
            fork = own_depth
            for center in range(first_after - 1, -1, -1):
                is_next = center == first_after - 1
                step = _fork_depth(tree, own, vertex[center]) if is_next else between[center + 1]
                fork = min(fork, step)
                row[center] += probability * _distance(own_depth, depth[center], fork)
        for center in range(count):
            table[point, column[center]] = row[center]


@inline_kernel
def _fork_depth(tree: RootedTree, u: int, v: int) -> float:
    return tree.depth[common_ancestor(tree, u, v)[0]]


@inline_kernel
def _distance(site_depth: float, center_depth: float, fork: float) -> float:
    """The way from a site up to `fork` and down to a center, unless it meets the center first."""
    turn = min(fork, center_depth)
    return (site_depth - turn) + (center_depth - turn)
