from collections import Counter

import numpy as np
import pytest

from experiments.running import Experiment
from experiments.stress.questions import hard_cases
from tests.support.exact import Exact


def cases(count, seed=0, **settings):
    return list(hard_cases(Experiment(name="test", **settings), count, seed))


def exact_of(case):
    arrays = case.arrays
    spots = np.column_stack([arrays.edge, arrays.offset, arrays.probability]).tolist()
    points = [{"weight": weight, "locations": []} for weight in arrays.weights.tolist()]
    for point, (edge, offset, probability) in zip(arrays.point, spots, strict=True):
        points[point]["locations"].append([int(edge), offset, probability])
    lengths = arrays.lengths.tolist()
    edges = [[*ends, lengths[edge]] for edge, ends in enumerate(arrays.edges.tolist())]
    return Exact({"edges": edges, "points": points}, case.centers_at)


@pytest.mark.parametrize("centers_at", ["anywhere", "vertices"])
def test_exact_and_tolerant_arithmetic_agree_and_many_ranges_are_on_or_under_a_tie(centers_at):
    seen = Counter()
    for case in cases(240, centers_at=centers_at)[:120]:
        fewest, at = exact_of(case).fewest_centers, case.covering_range
        count = fewest(at)
        assert count == fewest(at * (1 + 2e-9)) == len(case.solve(case.arrays.instance()).centers)
        seen["on"] += at > 0 and fewest(np.nextafter(at, 0)) != count
        seen["under"] += fewest(at + 1e-8 * max(at, 1)) != count
    assert seen["on"] > 15
    assert seen["under"] > 8


def test_the_cases_have_every_awkward_feature():
    seen = Counter()
    for case in cases(300):
        arrays, degrees = case.arrays, np.bincount(case.arrays.edges.ravel())
        length, sums = arrays.lengths[arrays.edge], np.bincount(arrays.point, arrays.probability)
        at_vertex = (arrays.offset == 0) | (arrays.offset == length)
        vertex = arrays.edges[arrays.edge, (arrays.offset > 0).astype(int)][at_vertex]
        features = {
            "zero length": 0 in arrays.lengths,
            "zero weight": 0 in arrays.weights,
            "zero probability": 0 in arrays.probability,
            "zero range": case.covering_range == 0,
            "sum over one": (sums > 1.01).any(),
            "sum under one": (sums < 0.99).any(),
            "shared vertex": len(set(vertex)) < len(vertex),
            "long path": len(degrees) > 5 and degrees.max() == 2,
            "star": len(degrees) > 5 and degrees.max() == len(degrees) - 1,
            "certain": len(sums) == len(length) > 3,
            "inexact": (arrays.lengths * 64 % 1).any(),
        }
        seen.update({name: int(present) for name, present in features.items()})
    assert min(seen.values()) >= 4, seen


def test_the_seed_sets_the_cases():
    def drawn(seed):
        found = cases(25, seed, problem="k_center")
        return [(case.arrays.content_hash(), case.k) for case in found]

    assert len(drawn(1)) == 25
    assert drawn(1) == drawn(1) != drawn(2)
