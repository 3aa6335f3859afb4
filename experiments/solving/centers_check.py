"""Judge bare centers, which come with no assignment and no witnesses."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from algorithms import (
    Centers,
    InfeasibleError,
    Instance,
    Solution,
    VerificationError,
    cover,
    k_center,
    nearest_centers,
    verify,
)
from algorithms.kernels.array_types import Floats, Ints
from algorithms.solution import CentersAt
from algorithms.tolerance import outer_limit
from generators.output.wording import counted


class AchievedRange(NamedTuple):
    """How at most k centers compare with the best k."""

    solution: Solution
    """Each point with its nearest center, at the range that the centers achieve."""
    least_range: float
    distances: Floats
    """Each point's weighted expected distance to its center."""

    @property
    def covering_range(self) -> float:
        return self.solution.covering_range

    @property
    def is_optimal(self) -> bool:
        return self.covering_range == self.least_range

    @property
    def ratio(self) -> float:
        """1 within the tolerance. Otherwise it is infinite if the least range is 0."""
        if self.is_optimal:
            return 1.0
        return self.covering_range / self.least_range if self.least_range else math.inf


def verify_centers(
    instance: Instance, centers: Centers, covering_range: float, centers_at: CentersAt
) -> Solution:
    """Return the centers as a solution, with witnesses, if they cover all and no fewer do."""
    try:
        optimal = cover(instance, covering_range, centers_at=centers_at)
    except InfeasibleError as error:
        raise VerificationError(f"coverage fails, as it would for any centers: {error}") from None
    verify(instance, optimal)
    fewest = len(optimal.centers)
    require_allowed(instance, centers, centers_at)
    try:
        solution = as_cover(instance, centers, covering_range, centers_at)
    except VerificationError as error:
        counts = f"The table has {counted(len(centers), 'center')}, and the optimum is {fewest:,}."
        raise VerificationError(f"coverage fails: {error}. {counts}") from None
    if len(centers) > fewest:
        raise VerificationError(
            f"optimality fails: the {len(centers):,} centers cover every point, "
            f"but the optimum is {fewest:,}"
        )
    return replace(solution, witnesses=optimal.witnesses)


def verify_k_centers(
    instance: Instance, centers: Centers, k: int, centers_at: CentersAt
) -> AchievedRange:
    """Return the range that the centers achieve, beside the least that `k` centers can.

    The solution has witnesses if it is optimal. More than `k` centers, none, or one that lies
    where it may not, raise `VerificationError`.
    """
    optimal = k_center(instance, k, centers_at=centers_at)
    verify(instance, optimal)
    require_allowed(instance, centers, centers_at, k)
    achieved = achieved_range(instance, centers, k, centers_at, optimal.covering_range)
    if not achieved.is_optimal:
        return achieved
    return achieved._replace(solution=replace(achieved.solution, witnesses=optimal.witnesses))


def require_allowed(
    instance: Instance, centers: Centers, centers_at: CentersAt, k: int | None = None
) -> None:
    """Raise `VerificationError` for more than `k` centers, or for one where none may lie."""
    if k is not None and len(centers) > k:
        raise VerificationError(f"there are {len(centers):,} centers, but k is {k:,}")
    inside = (centers.offset > 0) & (centers.offset < instance.lengths[centers.edge])
    if centers_at == "vertices" and inside.any():
        raise VerificationError(f"center {inside.argmax()} is not at a vertex")


def as_cover(
    instance: Instance, centers: Centers, covering_range: float, centers_at: CentersAt
) -> Solution:
    """Return each point with its nearest center. If that is too far, raise `VerificationError`."""
    assignment, distances = _nearest(instance, centers)
    uncovered = uncovered_points(instance, distances, covering_range)
    if len(uncovered):
        worst = int(uncovered[distances[uncovered].argmax()])
        message = (
            f"no center covers point {instance.point_name(worst)} at range {covering_range!r}: "
            f"the nearest is at expected distance {distances[worst]}"
        )
        if len(uncovered) > 1:
            message += f" ({len(uncovered):,} points are uncovered)"
        raise VerificationError(message)
    return Solution(centers, assignment, covering_range, centers_at=centers_at)


def achieved_range(
    instance: Instance, centers: Centers, k: int, centers_at: CentersAt, least_range: float
) -> AchievedRange:
    """Centers that cover every point at `least_range`, by the tolerance rule, achieve just that."""
    assignment, distances = _nearest(instance, centers)
    falls_short = len(uncovered_points(instance, distances, least_range)) > 0
    covering_range = float(distances.max()) if falls_short else least_range
    solution = Solution(centers, assignment, covering_range, k=k, centers_at=centers_at)
    return AchievedRange(solution, least_range, distances)


def uncovered_points(instance: Instance, distances: Floats, covering_range: float) -> Ints:
    """Return the points whose weighted distances pass the range by more than the tolerance."""
    weights = instance.weights
    limit = np.where(weights > 0, outer_limit(instance, covering_range), 0)
    return np.flatnonzero(distances > weights * limit)


def _nearest(instance: Instance, centers: Centers) -> tuple[Ints, Floats]:
    if not len(centers):
        raise VerificationError("there are no centers")
    return nearest_centers(instance, centers)
