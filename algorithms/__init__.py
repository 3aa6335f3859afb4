"""Instances in, certified solutions out.

>>> from algorithms import Instance, cover, verify
>>> instance = Instance.from_arrays(
...     edges=[[0, 1], [1, 2]], lengths=[4, 4],
...     point=[0, 0, 1], edge=[0, 0, 1], offset=[0, 2, 4], probability=[0.5, 0.5, 1],
... )
>>> solution = cover(instance, 2.0)
>>> len(solution.centers)
2
>>> verify(instance, solution)
"""

from algorithms.certificate.verification import verify
from algorithms.errors import CoverageOnlyWarning, InfeasibleError, VerificationError
from algorithms.instance import Instance
from algorithms.point_distances import expected_distances, medians
from algorithms.solution import Centers, Solution
from algorithms.solvers import cover, k_center, least_ranges, nearest_centers, trade_off
from algorithms.work import Work

__all__ = [
    "Centers",
    "CoverageOnlyWarning",
    "InfeasibleError",
    "Instance",
    "Solution",
    "VerificationError",
    "Work",
    "cover",
    "expected_distances",
    "k_center",
    "least_ranges",
    "medians",
    "nearest_centers",
    "trade_off",
    "verify",
]
