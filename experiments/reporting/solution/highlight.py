"""One point picked out: its region, and how its distance to its center adds up."""

from numbers import Integral

import numpy as np

from algorithms import Instance, Solution
from algorithms.certificate.distances import batched_distances, fork_depth
from algorithms.kernels.array_types import Floats
from algorithms.tolerance import reach_at
from algorithms.trees.sites import to_positions
from experiments.reporting.solution.layout import Layout
from generators.formats.named_instance import point_names
from generators.output.wording import quoted

_MOST_TERMS = 4
_LONGEST_SUM = 40
_LISTED_NAMES = 5


def point_number(instance: Instance, point: str | int) -> int:
    """Text is a point's name, and an integer its number."""
    names = point_names(instance)
    if isinstance(point, Integral) and 0 <= point < len(names):
        return int(point)
    if isinstance(point, str) and (number := names.index_of(point)) is not None:
        return number
    listed = ", ".join(map(quoted, names[:_LISTED_NAMES]))
    if len(names) > _LISTED_NAMES:
        listed += ", ..."
    raise ValueError(f"there is no point {quoted(point)} to highlight; the points are {listed}")


def region_lines(instance: Instance, layout: Layout, point: int, covering_range: float) -> Floats:
    """The spots within range of the point, as rows of two (x, y) ends."""
    own, every = instance.point == point, np.arange(len(instance.edges))
    edge = np.concatenate([every, every, instance.edge[own]])
    offset = np.concatenate([np.zeros(len(every)), instance.lengths, instance.offset[own]])
    order = np.lexsort((offset, edge))
    edge, offset = edge[order], offset[order]
    positions = to_positions(instance.tree, instance.lengths, edge, offset)
    distance = batched_distances(instance, np.full(len(edge), point), *positions)
    limit = reach_at(instance, covering_range).limit[point]
    # The distance is linear from each of these spots to the next on its edge.
    ends = np.flatnonzero(edge[1:] == edge[:-1])[:, None] + np.arange(2)
    ends = np.take_along_axis(ends, distance[ends].argsort(axis=1), axis=1)
    near, far = ends[distance[ends[:, 0]] <= limit].T
    gain = distance[far] - distance[near]
    share = np.divide(limit - distance[near], gain, np.ones(len(gain)), where=distance[far] > limit)
    reached = offset[near] + share * (offset[far] - offset[near])
    x = [layout.place(instance, edge[near], each)[:, 0] for each in (offset[near], reached)]
    y = layout.y[layout.tree.ends[edge[near]].max(axis=1)]
    level = np.column_stack([x[0], y, x[1], y]).reshape(-1, 2, 2)
    # An upright line stands for its vertex.
    inside = np.zeros(instance.vertex_count, bool)
    for side, at_end in enumerate((offset == 0, offset == instance.lengths[edge])):
        inside[layout.tree.ends[edge[at_end & (distance <= limit)], side]] = True
    return np.concatenate([level, layout.elbows()[inside[layout.tree.parent[1:]], :2]])


def distance_sum(instance: Instance, solution: Solution, point: int) -> str:
    """The point's distance to its center, as `0.75 × 2 + 0.25 × 5 = 2.75` if that is short."""
    tree, sites, weight = instance.tree, instance.sites, instance.weights[point]
    centers, own = solution.all_centers, solution.assignment[[point]]
    vertex, depth = to_positions(tree, instance.lengths, centers.edge[own], centers.offset[own])
    total = weight * batched_distances(instance, np.array([point]), vertex, depth)[0]
    own_sites = range(sites.start[point], sites.start[point + 1])
    if not 1 < len(own_sites) <= _MOST_TERMS:
        return f"{total:.6g}"
    terms = []
    for site in own_sites:
        fork = fork_depth(tree, vertex[0], depth[0], sites.vertex[site], sites.depth[site])
        path = (depth[0] - fork) + (sites.depth[site] - fork)
        terms.append(f"{sites.probability[site]:.4g} × {path:.4g}")
    text = " + ".join(terms)
    if weight != 1:
        text = f"{weight:.4g} × ({text})"
    text += f" = {total:.6g}"
    return text if len(text) <= _LONGEST_SUM else f"{total:.6g}"
