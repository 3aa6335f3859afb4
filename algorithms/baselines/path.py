"""Cover and k-center on a path, where each point's region is an interval.

Spots are signed coordinates along the path. Sorting a point's locations gives its median, and a
walk from there gives an end of its interval. A greedy pass then pierces the intervals.

The usual pass runs from left to right. This one runs from both ends towards coordinate 0, which is
as good, and is the order in which `verify` reads witnesses, so near ties fall the same way.

Cover takes O(|T| + M log m + n log n), with at most m locations for a point. Each further decision
of k-center takes O(M + n log n), and O(log |T|) for each center to find its edge.
"""

from typing import NamedTuple

import numpy as np

from algorithms.crossing import along, crossing
from algorithms.instance import Instance
from algorithms.k_center_search import least_range
from algorithms.kernels.array_types import NONE, Floats, Ints, wide
from algorithms.kernels.compilation import inline_kernel, lean_kernel
from algorithms.kernels.sorting import Keyed, sort_all, sort_within
from algorithms.solution import Centers, CentersAt, Placement
from algorithms.tolerance import Reach, require_reachable, rise
from algorithms.trees.sites import to_edges
from algorithms.work import Work


class _Points(NamedTuple):
    """Point `p` has the locations `start[p]` to `start[p + 1]`, from left to right."""

    start: Ints
    coordinate: Floats
    probability: Floats
    mass: Floats
    median: Ints
    """One of the point's locations."""
    least: Floats


class _Piercing(NamedTuple):
    assignment: Ints
    witnesses: Ints


def cover(
    instance: Instance, covering_range: float, centers_at: CentersAt, work: Work
) -> Placement:
    line = _Line(instance, work)
    return line.place(require_reachable(instance, covering_range, line.least))


def k_center(
    instance: Instance, k: int, centers_at: CentersAt, work: Work
) -> tuple[float, Placement]:
    return least_range(instance, k, _Line(instance, work))


class _Line:
    """An instance laid out on a line, with all that does not depend on the range.

    Checking the instance numbered the vertices outwards from vertex 0: first along the arm that
    becomes the positive side, then along the other, which starts at `first_negative`.
    """

    def __init__(self, instance: Instance, work: Work) -> None:
        self.instance, self.work = instance, work
        sites, count = instance.sites, instance.point_count
        with work.timing("sorting"):
            self.first_negative = int(instance.tree.head[-1]) or instance.vertex_count
            signed = np.where(sites.vertex < self.first_negative, sites.depth, -sites.depth)
            (coordinate, site), steps = sort_within(sites.start, signed)
            work.count("sorting", len(signed) + steps)
        with work.timing("medians"):
            self.least, median = np.empty(count), np.empty(count, np.int32)
            self.points = _Points(
                sites.start, coordinate, sites.probability[site], sites.mass, median, self.least
            )
            work.count("medians", _find_medians(self.points))

    def place(self, reach: Reach) -> Placement:
        work, count, before = self.work, len(self.least), self.work.total_operations
        with work.timing("intervals"):
            inner_end = np.empty(count)
            work.count("intervals", _find_inner_ends(self.points, reach, inner_end))
        with work.timing("sorting"):
            outermost_first, steps = sort_all(-np.abs(inner_end))
            work.count("sorting", steps)
        with work.timing("greedy"):
            piercing = _Piercing(np.empty(count, np.int32), np.empty(count, np.int32))
            found, steps = _pierce(self.points, outermost_first, inner_end, reach.limit, piercing)
            work.count("greedy", steps)
            witnesses = piercing.witnesses[:found].copy()
            centers = self._centers(inner_end[witnesses])
        work.add_size("decisions", 1)
        work.keep_largest("costliest_decision", work.total_operations - before)
        return Placement(centers, piercing.assignment, witnesses)

    def meeting_range(self, first: int, second: int) -> float:
        """Follow both expected distances from the left median to the right one."""
        points, weights = self.points, self.instance.weights
        (low, left), (high, right) = sorted(
            (points.coordinate[points.median[point]], point) for point in (first, second)
        )
        own = [slice(*points.start[point : point + 2]) for point in (left, right)]
        (stops, _), steps = sort_all(np.concatenate([points.coordinate[part] for part in own]))
        self.work.count("candidates", steps + len(stops))
        stops = stops[(low <= stops) & (stops <= high)]
        increases = []
        for part in own:
            passed = np.searchsorted(points.coordinate[part], stops[:-1], side="right")
            behind = along(0.0, points.probability[part])
            increases.append(np.abs(2 * behind[passed] - behind[-1]) * np.diff(stops))
        rising = weights[left] * along(self.least[left], increases[0])
        falling = weights[right] * along(self.least[right], increases[1][::-1])[::-1]
        return crossing(rising, falling).value

    def _centers(self, coordinate: Floats) -> Centers:
        tree, vertex = self.instance.tree, np.empty(len(coordinate), np.int32)
        steps = _find_edges(tree.depth, self.first_negative, coordinate, vertex)
        self.work.count("greedy", steps)
        return Centers(*to_edges(tree, self.instance.lengths, vertex, np.abs(coordinate)))


@lean_kernel
def _find_medians(points: _Points) -> int:
    steps = 0
    for point in range(len(points.mass)):
        first, stop = points.start[point], points.start[point + 1]
        median, passed = first, points.probability[first]
        while 2 * passed < points.mass[point] and median + 1 < stop:
            median += 1
            passed += points.probability[median]
        points.median[point] = median
        points.least[point] = _expected_distance(points, point, points.coordinate[median])
        steps += wide(median - first) + wide(stop - first)
    return steps


@lean_kernel
def _find_inner_ends(points: _Points, reach: Reach, inner_end: Floats) -> int:
    """Walk from each median towards 0, for as long as the point stays covered."""
    steps = 0
    for point in range(len(inner_end)):
        first, stop, site = points.start[point], points.start[point + 1], points.median[point]
        side = 1 if points.coordinate[site] > 0 else -1
        behind = 0.0
        for outer in range(site, stop) if side > 0 else range(first, site + 1):
            behind += points.probability[outer]
            steps += 1
        here, distance = abs(points.coordinate[site]), points.least[point]
        while here > 0:
            site -= side
            ahead = max(side * points.coordinate[site], 0.0) if first <= site < stop else 0.0
            slope = max(2 * behind - points.mass[point], 0.0)
            further = distance + slope * (here - ahead)
            steps += 1
            if further > reach.limit[point]:
                gain = rise(distance, slope, points.mass[point], reach.aim[point], reach.rounding)
                here = max(here - gain, ahead)
                break
            here, distance = ahead, further
            if here > 0:
                behind += points.probability[site]
        inner_end[point] = side * here
    return steps


@lean_kernel
def _pierce(
    points: _Points, order: Keyed, inner_end: Floats, limit: Floats, piercing: _Piercing
) -> tuple[int, int]:
    """Put a center at the inner end of each interval that has none. Returns how many, and steps.

    Earlier centers lie further out, so if any is in the interval, the latest on its side is.
    """
    centers = steps = 0
    latest_left = latest_right = NONE
    left = right = 0.0
    for point in order.item:
        steps += 2 * wide(points.start[point + 1] - points.start[point])
        near_left = _expected_distance(points, point, left) <= limit[point]
        near_right = _expected_distance(points, point, right) <= limit[point]
        if near_left and latest_left != NONE:
            piercing.assignment[point] = latest_left
        elif near_right and latest_right != NONE:
            piercing.assignment[point] = latest_right
        else:
            if inner_end[point] < 0:
                latest_left, left = centers, inner_end[point]
            else:
                latest_right, right = centers, inner_end[point]
            piercing.assignment[point], piercing.witnesses[centers] = centers, point
            centers += 1
    return centers, steps


@inline_kernel
def _expected_distance(points: _Points, point: int, coordinate: float) -> float:
    total = 0.0
    for site in range(points.start[point], points.start[point + 1]):
        total += points.probability[site] * abs(points.coordinate[site] - coordinate)
    return total


@lean_kernel
def _find_edges(depth: Floats, first_negative: int, coordinate: Floats, vertex: Ints) -> int:
    """For each coordinate, the first vertex at or beyond it on its side, by bisection."""
    steps = 0
    for center in range(len(coordinate)):
        negative = coordinate[center] < 0
        low, high = (first_negative, len(depth) - 1) if negative else (0, first_negative - 1)
        while low < high:
            middle = (low + high) >> 1
            if depth[middle] < abs(coordinate[center]):
                low = middle + 1
            else:
                high = middle
            steps += 1
        vertex[center] = low
    return steps
