"""From a failing case to one that no single step makes simpler.

A step changes the instance, and so moves its critical ranges. The question is therefore chosen
afresh after each step, which lets a failure that needs a tie follow the tie. Large steps come
first, since each case that still hangs or crashes costs a new worker.
"""

from collections.abc import Callable, Iterator
from time import monotonic

import numpy as np

from algorithms.kernels.array_types import Ints
from experiments.running.bare_instance import Arrays
from experiments.running.measuring.cases import Case
from experiments.stress.questions import TINY, cases_like, intricacy

_QUESTIONS_PER_STEP = 8


def shrink(case: Case, fails: Callable[[Case], bool], seconds: float) -> tuple[Case, bool]:
    """The simplest case found that `fails`, and whether the steps ran out before the time did.

    A case that is still too large to read gets three times the `seconds`.
    """
    start, before = monotonic(), None
    while case is not before:
        before = case
        for steps in (_fewer_locations, _fewer_edges, _plainer_numbers):
            untried = _candidates(case, steps)
            while candidate := next(untried, None):
                allowed = seconds if len(case.arrays.point) <= TINY else 3 * seconds
                if monotonic() - start > allowed:
                    return case, False
                if fails(candidate):
                    case, untried = candidate, _candidates(candidate, steps)
    case = next(filter(fails, _candidates(case, _probabilities_summing_to_one)), case)
    others = cases_like(case, case.arrays, _QUESTIONS_PER_STEP)
    plainer = (other for other in others if intricacy(other) < intricacy(case))
    return next(filter(fails, plainer), case), True


def _candidates(case: Case, steps: Callable[[Arrays], Iterator[Arrays]]) -> Iterator[Case]:
    for arrays in steps(case.arrays):
        yield from cases_like(case, arrays, _QUESTIONS_PER_STEP)


def _parts(count: int) -> Iterator[Ints]:
    """Proper parts of `range(count)` to remove: all but one item, halves, quarters, ..., items."""
    items, pieces = np.arange(count, dtype=np.int32), 1
    if count > 2:
        yield items[1:]
    while pieces < count:
        pieces = min(2 * pieces, count)
        yield from np.array_split(items, pieces)


def _fewer_locations(arrays: Arrays) -> Iterator[Arrays]:
    for points in _parts(len(arrays.weights)):
        yield _without_locations(arrays, np.flatnonzero(np.isin(arrays.point, points)))
    if len(arrays.point) > len(arrays.weights):
        for locations in _parts(len(arrays.point)):
            yield _without_locations(arrays, locations)


def _without_locations(arrays: Arrays, locations: np.ndarray) -> Arrays:
    kept = np.delete(np.arange(len(arrays.point)), locations)
    points, point = np.unique(arrays.point[kept], return_inverse=True)
    return arrays._replace(
        point=point.astype(np.int32),
        edge=arrays.edge[kept],
        offset=arrays.offset[kept],
        probability=arrays.probability[kept],
        weights=arrays.weights[points],
    )


def _fewer_edges(arrays: Arrays) -> Iterator[Arrays]:
    empty = np.setdiff1d(np.arange(len(arrays.edges)), arrays.edge)
    choices = list(_parts(len(arrays.edges)))
    if len(empty) > 1:
        choices.insert(0, empty)
    for edges in choices:
        smaller = arrays
        for edge in edges[::-1]:
            smaller = _contracted(smaller, edge)
        yield smaller


def _contracted(arrays: Arrays, gone: int) -> Arrays:
    """The ends of an edge become one vertex, and the edge's locations move there."""
    u, v = sorted(arrays.edges[gone])
    edges, lengths = np.delete(arrays.edges, gone, axis=0), np.delete(arrays.lengths, gone)
    edges = np.where(edges == v, u, edges - (edges > v))
    neighbour, end = np.argwhere(edges == u)[0].tolist()
    moved = arrays.edge == gone
    return arrays._replace(
        edges=edges,
        lengths=lengths,
        edge=np.where(moved, neighbour, arrays.edge - (arrays.edge > gone)),
        offset=np.where(moved, end * lengths[neighbour], arrays.offset),
    )


def _plainer_numbers(arrays: Arrays) -> Iterator[Arrays]:
    for weights in _plainer(arrays.weights):
        yield arrays._replace(weights=weights)
    for probability in _plainer(arrays.probability):
        yield arrays._replace(probability=probability)
    length = arrays.lengths[arrays.edge]
    share = np.divide(arrays.offset, length, out=np.zeros(len(length)), where=length > 0)
    for lengths in _plainer(arrays.lengths):
        yield arrays._replace(lengths=lengths, offset=share * lengths[arrays.edge])
    # Any end of an edge is plain, and any other offset moves to an end or the middle.
    for location in np.flatnonzero((share > 0) & (share < 1)).tolist():
        plainer_shares = (0, 1) if share[location] == 0.5 else (0, 1, 0.5)
        for plain in plainer_shares:
            yield arrays._replace(offset=_with(arrays.offset, location, plain * length[location]))


def _probabilities_summing_to_one(arrays: Arrays) -> Iterator[Arrays]:
    """The same expected distances, with each point's total probability moved into its weight."""
    mass = np.bincount(arrays.point, arrays.probability)
    if mass.all() and (mass != 1).any():
        probability = arrays.probability / mass[arrays.point]
        yield arrays._replace(probability=probability, weights=arrays.weights * mass)


def _plainer(values: np.ndarray) -> Iterator[np.ndarray]:
    """All of the values made 1, and then each one made plainer."""
    if np.count_nonzero(values != 1) > 1:
        yield np.ones(len(values))
    for index, value in enumerate(values.tolist()):
        for plain in dict.fromkeys((1.0, 2.0, 0.5, float(round(value)), round(value, 1))):
            if plain and _oddness(plain) < _oddness(value):
                yield _with(values, index, plain)


def _oddness(value: float) -> tuple[bool, bool, int, float]:
    """0 is odder than 1, and plainer than the rest. No number becomes 0, which might be blamed."""
    return value != 1, value != 0, len(repr(value)), abs(value - 1)


def _with(values: np.ndarray, index: int, value: float) -> np.ndarray:
    return np.where(np.arange(len(values)) == index, value, values)
