"""Inexact solvers with known ratios, for `stress` to judge."""

import random
from pathlib import Path

import numpy as np

from algorithms import Centers, cover, expected_distances, k_center, medians


def farthest_first(instance, k, centers_at="anywhere"):
    """Gonzalez's rule, on the medians. For certain points of equal weight its ratio is 2."""
    candidates = medians(instance, centers_at=centers_at)
    table = expected_distances(instance, candidates)
    chosen = [0]
    while len(chosen) < k:
        chosen.append(table[:, chosen].min(axis=1).argmax())
    return candidates[chosen]


def gonzalez(instance, k):
    is_certain = instance.location_count == instance.point_count
    if not (is_certain and len(set(instance.weights[instance.point] * instance.probability)) == 1):
        raise NotImplementedError("only certain points of equal weight")
    return farthest_first(instance, k)


def best_medians(instance, k):
    """The optimal clusters, each served from the best of its points' medians: a ratio of 3.

    Let f be the largest weight times mass in a cluster, and m that point's median. By the triangle
    inequality m is within 2 λ / f of the optimal center, which adds at most 2 λ for any point.
    """
    candidates = medians(instance)
    table = expected_distances(instance, candidates)
    cluster = k_center(instance, k).assignment
    return candidates[[table[cluster == each].max(axis=0).argmin() for each in set(cluster)]]


def greedy_medians(instance, covering_range):
    """Greedy set cover by the medians."""
    candidates = medians(instance)
    covers = expected_distances(instance, candidates) <= covering_range * (1 + 1e-10)
    np.fill_diagonal(covers, True)
    chosen = []
    while len(covers):
        chosen.append(covers.sum(axis=0).argmax())
        covers = covers[~covers[:, chosen[-1]]]
    return candidates[chosen]


def padded(instance, covering_range, copies=2):
    """Each optimal center several times, so that the ratio is exactly `copies`."""
    centers = cover(instance, covering_range).centers
    return Centers(np.repeat(centers.edge, copies), np.repeat(centers.offset, copies))


def unlucky(instance, covering_range, seed):
    """Optimal, but under one seed in four it loses one of three or more centers."""
    centers = cover(instance, covering_range).centers
    is_unlucky = random.Random(f"{seed} {instance.location_count}").random() < 0.25
    return centers[1:] if is_unlucky and len(centers) > 2 else centers


def experiment_with(folder, *entries, more=""):
    """Write an experiment whose solvers, given as the insides of TOML tables, may name these."""
    (folder / "heuristics.py").write_text(Path(__file__).read_text())
    solvers = ", ".join(f"{{ {entry} }}" for entry in entries)
    (folder / "experiment.toml").write_text(f"solvers = [{solvers}]\n{more}")
    return folder / "experiment.toml"
