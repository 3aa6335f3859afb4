"""Hill climbing on an inexact solver's ratio.

Random cases seldom come near a heuristic's worst. So the worst case of each size is kept, and
changed in one small way at a time. A change that leaves the ratio as it was is kept too, which
lets the climb cross the plateaus of a ratio of whole numbers.
"""

import math
from collections.abc import Callable
from random import Random

import numpy as np

from experiments.running.bare_instance import Arrays
from experiments.stress.questions import TINY, cases_like
from experiments.stress.solver_under_test import SeededCase, TriedCase

_CLIMBED_SIZES = 3
"""The sizes with the worst ratios share the climb, so that one dead end does not stop it."""
_NEAREST_QUESTIONS = 3
_FACTORS = (0.25, 0.5, 0.75, 0.875, 1.125, 1.5, 2, 4)
_GRID = 64
"""Changed numbers are multiples of 1 / this, so that ties stay exact in floating point."""
_LARGEST = 256


class WorstCases:
    """The right answers of an inexact solver that were furthest from the optimum."""

    def __init__(self) -> None:
        self._by_size: dict[int, TriedCase] = {}
        self.unbounded: TriedCase | None = None
        """The first with an infinite ratio: the least range was 0, and the answer's was not."""

    def record(self, tried: TriedCase) -> None:
        if tried.ratio == math.inf:
            self.unbounded = self.unbounded or tried
        elif tried.ratio >= self._by_size.get(tried.size, tried).ratio:
            self._by_size[tried.size] = tried

    def ranked(self) -> list[TriedCase]:
        """Return the worst finite case of each size, the worst first and then the smallest."""
        return sorted(self._by_size.values(), key=lambda tried: (-tried.ratio, tried.size))

    def neighbour(self, random: Random) -> SeededCase | None:
        """Return one of the worst cases with a small change, or `None` if there is none yet."""
        if not self._by_size:
            return None
        start = random.choice(self.ranked()[:_CLIMBED_SIZES])
        arrays = start.case.arrays
        for change in random.choices(_CHANGES, k=random.choice((1, 1, 2))):
            arrays = change(arrays, random)
        cases = cases_like(start.case, arrays, _NEAREST_QUESTIONS)
        same_k = [case for case in cases if case.k is not None and case.k == start.case.k]
        return SeededCase(random.choice(same_k or cases), start.seed) if cases else None


def _scaled(values: np.ndarray, random: Random) -> np.ndarray:
    """Return a copy in which one value is somewhat larger or smaller."""
    values, index = values.copy(), random.randrange(len(values))
    wanted = (values[index] or 1) * random.choice(_FACTORS)
    values[index] = np.clip(round(wanted * _GRID) / _GRID, 1 / _GRID, _LARGEST)
    return values


def _with_other_length(arrays: Arrays, random: Random) -> Arrays:
    lengths = _scaled(arrays.lengths, random)
    before = arrays.lengths[arrays.edge]
    share = np.divide(arrays.offset, before, out=np.zeros(len(before)), where=before > 0)
    return arrays._replace(lengths=lengths, offset=share * lengths[arrays.edge])


def _with_other_weight(arrays: Arrays, random: Random) -> Arrays:
    return arrays._replace(weights=_scaled(arrays.weights, random))


def _with_moved_location(arrays: Arrays, random: Random) -> Arrays:
    edge, offset = arrays.edge.copy(), arrays.offset.copy()
    location = random.randrange(len(edge))
    edge[location] = random.choice((edge[location], random.randrange(len(arrays.edges))))
    offset[location] = arrays.lengths[edge[location]] * random.choice((0, 0.25, 0.5, 0.75, 1))
    return arrays._replace(edge=edge, offset=offset)


def _with_shifted_probability(arrays: Arrays, random: Random) -> Arrays:
    """Part of one location's probability goes to another location of its point."""
    probability = arrays.probability.copy()
    giver = random.randrange(len(probability))
    taker = random.choice(np.flatnonzero(arrays.point == arrays.point[giver]).tolist())
    part = math.floor(probability[giver] * random.choice((0.125, 0.25, 0.5)) * _GRID) / _GRID
    probability[giver] -= part
    probability[taker] += part
    return arrays._replace(probability=probability)


def _with_new_location(arrays: Arrays, random: Random) -> Arrays:
    """One location becomes two in the same place: two halves, or a copy that is a new point."""
    if len(arrays.point) >= TINY:
        return _with_moved_location(arrays, random)
    old = random.randrange(len(arrays.point))
    rows = [*range(len(arrays.point)), old]
    point, probability, weights = arrays.point[rows], arrays.probability[rows], arrays.weights
    if random.random() < 0.5:
        probability[[old, -1]] /= 2
    else:
        weights = np.append(weights, weights[point[old]])
        point[-1], probability[-1] = len(arrays.weights), 1
    edge, offset = arrays.edge[rows], arrays.offset[rows]
    return Arrays(arrays.edges, arrays.lengths, point, edge, offset, probability, weights)


def _with_new_leaf(arrays: Arrays, random: Random) -> Arrays:
    """A location moves to the end of a new edge, which hangs from an end of its old one."""
    if len(arrays.edges) >= 2 * len(arrays.point):
        return _with_other_length(arrays, random)
    edge, offset = arrays.edge.copy(), arrays.offset.copy()
    location = random.randrange(len(edge))
    parent = random.choice(arrays.edges[edge[location]].tolist())
    lengths = np.append(arrays.lengths, arrays.lengths[edge[location]] * random.choice((0.25, 1)))
    edge[location], offset[location] = len(arrays.edges), lengths[-1]
    edges = np.vstack([arrays.edges, [parent, len(lengths)]]).astype(np.int32)
    return arrays._replace(edges=edges, lengths=lengths, edge=edge, offset=offset)


_CHANGES: tuple[Callable[[Arrays, Random], Arrays], ...] = (
    _with_other_length,
    _with_other_weight,
    _with_moved_location,
    _with_shifted_probability,
    _with_new_location,
    _with_new_leaf,
)
