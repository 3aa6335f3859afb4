"""Uncertain points on a tree: how many locations each has, where they lie, and how likely."""

from typing import NamedTuple

import numpy as np

from algorithms.instance import Instance
from algorithms.kernels.array_types import Floats, Ints
from generators.families.shapes import Tree


class Spots(NamedTuple):
    """Spot `s` lies on `edge[s]`, at distance `offset[s]` from that edge's parent end."""

    edge: Ints
    offset: Floats


class Points(NamedTuple):
    """Location `l` belongs to `point[l]`, and lies at the spot of the same number."""

    point: Ints
    spots: Spots
    probability: Floats
    weights: Floats


def even_counts(locations: int, points: int) -> Ints:
    """As equal as the numbers allow."""
    return locations // points + (np.arange(points) < locations % points)


def skewed_counts(locations: int, points: int, random: np.random.Generator) -> Ints:
    """One each, and the rest by Zipf's law: the i-th largest share is proportional to 1 / i."""
    shares = 1 / np.arange(1, points + 1)
    return 1 + random.permutation(random.multinomial(locations - points, shares / shares.sum()))


def probabilities(point: Ints, random: np.random.Generator) -> Floats:
    """Random positive numbers that sum to one for each point."""
    share = 1 - random.random(len(point))
    return share / np.bincount(point, share)[point]


def scattered(tree: Tree, count: int, random: np.random.Generator) -> Spots:
    """Each spot is uniform on an edge chosen uniformly."""
    edge = random.integers(len(tree.parent), size=count, dtype=np.int32)
    return Spots(edge, random.random(count) * tree.lengths[edge])


def local(tree: Tree, point: Ints, radius: float, random: np.random.Generator) -> Spots:
    """Each point has a scattered home, from which each location walks up to `radius`.

    A walk takes a random other edge at each vertex, and turns back only at a leaf.
    """
    homes = scattered(tree, int(point.max()) + 1, random)
    edge, offset = homes.edge[point], homes.offset[point]
    if radius == 0:
        return Spots(edge, offset)  # Measuring from the other end and back would round.
    # End 2e is edge e's parent end and 2e + 1 its child end. A walk is on its way to `end`, and
    # has `ahead` left to go when counted from the other end.
    end = 2 * edge + random.integers(2, size=len(point), dtype=np.int32)
    ahead = np.where(end & 1, offset, tree.lengths[edge] - offset)
    ahead += random.uniform(0, radius, len(point))
    junctions = _Junctions(tree)
    walking = np.arange(len(point), dtype=np.int32)
    while len(walking := walking[ahead[walking] > tree.lengths[end[walking] >> 1]]):
        reached = end[walking]
        ahead[walking] -= tree.lengths[reached >> 1]
        end[walking] = junctions.another_end(reached, random) ^ 1
    edge = end >> 1
    return Spots(edge, np.where(end & 1, ahead, tree.lengths[edge] - ahead))


def on_vertices(tree: Tree, spots: Spots) -> Spots:
    """Each spot moved to the nearer end of its edge."""
    length = tree.lengths[spots.edge]
    return Spots(spots.edge, np.where(2 * spots.offset > length, length, 0.0))


def shuffled(tree: Tree, points: Points, random: np.random.Generator) -> Instance:
    """The instance, with random vertex numbers and random order and direction of edges.

    No solver can then profit from the order in which the tree was built. Locations keep theirs.
    """
    count = len(tree.parent)
    edges = random.permutation(count + 1).astype(np.int32)[tree.edges]
    flipped = random.integers(2, size=count, dtype=np.bool_)
    edges = np.where(flipped[:, None], edges[:, ::-1], edges)
    order, place = random.permutation(count), np.empty(count, np.int32)
    place[order] = np.arange(count, dtype=np.int32)
    edge, offset = points.spots
    return Instance.from_arrays(
        edges.take(order, axis=0),
        tree.lengths[order],
        points.point,
        place[edge],
        np.where(flipped[edge], tree.lengths[edge] - offset, offset),
        points.probability,
        points.weights,
    )


class _Junctions:
    """The ends of edges, grouped by the vertex at which they meet."""

    def __init__(self, tree: Tree) -> None:
        self.vertex = tree.edges.ravel()
        self.start = np.concatenate([[0], np.cumsum(np.bincount(self.vertex))]).astype(np.int32)
        # Distinct keys make the fast unstable sort give the same order on every machine.
        keys = self.vertex.astype(np.int64) << 32 | np.arange(len(self.vertex))
        keys.sort()
        self.ends = keys.astype(np.int32)

    def another_end(self, end: Ints, random: np.random.Generator) -> Ints:
        """A random other end at the same vertex; at a leaf, the same one."""
        vertex = self.vertex[end]
        first, last = self.start[vertex], self.start[vertex + 1] - 1
        chosen = self.ends[first + (random.random(len(end)) * (last - first)).astype(np.int32)]
        return np.where(chosen == end, self.ends[last], chosen)
