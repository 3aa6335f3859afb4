"""One series of someone's measurements, ready to fit."""

from dataclasses import dataclass

from algorithms.kernels.array_types import Floats


@dataclass(frozen=True)
class Measurements:
    """`y` against `x`, both positive, with one entry for each row that was kept."""

    name: str
    """The program, or the value of the `by` column; empty for a table that is not split."""
    x: Floats
    y: Floats
    x_label: str
    y_label: str
    unit: str
    """The unit of `y`; empty if the file does not say."""
