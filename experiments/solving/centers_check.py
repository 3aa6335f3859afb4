"""Judge bare centers, which come with no assignment and no witnesses."""

from dataclasses import replace

import numpy as np

from algorithms import (
    Centers,
    InfeasibleError,
    Instance,
    Solution,
    VerificationError,
    cover,
    nearest_centers,
    verify,
)
from algorithms.solution import CentersAt
from algorithms.tolerance import outer_limit
from generators.output.wording import counted


def as_cover(
    instance: Instance,
    centers: Centers,
    covering_range: float,
    centers_at: CentersAt,
    k: int | None = None,
) -> Solution:
    """Each point with its nearest center. If that is too far, it raises `VerificationError`."""
    if not len(centers):
        raise VerificationError("there are no centers")
    assignment, distance = nearest_centers(instance, centers)
    weights, limit = instance.weights, outer_limit(instance, covering_range)
    uncovered = np.flatnonzero(distance > weights * np.where(weights > 0, limit, 0))
    if len(uncovered):
        worst = int(uncovered[distance[uncovered].argmax()])
        which = "range" if k is None else "the least possible range,"
        others = f" ({len(uncovered):,} points are uncovered)" * (len(uncovered) > 1)
        raise VerificationError(
            f"no center covers point {instance.point_name(worst)} at {which} {covering_range!r}: "
            f"the nearest is at expected distance {distance[worst]}{others}"
        )
    return Solution(centers, assignment, covering_range, None, k, centers_at)


def verify_centers(
    instance: Instance, centers: Centers, covering_range: float, centers_at: CentersAt
) -> Solution:
    """The centers as a solution, with witnesses, if they cover every point and no fewer do."""
    try:
        optimal = cover(instance, covering_range, centers_at=centers_at)
    except InfeasibleError as error:
        raise VerificationError(f"coverage fails, as it would for any centers: {error}") from None
    verify(instance, optimal)
    fewest = len(optimal.centers)
    inside = (centers.offset > 0) & (centers.offset < instance.lengths[centers.edge])
    if centers_at == "vertices" and inside.any():
        raise VerificationError(f"center {inside.argmax()} is not at a vertex")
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
