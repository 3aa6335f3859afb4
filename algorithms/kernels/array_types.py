"""Names for the array types that kernels take."""

from collections.abc import Callable
from operator import itemgetter
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Records: TypeAlias = NDArray[Any]
"""A structured array, whose fields kernels read as attributes: `nodes[node].top`."""
Record: TypeAlias = Any
"""One row of such an array. It is a reference, so assigning a field writes through."""

NONE = -1
"""Stands for a missing index."""

wide = cast(Callable[[Any], int], np.int64)
"""A stored small integer as a full one.

A kernel that is passed it is compiled for one type only. And a shift, a product or a running count
needs it to give the same in plain Python, where numpy keeps the small width and wraps.
"""


class _Row(np.void):  # type: ignore[misc]
    """A record whose fields are attributes in plain Python too, and faster than `np.record`'s."""


def record_type(*, floats: str = "", counts: str = "", ints: str = "") -> np.dtype:
    """A row of floats, 64-bit counts and 32-bit integers, with these space-separated names."""
    kinds = (floats, "f8"), (counts, "i8"), (ints, "i4")
    fields = [(name, kind) for names, kind in kinds for name in names.split()]
    for name, _ in fields:
        setattr(_Row, name, _field(name))
    return np.dtype((_Row, np.dtype(fields, align=True)))


def _field(name: str) -> property:
    def assign(row: Record, value: float) -> None:
        row[name] = value

    return property(itemgetter(name), assign)
