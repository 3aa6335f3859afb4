"""Trees, points and instances that remember what their owner calls things."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import polars as pl

from algorithms import Instance
from algorithms.kernels.array_types import Flags, Floats, Ints
from algorithms.validation import components
from generators.formats.text.name_lookup import hashes, look_up, two_spellings
from generators.output.wording import counted, quoted


class NumberedNewick(NamedTuple):
    """A jplace file's tree, in the notation of version 3, and its number for each edge."""

    text: str
    edge_numbers: Ints


@dataclass(frozen=True, eq=False, repr=False)
class NamedInstance(Instance):
    """`vertex_names` and `point_names` are series of distinct, non-empty text.

    Where a NEXUS tree has numbers in place of names, `vertex_aliases` may give those numbers.
    """

    vertex_names: pl.Series = field(repr=False)
    point_names: pl.Series = field(repr=False)
    jplace_tree: NumberedNewick | None = field(default=None, repr=False)
    vertex_aliases: pl.Series | None = field(default=None, repr=False)

    def point_name(self, point: int) -> str:
        name = self.point_names[int(point)]
        return name if name.isprintable() else quoted(name)

    def under_aliases(self, points_are_tips: bool) -> "NamedInstance":
        """The same instance, with the aliases as the names of its vertices."""
        if self.vertex_aliases is None:
            return self
        point_names = self.point_names
        if points_are_tips:
            point_names = point_names.replace_strict(self.vertex_names, self.vertex_aliases)
        return replace(
            self, vertex_names=self.vertex_aliases, point_names=point_names, vertex_aliases=None
        )

    def only(self, points: Flags) -> "NamedInstance":
        """The same tree with some of the points."""
        kept = points[self.point]
        return replace(
            self,
            point=(np.cumsum(points) - 1)[self.point[kept]],
            edge=self.edge[kept],
            offset=self.offset[kept],
            probability=self.probability[kept],
            weights=self.weights[points],
            point_names=self.point_names.filter(points),
        )


class Points(NamedTuple):
    """The arrays of `Instance.from_arrays` that describe points, and the points' names."""

    point: Ints
    edge: Ints
    offset: Floats
    probability: Floats
    weights: Floats
    names: pl.Series


@dataclass(frozen=True)
class NamedTree:
    """Edges as a file gave them. `with_points` finds out whether they are a tree."""

    source: str
    edges: Ints
    lengths: Floats
    names: pl.Series
    tips: Ints
    """The vertices that are the points when no locations are given."""
    edge_place: Callable[[int], str] | None = None
    unit: str = ""
    """That of the lengths, if their table gives one."""
    jplace: NumberedNewick | None = None
    aliases: pl.Series | None = None
    """A second name for each vertex, which is no other vertex's name. Tables may use either."""

    @staticmethod
    def lone(source: str, name: str) -> "NamedTree":
        """An instance needs an edge, so a single vertex gets one of length 0."""
        names = pl.Series([name, f"{name}#end"])
        return NamedTree(source, np.array([[0, 1]]), np.zeros(1), names, np.array([0]))

    def spots_at(self, vertices: Ints) -> tuple[Ints, Floats]:
        """Each of these vertices as an edge and an offset."""
        end = np.empty(len(self.names), np.int64)
        end[self.edges.ravel()] = np.arange(self.edges.size)
        edge, side = np.divmod(end[vertices], 2)
        return edge, side * self.lengths[edge]

    def edges_between(self, u: pl.Series, v: pl.Series) -> tuple[Ints, Flags]:
        """The edge that joins each pair of names, or `NONE`, and whether it starts at `u`."""
        # The sum of two hashes names an edge in either direction.
        named, start = hashes(self.names), hashes(u)
        first, second = (named.take(self.edges[:, side]) for side in (0, 1))
        edge = look_up(start + hashes(v), first + second)
        return edge, first.take(edge) == start

    def tip_points(self) -> Points:
        ones = np.ones(len(self.tips))
        edge, offset = self.spots_at(self.tips)
        return Points(np.arange(len(ones)), edge, offset, ones, ones, self.names.gather(self.tips))

    def with_points(self, points: Points) -> NamedInstance:
        try:
            return NamedInstance(
                self.edges,
                self.lengths,
                *points[:-1],
                vertex_names=self.names,
                point_names=points.names,
                jplace_tree=self.jplace,
                vertex_aliases=self.aliases,
            )
        except ValueError as error:
            raise ValueError(self.why_not_a_tree() or f"{self.source}: {error}") from None

    def why_not_a_tree(self) -> str | None:
        """The first edge that closes a cycle, or else two vertices that no path joins."""
        part, closing = components(self.edges, len(self.names))
        if closing is not None:
            return self._cycle_at(closing, *self.edges[closing].tolist())
        sizes = np.bincount(part)
        apart, inside = int((part != sizes.argmax()).argmax()), int(sizes.argmax())
        if sizes.max() == len(part):
            return None
        twins = two_spellings(self.names)
        touching = np.flatnonzero((self.edges == apart).any(axis=1))
        problem = (
            f"{self._place(touching[0]) if len(touching) else self.source}: the tree is "
            f"disconnected, in {counted(len(set(part.tolist())), 'part')}: no path joins "
            f"{quoted(self.names[apart])} and {quoted(self.names[inside])}"
        )
        return f"{problem}. Are {twins} one vertex?" if twins else problem

    def _cycle_at(self, edge: int, u: int, v: int) -> str:
        earlier = np.flatnonzero((np.sort(self.edges[:edge]) == sorted((u, v))).all(axis=1))
        problem = "closes a cycle"
        if u == v:
            problem = "is a loop, the shortest cycle"
        elif len(earlier):
            problem = f"closes a cycle: it is also at {self._place(earlier[0])}"
        ends = f"{quoted(self.names[u])} to {quoted(self.names[v])}"
        return f"{self._place(edge)}: not a tree, as the edge from {ends} {problem}"

    def _place(self, edge: int) -> str:
        return self.edge_place(edge) if self.edge_place else self.source


def vertex_names(instance: Instance) -> pl.Series:
    """A plain instance has its numbers as names."""
    if isinstance(instance, NamedInstance):
        return instance.vertex_names
    return pl.int_range(instance.vertex_count, eager=True).cast(pl.String)


def point_names(instance: Instance) -> pl.Series:
    if isinstance(instance, NamedInstance):
        return instance.point_names
    return pl.int_range(instance.point_count, eager=True).cast(pl.String)
