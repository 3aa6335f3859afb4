"""A hint that starts loading memory early. On large shuffled trees, waiting for it is most of the
time that a linear pass takes."""

from numpy.typing import NDArray

AHEAD = 16
"""How many steps ahead a loop asks for what it will need."""


def prefetch(array: NDArray, index: int) -> None:
    """Start to load row `index` of a contiguous array. It has no effect, whatever the index."""
