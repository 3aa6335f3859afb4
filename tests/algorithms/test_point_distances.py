from random import Random

import numpy as np
import pytest

from algorithms import (
    Centers,
    Instance,
    expected_distances,
    least_ranges,
    medians,
    nearest_centers,
)
from generators import generate
from tests.support.cases import case_instance
from tests.support.exact import Exact
from tests.support.random_cases import HOSTILE, TIED, random_case, random_spots


def as_centers(spots):
    return Centers(*zip(*spots, strict=True))


@pytest.mark.parametrize("centers_at", ["anywhere", "vertices"])
def test_no_spot_is_nearer_to_a_point_than_its_median(centers_at):
    random = Random(0)
    for _ in range(150):
        case = random_case(random, "sweep")
        instance = case_instance(case)
        found = medians(instance, centers_at=centers_at)
        exact = Exact(case, centers_at, zip(found.edge, found.offset, strict=True))
        assert len(found) == instance.point_count
        for point, distances in enumerate(exact.existing):
            assert distances[point] == min(spot[point] for spot in exact.spots), case
        if centers_at == "vertices":
            assert ((found.offset == 0) | (found.offset == instance.lengths[found.edge])).all()


@pytest.mark.parametrize("kind", ["tied", "zeros", "decimals", "huge", "tiny", "mixed-weights"])
def test_the_table_agrees_with_fractions(kind):
    random, numbers = Random(kind), HOSTILE.get(kind, TIED)
    for _ in range(40):
        case = random_case(random, "sweep", numbers)
        spots = random_spots(random, case, random.randint(1, 9), numbers)
        exact = np.array(Exact(case, "vertices", spots).existing, float).T
        table = expected_distances(case_instance(case), as_centers(spots))
        rounding = 0 if numbers is TIED else 1e-13 * exact.max()
        assert np.abs(table - exact).max() <= rounding, case


@pytest.mark.parametrize("family", ["random", "caterpillar-scattered", "star-skewed", "path"])
def test_both_agree_with_the_solver_on_larger_trees(family):
    instance = generate(family, 1500)
    centers = medians(instance)
    table = expected_distances(instance, centers)
    assert table.diagonal() == pytest.approx(least_ranges(instance))
    assert table[:, ::7].min(axis=1) == pytest.approx(nearest_centers(instance, centers[::7])[1])


@pytest.mark.parametrize(
    ("chosen", "edges"),
    [
        (1, [5]),
        (np.int64(-1), [6]),
        ([2, 0], [6, 4]),
        (slice(2), [4, 5]),
        (np.array([True, False, True]), [4, 6]),
        ([], []),
    ],
)
def test_some_centers_can_be_chosen(chosen, edges):
    some = Centers([4, 5, 6], [0.4, 0.5, 0.6])[chosen]
    assert some.edge.tolist() == edges
    assert some.offset.tolist() == [edge / 10 for edge in edges]


def test_two_centers_do_not_unpack_as_edges_and_offsets():
    with pytest.raises(TypeError):
        _edge, _offset = Centers([4, 5], [0.4, 0.5])


def test_no_centers_give_no_columns():
    instance = generate("random", 64)
    assert expected_distances(instance, medians(instance)[[]]).shape == (instance.point_count, 0)


def test_a_table_beyond_the_memory_is_refused():
    zeros = np.zeros(2**20, int)
    instance = Instance.from_arrays([[0, 1]], [1], np.arange(2**20), zeros, zeros, zeros + 1)
    with pytest.raises(ValueError, match=r"1,048,576 centers takes 8,796\.1 GB") as refusal:
        expected_distances(instance, Centers(zeros, zeros))
    assert isinstance(refusal.value, MemoryError)  # which a trial stores as out_of_memory


def test_bad_arguments_are_named():
    instance = generate("random", 64)
    with pytest.raises(ValueError, match="expected an Instance, not str"):
        medians("tree.nwk")
    with pytest.raises(ValueError, match="centers_at must be"):
        medians(instance, centers_at="leaves")
    with pytest.raises(ValueError, match=r"centers\.edge\[0\] = 999 is out of range"):
        expected_distances(instance, Centers([999], [0.0]))
