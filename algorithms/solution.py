"""What solvers return."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from algorithms.kernels.array_types import Floats, Ints
from algorithms.work import Work

CentersAt: TypeAlias = Literal["anywhere", "vertices"]

_MOST_LISTED = 3


@dataclass(frozen=True, eq=False)
class Centers:
    """Center `c` lies on edge `edge[c]`, at distance `offset[c]` from that edge's first end."""

    edge: Ints
    offset: Floats

    def __len__(self) -> int:
        return len(self.edge)

    def __getitem__(self, chosen: ArrayLike | slice) -> "Centers":
        """Some of the centers, chosen by a number, a list of numbers, a slice or a mask."""
        rows: Any = chosen
        edge, offset = np.asarray(self.edge)[rows], np.asarray(self.offset)[rows]
        return Centers(np.atleast_1d(edge), np.atleast_1d(offset))

    # Otherwise `edge, offset = centers` would quietly take two centers apart.
    __iter__ = None

    def __repr__(self) -> str:
        if len(self) > _MOST_LISTED:
            return f"<Centers count={len(self)}>"
        edge, offset = (np.ravel(each).tolist() for each in (self.edge, self.offset))
        return f"Centers({edge=}, {offset=})"


NO_CENTERS = Centers(np.empty(0, np.int32), np.empty(0))


class Placement(NamedTuple):
    """A solver's answer for one range: the fields of `Solution` that the solver has to find."""

    centers: Centers
    assignment: Ints
    witnesses: Ints | None


@dataclass(frozen=True, eq=False)
class Solution:
    """Centers that cover every point, with the proof that no better ones exist.

    `assignment[p]` is a center that covers point `p`; it need not be the nearest.

    `witnesses` are points. For cover there is one for each center, and no two can share a center.
    For k-center (`k` is set) they are one point that cannot be covered, or `k + 1` that cannot
    share a center, just below `covering_range`. A solver that gives no proof leaves them `None`.

    With `existing` centers, `centers` and `k` are of the new ones only, and no existing center
    covers a witness. `assignment` numbers the existing centers after the new ones.
    """

    centers: Centers
    assignment: Ints
    covering_range: float
    witnesses: Ints | None = None
    k: int | None = None
    centers_at: CentersAt = "anywhere"
    solver: str = ""
    work: Work = field(default_factory=Work, repr=False)
    existing: Centers | None = None

    def __repr__(self) -> str:
        facts = {
            "centers": len(self.centers),
            "existing": len(self.existing) if self.existing else None,
            "covering_range": self.covering_range,
            "k": self.k,
            "centers_at": None if self.centers_at == "anywhere" else self.centers_at,
            "solver": self.solver or None,
        }
        listed = " ".join(f"{name}={value}" for name, value in facts.items() if value is not None)
        return f"<Solution {listed}>"

    @property
    def all_centers(self) -> Centers:
        """The new centers and then the existing ones, as `assignment` numbers them."""
        if self.existing is None:
            return self.centers
        return Centers(
            np.concatenate([self.centers.edge, self.existing.edge]),
            np.concatenate([self.centers.offset, self.existing.offset]),
        )
