"""Farthest-first for k-center: put the next center at the median of the worst-served point."""

import numpy as np

from algorithms import expected_distances, medians


def solve(instance, k, seed, starts=1):
    totals = np.bincount(instance.point, instance.probability)
    if np.ptp(instance.weights) > 0 or not np.allclose(totals, 1):
        raise NotImplementedError("it needs equal weights, and probabilities that sum to 1")
    candidates = medians(instance)
    firsts = np.random.default_rng(seed).integers(len(candidates), size=starts)
    _, chosen = min(spread_from(first, instance, candidates, k) for first in firsts)
    return candidates[chosen]


def spread_from(first, instance, candidates, k):
    """Return the range that k centers achieve, and the points at whose medians they stand."""
    chosen, distances = [], np.full(len(candidates), np.inf)
    for _ in range(k):
        chosen.append(int(distances.argmax() if chosen else first))
        newest = expected_distances(instance, candidates[chosen[-1]])
        distances = np.minimum(distances, newest[:, 0])
    return distances.max(), chosen
