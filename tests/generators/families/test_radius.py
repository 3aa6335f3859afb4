import hashlib

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path

from algorithms import cover, least_ranges
from generators import FAMILIES, default_range, generate

SHAPES = ("random", "caterpillar", "star", "path", "balanced")
LOCAL = [shape + suffix for shape in SHAPES for suffix in ("", "-skewed", "-weighted", "-vertices")]
ARRAYS = ("edges", "lengths", "point", "edge", "offset", "probability", "weights")
RELEASED = {
    "": "ae5f4c1e1696e620",
    "-skewed": "acd0aeed3c0823f2",
    "-weighted": "281ac5427551a4c3",
    "-vertices": "6997c8f62e359d2a",
    "-scattered": "e9ad246ac046a602",
    "-certain": "0760038f254058a1",
}
"""From release 0.2.0, before a radius could be chosen."""


@pytest.mark.parametrize("suffix", RELEASED)
def test_the_default_gives_the_released_instances(suffix):
    digest = hashlib.sha256()
    for shape in SHAPES:
        instance = generate(shape + suffix, 200, 7)
        for name in ARRAYS:
            digest.update(getattr(instance, name).astype("<f8").tobytes())
    assert digest.hexdigest()[:16] == RELEASED[suffix]


@pytest.mark.parametrize(("family", "radius"), [("random-weighted", 4), ("star", 0.5)])
def test_naming_the_default_radius_changes_nothing(family, radius):
    np.testing.assert_equal(vars(generate(family, 99, radius=radius)), vars(generate(family, 99)))


@pytest.mark.parametrize("family", LOCAL)
def test_only_the_locations_depend_on_the_radius(family):
    usual = generate(family, 100, 3)
    for radius in (0, 1.25, 30):
        instance = generate(family, 100, 3, radius=radius)
        for name in ("edges", "lengths", "point", "probability", "weights"):
            np.testing.assert_array_equal(getattr(instance, name), getattr(usual, name))
        assert (instance.offset != usual.offset).any()


@pytest.mark.parametrize("family", LOCAL)
def test_at_radius_zero_a_point_is_certain(family):
    instance = generate(family, 100, radius=0)
    places = set(zip(instance.point, instance.edge, instance.offset, strict=True))
    assert len(places) == instance.point_count


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("radius", [0.3, 2, 4])
def test_locations_fill_the_radius_around_the_same_homes(shape, radius):
    homes, spread = (generate(shape, 200, vertices=60, radius=one) for one in (0, radius))
    distances = distances_between(homes, spread)
    assert 0.7 * min(radius, 2) < distances.max() <= radius


def distances_between(one, other):
    """From each location of an instance to the same location of another, on the same tree."""
    graph = coo_array((one.lengths, one.edges.T), shape=(one.vertex_count,) * 2)
    between_vertices = shortest_path(graph.tocsr(), directed=False)

    def ends(instance):
        first, second = instance.edges[instance.edge].T
        return (first, instance.offset), (second, instance.lengths[instance.edge] - instance.offset)

    ways = [a + between_vertices[u, v] + b for u, a in ends(one) for v, b in ends(other)]
    return np.where(one.edge == other.edge, abs(one.offset - other.offset), np.min(ways, axis=0))


@pytest.mark.parametrize("family", LOCAL)
def test_the_default_range_grows_only_when_it_must(family):
    usual = default_range(family, generate(family, 200))
    for radius in (0, 0.5, 9, 300):
        instance = generate(family, 200, radius=radius)
        chosen = default_range(family, instance)
        assert chosen == max(usual, least_ranges(instance).max())
        assert chosen == usual or radius > 0.5
        assert len(cover(instance, chosen).centers) >= 1


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_takes_the_parameters_that_it_lists(family):
    assert FAMILIES[family].parameters == (("radius",) if family in LOCAL else ())
    if family not in LOCAL:
        with pytest.raises(ValueError, match=f"cannot generate {family}: it has no radius"):
            generate(family, 64, radius=0)


@pytest.mark.parametrize("radius", [-1, float("nan"), float("inf"), 1e18, 10**400, "2", True, [1]])
def test_a_bad_radius_is_refused(radius):
    with pytest.raises(ValueError, match="radius must be a number from 0 to 100,000, not "):
        generate("random", 64, radius=radius)
