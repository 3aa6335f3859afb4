"""The randomized k-center algorithm of docs/theory.md, in fractions.

It has the algorithm's logic and none of its speed: distances come from a table of all points and
vertices. A case is a dict, as `Exact` takes it.
"""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import networkx as nx


class Line(NamedTuple):
    """A depth as a function of the range."""

    at_zero: Fraction
    slope: Fraction

    def at(self, covering_range):
        return self.at_zero + self.slope * covering_range


class Top(NamedTuple):
    """A spot that follows `line` on the edge above `vertex`."""

    vertex: object
    line: Line


class Tree:
    """A case's tree, with a vertex at every location, and its heavy paths."""

    def __init__(self, case):
        graph, vertex_at = _subdivided(case)
        self.root = 0
        self.parent = dict(nx.bfs_predecessors(graph, self.root))
        between = dict(nx.all_pairs_dijkstra_path_length(graph))
        self.depth = between[self.root]
        rooted = nx.bfs_tree(graph, self.root)
        subtree = {vertex: nx.descendants(rooted, vertex) | {vertex} for vertex in graph}
        self.heavy_child = {
            vertex: max(rooted[vertex], key=lambda child: len(subtree[child]), default=None)
            for vertex in graph
        }
        self.level = {self.root: 0}
        for vertex, parent in self.parent.items():
            self.level[vertex] = self.level[parent] + (vertex != self.heavy_child[parent])

        # With weights multiplied in: each point's distance to each vertex, and its mass below it.
        self.distance, self.below = [], []
        for point in case["points"]:
            masses = [
                (vertex_at[edge, Fraction(offset)], Fraction(point["weight"]) * Fraction(share))
                for edge, offset, share in point["locations"]
            ]
            if any(mass for _, mass in masses):
                self.distance.append(
                    {v: sum(mass * between[v][at] for at, mass in masses) for v in graph}
                )
                self.below.append(
                    {v: sum(mass for at, mass in masses if at in subtree[v]) for v in graph}
                )
        self.points = range(len(self.distance))

    def rise(self, point, vertex):
        """How fast the point's distance grows on the way up from `vertex`."""
        return 2 * self.below[point][vertex] - self.below[point][self.root]

    def line(self, point, vertex, rise):
        """Where a distance that grows by `rise` above `vertex` equals the range."""
        return Line(self.depth[vertex] + self.distance[point][vertex] / rise, -1 / rise)

    def top(self, point, covering_range):
        distance = self.distance[point]
        vertex = min(distance, key=distance.get)
        while vertex != self.root and distance[self.parent[vertex]] <= covering_range:
            vertex = self.parent[vertex]
        if vertex == self.root:
            return Top(vertex, Line(Fraction(0), Fraction(0)))
        return Top(vertex, self.line(point, vertex, self.rise(point, vertex)))

    def foot(self, vertex):
        while self.heavy_child[vertex] is not None:
            vertex = self.heavy_child[vertex]
        return vertex

    def excess(self, point, center, covering_range):
        """The point's distance to a center that moves with the range, less the range."""
        height = self.depth[center.vertex] - center.line.at(covering_range)
        climbed = self.rise(point, center.vertex) * height
        return self.distance[point][center.vertex] + climbed - covering_range

    def greedy_centers(self, covering_range):
        tops = [self.top(point, covering_range) for point in self.points]

        def lowness(point):
            return self.level[tops[point].vertex], tops[point].line.at(covering_range)

        centers = []
        for point in sorted(self.points, key=lowness, reverse=True):
            if all(self.excess(point, center, covering_range) > 0 for center in centers):
                centers.append(tops[point])
        return centers


def _subdivided(case):
    graph, vertex_at = nx.Graph(), {}
    locations = [location for point in case["points"] for location in point["locations"]]
    for edge, (u, v, length) in enumerate(case["edges"]):
        inside = {Fraction(at) for own, at, _ in locations if own == edge and 0 < at < length}
        stops = [(0, u), *((at, (edge, at)) for at in sorted(inside)), (Fraction(length), v)]
        vertex_at |= {(edge, offset): vertex for offset, vertex in stops}
        for (start, first), (end, second) in pairwise(stops):
            graph.add_edge(first, second, weight=end - start)
    return graph, vertex_at


class Search:
    """The bracket (`low`, `high`], and the steps that narrow it."""

    def __init__(self, tree, k, random):
        self.tree, self.k, self.random = tree, k, random
        self.low = max((min(distance.values()) for distance in tree.distance), default=0)
        self.high = max((distance[tree.root] for distance in tree.distance), default=0)
        self.lines = []

    def least_range(self):
        if len(self.tree.greedy_centers(self.low)) <= self.k:
            return self.low
        self.fix_edges()
        self.fix_paths()
        for level in range(max(self.tree.level.values()), -1, -1):
            self.fix_level(level)
        return self.high

    @property
    def middle(self):
        return (self.low + self.high) / 2

    def decide(self, covering_range):
        assert self.low < covering_range < self.high
        if len(self.tree.greedy_centers(covering_range)) <= self.k:
            self.high = covering_range
        else:
            self.low = covering_range

    def fix_edges(self):
        tree = self.tree
        self.lines += [Line(depth, Fraction(0)) for depth in tree.depth.values()]
        self.lines += [
            tree.line(point, vertex, tree.rise(point, vertex))
            for point in tree.points
            for vertex in tree.parent
            if tree.below[point][vertex] and tree.rise(point, vertex)
        ]
        self.untangle()

    def fix_paths(self):
        tree = self.tree
        for point in tree.points:
            foot = tree.foot(tree.top(point, self.middle).vertex)
            self.lines.append(tree.line(point, foot, -tree.below[point][tree.root]))
        self.untangle()

    def fix_level(self, level):
        tree, middle = self.tree, self.middle
        deeper = [top for top in tree.greedy_centers(middle) if tree.level[top.vertex] > level]
        own = [each for each in tree.points if tree.level[tree.top(each, middle).vertex] == level]

        def excesses(point, covering_range):
            return [tree.excess(point, center, covering_range) for center in deeper]

        def is_open(point):
            return min(excesses(point, self.low)) > 0 > min(excesses(point, self.high))

        while deeper and (open_points := list(filter(is_open, own))):
            point = self.random.choice(open_points)
            ends = zip(excesses(point, self.low), excesses(point, self.high), strict=True)
            share = min(first / (first - last) for first, last in ends if last < 0)
            self.decide(self.low + share * (self.high - self.low))

    def untangle(self):
        lines = self.lines
        while True:
            before = _ranks([(line.at(self.low), line.slope) for line in lines])
            after = _ranks([(line.at(self.high), -line.slope) for line in lines])
            if before == after:
                return
            changes = [abs(first - last) for first, last in zip(before, after, strict=True)]
            (drawn,) = self.random.choices(range(len(lines)), changes)
            crossed = [
                line
                for other, line in enumerate(lines)
                if (before[other] < before[drawn]) != (after[other] < after[drawn])
            ]
            one, other = lines[drawn], self.random.choice(crossed)
            self.decide((other.at_zero - one.at_zero) / (one.slope - other.slope))


def _ranks(keys):
    order = sorted(range(len(keys)), key=keys.__getitem__)
    return sorted(range(len(keys)), key=order.__getitem__)
