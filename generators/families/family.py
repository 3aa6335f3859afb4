"""What a family of instances is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algorithms.instance import Instance


class Request(NamedTuple):
    """The M that the caller asked for, and the n, |T| and radius if it asked for any."""

    size: int
    points: int | None = None
    vertices: int | None = None
    radius: float | None = None

    @property
    def point_count(self) -> int:
        return self.points or max(self.size // 4, 1)

    @property
    def vertex_count(self) -> int:
        return self.vertices or max(self.size, 2)

    def require(self, *, points: int | None = None, vertices: int | None = None) -> None:
        """Refuse a request that differs from the counts that the family fixes."""
        for name, asked, fixed in (
            ("points", self.points, points),
            ("vertices", self.vertices, vertices),
        ):
            if None not in (asked, fixed) and asked != fixed:
                raise ValueError(f"at size {self.size} it has {fixed} {name}, not {asked}")


@dataclass(frozen=True)
class Family:
    description: str
    build: Callable[[Request, np.random.Generator], Instance]
    """Raises `ValueError` for a request that it cannot honour."""
    covering_range: float | Callable[[Instance], float]
    """A range at which each of its instances is feasible, and needs many centers if it can."""
    parameters: tuple[str, ...] = ()
    """The keywords of `generate` that it takes, apart from the numbers of points and vertices."""
