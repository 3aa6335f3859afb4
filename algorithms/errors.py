"""What solvers and the checker raise."""

from collections.abc import Sequence

from algorithms.kernels.array_types import Floats, Ints


class UnsupportedError(ValueError):
    """A solver does not take this problem or this instance."""


class TooLargeError(ValueError, MemoryError):
    """A result would not fit in memory, so it was not begun."""


class VerificationError(ValueError):
    """A solution is wrong, or its witnesses do not prove it optimal."""


class CoverageOnlyWarning(UserWarning):
    """A solution has no witnesses, so its optimality was not checked."""


class InfeasibleError(ValueError):
    """No center can cover `points`; `needed[i]` is the least range that reaches `points[i]`."""

    def __init__(
        self, covering_range: float, points: Ints, needed: Floats, names: Sequence[str]
    ) -> None:
        """`names` stand for the first few of `points` in the message."""
        super().__init__(covering_range, points, needed, names)
        self.covering_range = covering_range
        self.points = points
        self.needed = needed
        self.names = names

    @property
    def least_range(self) -> float:
        """The least range at which every point can be covered."""
        return float(self.needed.max())

    def __str__(self) -> str:
        count, unnamed = len(self.points), len(self.points) - len(self.names)
        listed = ", ".join(self.names) + (f" and {unnamed} more" if unnamed else "")
        return (
            f"range {self.covering_range!r} leaves {count} point{'s' * (count > 1)} out of reach: "
            f"{listed}. The least range that reaches every point is {self.least_range!r}."
        )
