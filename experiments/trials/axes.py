"""What an experiment can vary: four sizes, the range, and any parameter with numbers for values."""

import re
from typing import NamedTuple

PARAMETER_PREFIX = "param_"


class AxisKey(NamedTuple):
    """A key of an experiment file that sets an axis."""

    name: str
    label: str
    """One of its values in a row's `setting`, as a template."""
    column: str | None = None
    """Where the value is stored, unless it is simply the axis's own column."""


class Axis(NamedTuple):
    name: str
    """As `varies` and `--x` have it."""
    column: str
    symbol: str
    """In a bound, or at the head of a table."""
    label: str
    """Along a figure's axis."""
    keys: tuple[AxisKey, ...] = ()
    """An experiment uses at most one of these."""
    is_size: bool = False
    """A law or a bound can be a function of a size, which is drawn on a logarithmic scale."""

    @property
    def is_parameter(self) -> bool:
        return self.column.startswith(PARAMETER_PREFIX)

    def label_in(self, setting: str) -> str:
        """Return the piece of a setting that gives a value on this axis, or else no text."""
        for key in self.keys:
            pattern = r"[-+.\de]+".join(map(re.escape, re.split(r"\{.*?\}", key.label)))
            for piece in setting.split(", "):
                if re.fullmatch(pattern, piece):
                    return piece
        return ""


_POINT_KEYS = (AxisKey("points", "n = {}"), AxisKey("point_shares", "n = {:g} M", "point_share"))
_RANGE_KEYS = (
    AxisKey("ranges", "range = {:g}"),
    AxisKey("range_factors", "range = {:g} × least", "range_factor"),
    AxisKey("wanted_centers", "{} centers wanted", "wanted_centers"),
    AxisKey("center_shares", "{:g} n centers wanted", "center_share"),
)
_VERTEX_KEYS = (AxisKey("vertices", "|T| = {}"),)
AXES = {
    axis.name: axis
    for axis in (
        Axis("M", "M", "M", "locations M", (AxisKey("sizes", "M = {}", "size"),), is_size=True),
        Axis("n", "n", "n", "points n", _POINT_KEYS, is_size=True),
        Axis("vertices", "vertices", "|T|", "vertices |T|", _VERTEX_KEYS, is_size=True),
        Axis("k", "k", "k", "centers allowed k", (AxisKey("k", "k = {}", "k"),), is_size=True),
        Axis("range", "covering_range", "range", "covering range", _RANGE_KEYS),
    )
}
SIZES = tuple(name for name, axis in AXES.items() if axis.is_size)
SIZE_VARIABLES = {AXES[name].symbol: AXES[name].column for name in SIZES}
"""The variables of a bound in an experiment, each with its column."""


def axis_named(name: str) -> Axis:
    """Return one of `AXES`. Any other name is a parameter's."""
    return AXES.get(name) or Axis(name, PARAMETER_PREFIX + name, symbol=name, label=name)
