"""Cover as exact set cover, solved by HiGHS with a gap of zero.

A center can slide along its edge, losing no point, until an expected distance crosses the range
or it reaches a node. So those crossings and the nodes are the candidate centers, and the integer
program picks the fewest that cover every point.

Nothing here is greedy, which makes it a check on the other solvers. It gives no witnesses and
counts no operations.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_array

from algorithms.baselines.c_output import c_output_to_stderr
from algorithms.errors import UnsupportedError
from algorithms.instance import Instance
from algorithms.kernels.array_types import Flags, Floats, Ints
from algorithms.solution import Centers, CentersAt, Placement
from algorithms.tolerance import Reach, require_reachable, rise
from algorithms.trees.ancestors import ancestor_at_depth
from algorithms.trees.sites import Sites, to_edges
from algorithms.trees.spanned_tree import SpannedTree, span
from algorithms.work import Work

MOST_NONZEROS = 2**24
"""The largest constraint matrix that is handed to HiGHS."""


class _Candidate(NamedTuple):
    """A spot at `depth` on the way up from `node`, and the points that it covers."""

    node: int
    depth: float
    covered: Ints


def cover(
    instance: Instance, covering_range: float, centers_at: CentersAt, work: Work
) -> Placement:
    work.operations.clear()
    with work.timing("distances"):
        nodes, _ = span(instance.tree, instance.sites)
        distance = _distance_table(nodes, instance.sites)
        reach = require_reachable(instance, covering_range, distance.min(axis=0))
    with work.timing("candidates"):
        candidates = _distinct(_candidates(nodes, distance, instance.sites.mass, reach))
    work.add_size("candidates", len(candidates))
    # Even when told to be silent, HiGHS prints a debugging line on some inputs.
    with work.timing("highs"), c_output_to_stderr():
        chosen = _set_cover(candidates, instance.point_count)
    assignment = np.empty(instance.point_count, np.int32)
    vertex, depth = np.empty(len(chosen), np.int32), np.array([spot.depth for spot in chosen])
    for center, spot in enumerate(chosen):
        assignment[spot.covered] = center
        vertex[center] = ancestor_at_depth(instance.tree, nodes.vertex[spot.node], spot.depth)[0]
    centers = Centers(*to_edges(instance.tree, instance.lengths, vertex, depth))
    return Placement(centers, assignment, None)


def _distance_table(nodes: SpannedTree, sites: Sites) -> Floats:
    """(nodes, n) expected distances, as sums of terms that are never negative."""
    count, points = len(nodes.parent), len(sites.mass)
    length = nodes.depth - nodes.depth[nodes.parent]
    # Mass and distance: of the locations in a node's subtree, and of all the others.
    inside, outside = np.zeros((2, count, 2, points))
    owner = np.repeat(np.arange(points), np.diff(sites.start))
    np.add.at(inside[:, 0], (nodes.site_node, owner), sites.probability)

    def carried(sums: Floats, node: int) -> Floats:
        return np.array([sums[0], sums[1] + length[node] * sums[0]])

    for node in range(count - 1, 0, -1):
        outside[node] = inside[nodes.parent[node]]  # so far: the parent and the later siblings
        inside[nodes.parent[node]] += carried(inside[node], node)
    table = inside[:, 1].copy()
    for node in range(1, count):
        parent = nodes.parent[node]
        outside[node] = carried(outside[node] + outside[parent], node)
        table[node] += outside[node, 1]
        outside[parent] += carried(inside[node], node)  # for the later siblings
    return table


def _candidates(
    nodes: SpannedTree, distance: Floats, mass: Floats, reach: Reach
) -> Iterator[_Candidate]:
    within: Flags = distance <= reach.limit
    for node, parent in enumerate(nodes.parent.tolist()):
        yield _Candidate(node, nodes.depth[node], np.flatnonzero(within[node]))
        top, bottom = nodes.depth[[parent, node]]
        if top == bottom:
            continue
        # Either direction of sliding will do, so take the one with fewer crossings.
        upwards = within[node].sum() <= within[parent].sum()
        near, far = (node, parent) if upwards else (parent, node)
        gain, length = distance[far] - distance[near], bottom - top
        for point in np.flatnonzero(within[near] & ~within[far]):
            start, slope, aim = distance[near, point], gain[point] / length, reach.aim[point]
            moved = min(rise(start, slope, mass[point], aim, reach.rounding), length)
            depth = max(bottom - moved, top) if upwards else min(top + moved, bottom)
            covered = distance[near] + moved / length * gain <= reach.limit
            yield _Candidate(node, depth, np.flatnonzero(covered))


def _distinct(candidates: Iterator[_Candidate]) -> list[_Candidate]:
    """One candidate for each set of covered points."""
    kept: dict[bytes, _Candidate] = {}
    nonzeros = 0
    for candidate in candidates:
        if kept.setdefault(candidate.covered.tobytes(), candidate) is candidate:
            nonzeros += len(candidate.covered)
        if nonzeros > MOST_NONZEROS:
            raise UnsupportedError(
                "solver milp takes only small instances, but at this range its matrix passes "
                f"the limit of {MOST_NONZEROS:,} nonzeros"
            )
    return list(kept.values())


def _set_cover(candidates: list[_Candidate], points: int) -> list[_Candidate]:
    rows = np.concatenate([candidate.covered for candidate in candidates])
    start = np.cumsum([0] + [len(candidate.covered) for candidate in candidates])
    indices = rows.astype(np.int32), start.astype(np.int32)  # scipy 1.14 takes no others.
    matrix = csc_array((np.ones(len(rows)), *indices), shape=(points, len(candidates)))
    result = milp(
        np.ones(len(candidates)),
        constraints=LinearConstraint(matrix, lb=1),
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    if not result.success:
        raise RuntimeError(f"HiGHS did not solve the set cover: {result.message}")
    return [candidates[index] for index in np.flatnonzero(result.x > 0.5)]
