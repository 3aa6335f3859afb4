"""The tops of the witnesses' regions, found from the definition of expected distance."""

from typing import NamedTuple

import numpy as np

from algorithms.certificate.distances import fork_depth, sites_of
from algorithms.instance import Instance
from algorithms.kernels.array_types import NONE, Floats, Ints
from algorithms.kernels.compilation import kernel, lean_kernel
from algorithms.solution import CentersAt
from algorithms.tolerance import Reach, Rounding, rise
from algorithms.trees.ancestors import ancestor_at_depth, common_ancestor
from algorithms.trees.rooting import RootedTree
from algorithms.trees.sites import Sites

_ROUNDING_SHARE = 1 / 4
"""The share of the slack within which a flat stretch still counts as inside a region."""


class Tops(NamedTuple):
    vertex: Ints
    depth: Floats
    least: Floats
    """The point's least unweighted expected distance to any allowed center."""


class _Profile(NamedTuple):
    """A point as seen from one path to the root: where each location leaves it, and how far."""

    fork: Floats
    away: Floats
    probability: Floats


def region_tops(instance: Instance, points: Ints, reach: Reach, centers_at: CentersAt) -> Tops:
    """The highest allowed center for each point; its best one, if none is in reach."""
    sites = instance.sites
    site, owner = sites_of(sites, points)
    in_preorder = site[np.lexsort((sites.depth[site], sites.vertex[site], owner))]
    tops = Tops(np.empty(len(points), np.int32), np.empty(len(points)), np.empty(len(points)))
    # With half a solver's allowance, a top is above the exact one and below the solver's.
    relative, absolute, leeway, exact = reach.rounding
    reach = reach._replace(rounding=Rounding(relative / 2, absolute / 2, leeway, exact))
    _find_tops(instance.tree, sites, in_preorder, points, reach, centers_at == "vertices", tops)
    return tops


def nearest_above(tree: RootedTree, vertex: Ints, depth: Floats) -> Ints:
    """For each position, the nearest other one on its way to the root, or `NONE`."""
    return _nearest_above(tree, vertex, np.lexsort((depth, vertex)))


@kernel
def _find_tops(
    tree: RootedTree,
    sites: Sites,
    in_preorder: Ints,
    points: Ints,
    reach: Reach,
    at_vertices: bool,
    tops: Tops,
) -> None:
    done = 0
    for index, point in enumerate(points):
        own = in_preorder[done : done + sites.start[point + 1] - sites.start[point]]
        done += len(own)
        # A subtree with over half the mass holds the middle site in pre-order, so the path from
        # that site to the root passes through a median.
        below = sites.vertex[own[_middle(sites.probability, own, sites.mass[point])]]
        profile = _profile(tree, sites, own, below)
        median = _median_depth(profile, sites.mass[point])
        aim = reach.aim[point]
        flat = aim + (reach.limit[point] - aim) * _ROUNDING_SHARE if aim < np.inf else aim
        depth = _climb(profile, median, flat if at_vertices else aim, flat, reach.rounding)
        best = _better_end(tree, profile, below, median) if at_vertices else median
        depth = min(depth, best)
        vertex = tops.vertex[index] = ancestor_at_depth(tree, below, depth)[0]
        tops.depth[index] = tree.depth[vertex] if at_vertices else depth
        tops.least[index] = _distance(profile, best)


@lean_kernel
def _middle(probability: Floats, order: Ints, mass: float) -> int:
    """The first place in `order` by which half the mass has been passed."""
    passed = 0.0
    for place in range(len(order)):
        passed += probability[order[place]]
        if 2 * passed >= mass:
            return place
    return len(order) - 1


@kernel
def _profile(tree: RootedTree, sites: Sites, own: Ints, below: int) -> _Profile:
    """The sites `own` seen from the path above vertex `below`, the deepest fork first.

    In pre-order, forks get shallower on both sides of `below`, so one merge sorts them.
    """
    fork = np.empty(len(own))
    for place, site in enumerate(own):
        fork[place] = fork_depth(
            tree, sites.vertex[site], sites.depth[site], below, tree.depth[below]
        )
    profile = _Profile(np.empty(len(own)), np.empty(len(own)), np.empty(len(own)))
    left, right = 0, len(own) - 1
    for place in range(len(own) - 1, -1, -1):
        taken = left if fork[left] <= fork[right] else right
        left, right = (left + 1, right) if taken == left else (left, right - 1)
        profile.fork[place] = fork[taken]
        profile.away[place] = sites.depth[own[taken]] - fork[taken]
        profile.probability[place] = sites.probability[own[taken]]
    return profile


@lean_kernel
def _distance(profile: _Profile, depth: float) -> float:
    total = 0.0
    for site in range(len(profile.fork)):
        total += profile.probability[site] * (profile.away[site] + abs(profile.fork[site] - depth))
    return total


@lean_kernel
def _median_depth(profile: _Profile, mass: float) -> float:
    passed = 0.0
    for site in range(len(profile.fork)):
        passed += profile.probability[site]
        if 2 * passed >= mass:
            break
    return profile.fork[site]


@lean_kernel
def _better_end(tree: RootedTree, profile: _Profile, below: int, median: float) -> float:
    """The depth of the better end of the median's edge."""
    lower = ancestor_at_depth(tree, below, median)[0]
    low, high = tree.depth[lower], tree.depth[max(tree.parent[lower], 0)]
    return high if _distance(profile, high) < _distance(profile, low) else low


@lean_kernel
def _climb(profile: _Profile, median: float, aim: float, flat: float, rounding: Rounding) -> float:
    """The least depth within `aim`, passing every fork that is within `flat`."""
    depth, distance = median, _distance(profile, median)
    mass = 0.0
    for probability in profile.probability:  # numpy's `sum` rounds otherwise than numba's.
        mass += probability
    slope = -mass
    for site in range(len(profile.fork) + 1):
        upper = profile.fork[site] if site < len(profile.fork) else 0.0
        if upper < depth:
            further = distance + slope * (depth - upper)
            if further > flat:
                return max(depth - rise(distance, slope, mass, aim, rounding), upper)
            depth, distance = upper, further
        if site < len(profile.fork):
            slope += 2 * profile.probability[site]
    return depth


@kernel
def _nearest_above(tree: RootedTree, vertex: Ints, preorder: Ints) -> Ints:
    above = np.empty(len(vertex), np.int64)
    last = NONE
    for here in preorder:
        while last != NONE and common_ancestor(tree, vertex[last], vertex[here])[0] != vertex[last]:
            last = above[last]
        above[here] = last
        last = here
    return above
