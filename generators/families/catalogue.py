"""The table of instance families, and the calls that draw from them."""

import copy
import numbers
from dataclasses import dataclass, replace

import numpy as np

from algorithms.instance import Instance
from algorithms.kernels.array_types import Ints
from algorithms.validation import LARGEST_COUNT, require_known
from generators.families import points, shapes
from generators.families.comb import COMB
from generators.families.family import Family, Request
from generators.families.hull_heavy import HULL_HEAVY
from generators.families.ranges import least_feasible_range
from generators.families.sweep_hard import SWEEP_HARD

_LIGHTEST, _HEAVIEST = 0.5, 2.0
_LARGEST_RADIUS = 100_000
"""A walk takes a step for each edge, so a radius without a limit could take for ever."""


@dataclass(frozen=True)
class _Recipe:
    """Random points on a tree of one shape. Local ones stay within a radius of their homes."""

    shape: shapes.Shape
    default_radius: float = 4.0
    scattered: bool = False
    skewed: bool = False
    weighted: bool = False
    on_vertices: bool = False
    certain: bool = False

    def family(self, description: str) -> Family:
        if self.scattered:
            return Family(description, self.build, least_feasible_range)
        if self.certain:
            return Family(description, self.build, self.default_radius)
        return Family(description, self.build, self._local_range, parameters=("radius",))

    def build(self, request: Request, random: np.random.Generator) -> Instance:
        size, count = request.size, request.point_count
        if self.certain:
            request.require(points=size)
            count = size
        tree = shapes.grow(self.shape, request.vertex_count, random)
        if self.skewed:
            counts = points.skewed_counts(size, count, random)
        else:
            counts = points.even_counts(size, count)
        point = np.repeat(np.arange(count, dtype=np.int32), counts)
        if self.scattered or self.certain:
            spots = points.scattered(tree, size, random)
        else:
            spots = self._local_spots(tree, point, request.radius, random)
        if self.on_vertices:
            spots = points.on_vertices(tree, spots)
        probability = points.probabilities(point, random)
        weights = random.uniform(_LIGHTEST, _HEAVIEST, count) if self.weighted else np.ones(count)
        return points.shuffled(tree, points.Points(point, spots, probability, weights), random)

    def _local_spots(
        self, tree: shapes.Tree, point: Ints, radius: float | None, random: np.random.Generator
    ) -> points.Spots:
        # Longer walks draw more numbers. So `random` always takes the default walks, and a copy
        # takes any others: what is drawn afterwards is then the same at every radius.
        twin = copy.deepcopy(random)
        default_spots = points.local(tree, point, self.default_radius, random)
        if radius is None or radius == self.default_radius:
            return default_spots
        return points.local(tree, point, radius, twin)

    def _local_range(self, instance: Instance) -> float:
        """One range for all sizes, seeds and radii up to the default; more if a point needs it.

        Up to the default radius, each point is covered from its home.
        """
        furthest = self.default_radius + (shapes.LONGEST_EDGE / 2 if self.on_vertices else 0)
        from_home = furthest * (_HEAVIEST if self.weighted else 1)
        return max(from_home, least_feasible_range(instance))


_SHAPES = {
    "random": ("a uniform random tree", _Recipe(shapes.uniform)),
    "caterpillar": ("a path with a leg at each vertex", _Recipe(shapes.caterpillar)),
    # A star is only two edges wide: with a longer radius, its hub would cover every point.
    "star": ("a star", _Recipe(shapes.star, default_radius=0.5)),
    "path": ("a path", _Recipe(shapes.path)),
    "balanced": ("a complete binary tree", _Recipe(shapes.balanced)),
}
_VARIANTS: dict[str, tuple[str, dict]] = {
    "": ("local points", {}),
    "-scattered": ("points scattered over the whole tree", {"scattered": True}),
    "-skewed": ("local points with skewed numbers of locations", {"skewed": True}),
    "-weighted": ("local points with weights", {"weighted": True}),
    "-vertices": ("local points whose locations are vertices", {"on_vertices": True}),
    "-certain": ("points with one location each", {"certain": True}),
}

FAMILIES: dict[str, Family] = {
    **{
        name + suffix: replace(recipe, **changes).family(f"{tree}; {kind}")
        for name, (tree, recipe) in _SHAPES.items()
        for suffix, (kind, changes) in _VARIANTS.items()
    },
    "comb": COMB,
    "hull-heavy": HULL_HEAVY,
    "sweep-hard": SWEEP_HARD,
}


def generate(
    family: str,
    size: int,
    seed: int = 0,
    *,
    points: int | None = None,
    vertices: int | None = None,
    radius: float | None = None,
) -> Instance:
    """An instance with `size` locations (M); the same arguments give the same instance.

    Unless the family fixes them, `points` (n) defaults to M / 4 and `vertices` (|T|) to M.
    A local point's locations lie within `radius` of its home, and nothing else depends on it.
    """
    chosen = _family(family)
    if radius is not None and "radius" not in chosen.parameters:
        raise ValueError(
            f"cannot generate {family}: it has no radius. "
            "Only the families of local points have one, such as random and path-weighted"
        )
    request = Request(
        _whole("size", size, 1, LARGEST_COUNT),
        None if points is None else _whole("points", points, 1, size),
        None if vertices is None else _whole("vertices", vertices, 2, LARGEST_COUNT),
        None if radius is None else _radius(radius),
    )
    random = np.random.default_rng(_whole("seed", seed, 0, 2**64 - 1))
    try:
        return chosen.build(request, random)
    except ValueError as error:
        raise ValueError(f"cannot generate {family}: {error}") from None


def check_parameters(family: str, parameters: dict[str, object]) -> None:
    """Refuse a parameter that the family does not take, or a value that `generate` would."""
    taken = _family(family).parameters
    for name, value in parameters.items():
        if name not in taken:
            known = ", ".join(taken) or "none"
            raise ValueError(f"the family {family} has no parameter {name}; it has {known}")
        _radius(value)


def default_range(family: str, instance: Instance) -> float:
    """The range at which this instance of the family is meant to be run. It is feasible."""
    chosen = _family(family).covering_range
    return chosen(instance) if callable(chosen) else chosen


def _family(name: str) -> Family:
    return FAMILIES[require_known("family", name, FAMILIES)]


def _whole(name: str, value: object, least: int, most: int) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, numbers.Integral)
        or not least <= int(value) <= most
    ):
        raise ValueError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)


def _radius(value: object) -> float:
    if (
        isinstance(value, bool)
        or not isinstance(value, numbers.Real)
        or value < 0
        or not value <= _LARGEST_RADIUS
    ):
        raise ValueError(f"radius must be a number from 0 to {_LARGEST_RADIUS:,}, not {value!r}")
    return float(value)
