"""Seeded experiments such as a user might write, with the real counts of every solver on them."""

from contextlib import suppress
from itertools import cycle, islice, product
from random import Random
from typing import NamedTuple

from algorithms import cover, k_center, least_ranges
from algorithms.errors import UnsupportedError
from experiments.running.bare_instance import Arrays
from experiments.running.measuring.meters import allocated
from generators import FAMILIES, default_range, generate
from generators.families.ranges import range_for_centers
from tests.support.counted import counted

DEFAULT_SIZES = tuple(2**power for power in range(10, 15))
SOLVERS = ("paper", "sweep", "naive", "path", "kariv-hakimi")
_MOST_POINTS = {("paper", "k_center"): 1024, ("naive", "k_center"): 256, ("naive", "cover"): 2048}
"""These take quadratic time, so a user would cap their sizes too."""


class Ordinary(NamedTuple):
    family: str
    sizes: tuple[int, ...] = DEFAULT_SIZES
    points: tuple[int | None, ...] = (None,)
    vertices: tuple[int | None, ...] = (None,)
    point_share: float | None = None
    radius: float | None = None
    k: int | None = None
    """Without it the problem is cover."""
    range_factor: float | None = None
    wanted_centers: int | None = None
    centers_at: str = "anywhere"
    seeds: tuple[int, ...] = (0, 1, 2)

    def __str__(self):
        chosen = [
            f"{name} = {value}"
            for name, value in self._asdict().items()
            if value != self._field_defaults.get(name, self.family)
        ]
        return ", ".join([self.family, *chosen])

    @property
    def problem(self):
        return "cover" if self.k is None else "k_center"

    @property
    def varies(self):
        if len(self.points) > 1:
            return "n"
        return "vertices" if len(self.vertices) > 1 else "M"


def plain_grid(count=132, seed=2017):
    """Each family in turn at the default sizes, with n and |T| fixed or growing."""
    random = Random(seed)
    for family in islice(cycle(FAMILIES), count):
        yield _as_the_family_allows(
            Ordinary(family, k=random.choice([None, None, 8])),
            random.choice([{}, {"points": (64,)}, {"point_share": 1 / 64}, {"point_share": 1}]),
            random.choice([{}, {"vertices": (1000,)}]),
        )


def varied_grid(count=132, seed=1979):
    """As `plain_grid`, with other radii, ranges, k, sizes and seeds, and other things to vary."""
    random = Random(seed)
    for family in islice(cycle(FAMILIES), count):
        question = random.choice(
            [
                {},
                {"k": random.choice([1, 2, 5, 32, 200])},
                {"range_factor": random.choice([1, 1.1, 2, 10, 1000])},
                {"wanted_centers": random.choice([1, 3, 20, 100])},
            ]
        )
        plain = Ordinary(
            family,
            sizes=random.choice(
                [DEFAULT_SIZES] * 3 + [(1000, 3000, 9000), (500, 1000, 2000, 5000)]
            ),
            centers_at=random.choice(["anywhere"] * 3 + ["vertices"]),
            seeds=random.choice([(0,), (7,), (3, 4), (5, 6, 7)]),
            **question,
        )
        points = [
            {},
            {"points": (random.choice([1, 2, 10, 100, 256]),)},
            {"point_share": random.choice([0.002, 0.01, 0.1, 0.5, 1])},
            {"sizes": (4096,), "points": (4, 16, 64, 256, 1024)},
        ]
        trees = [
            {},
            {"vertices": (random.choice([2, 10, 100, 500, 2000, 5000, 50000]),)},
            {"sizes": (512,), "vertices": DEFAULT_SIZES},
        ]
        radius = {"radius": random.choice([None, 0, 0.1, 1, 16, 100])}
        yield _as_the_family_allows(plain, random.choice(points), random.choice(trees), radius)


def _as_the_family_allows(experiment, *changes):
    """Make each change that leaves one thing to vary, and that the family does not refuse."""
    for change in changes:
        changed = experiment._replace(**change)
        if sum(len(axis) > 1 for axis in (changed.sizes, changed.points, changed.vertices)) != 1:
            continue
        try:
            _instance(changed, changed.sizes[0], changed.points[-1], changed.vertices[0], seed=0)
        except ValueError:
            continue
        experiment = changed
    return experiment


def _instance(experiment, size, points, vertices, seed):
    if experiment.point_share:
        points = max(1, round(experiment.point_share * size))
    options = {"points": points, "vertices": vertices, "radius": experiment.radius}
    return generate(experiment.family, size, seed, **options)


def _range(experiment, instance):
    least = least_ranges(instance, centers_at=experiment.centers_at).max()
    if experiment.range_factor:
        return experiment.range_factor * least
    if experiment.wanted_centers:
        return max(least, range_for_centers(instance, experiment.wanted_centers))
    return max(least, default_range(experiment.family, instance))


def rows_of(experiment):
    """Return the experiment's trials, with counts and memory but no times."""
    labels = {name: getattr(experiment, name) for name in ("family", "problem", "varies", "k")}
    labels |= {"experiment": str(experiment), "centers_at": experiment.centers_at}
    solve = cover if experiment.k is None else k_center
    rows = []
    axes = experiment.sizes, experiment.points, experiment.vertices, experiment.seeds
    for size, points, vertices, seed in product(*axes):
        instance = _instance(experiment, size, points, vertices, seed)
        asked, arrays = experiment.k or _range(experiment, instance), Arrays.of(instance)
        for solver in SOLVERS:
            if instance.point_count > _MOST_POINTS.get((solver, experiment.problem), size):
                continue
            try:
                with allocated() as peak:
                    solution = solve(
                        arrays.instance(), asked, solver, centers_at=experiment.centers_at
                    )
            except UnsupportedError:
                continue
            rows.append(
                counted(instance, solution, solver, **labels, seed=seed, peak_bytes=peak.bytes)
            )
    return rows


def warm_up():
    """Load every kernel, since that is no part of a solve's memory."""
    for family in ("path-certain", "sweep-hard"):
        instance = generate(family, 768)
        for solver, centers_at in product(SOLVERS, ("anywhere", "vertices")):
            with suppress(UnsupportedError):
                cover(instance, default_range(family, instance), solver, centers_at=centers_at)
                k_center(instance, 3, solver, centers_at=centers_at)
