"""The measures of journals and proceedings, and lengths as people write them."""

import re
from typing import NamedTuple

POINT = 1 / 72.27
"""TeX's point. Every length here is in inches."""
_UNITS = {"mm": 1 / 25.4, "cm": 1 / 2.54, "in": 1.0, "pt": POINT, "pc": 12 * POINT}
_SHORTEST, _LONGEST = 1.0, 50.0

# These come with matplotlib, so a figure is the same on every machine, with or without TeX.
SANS, TIMES, COMPUTER_MODERN = "DejaVu Sans", "STIXGeneral", "cmr10"


class Venue(NamedTuple):
    column: float
    full: float
    page_height: float
    type_size: float
    font: str


NO_VENUE = Venue(3.25, 6.5, 9.0, 8, SANS)
"""Common journal columns are at least this wide, so the type is never scaled down."""

# \columnwidth, \textwidth, \textheight and the size of small type, from lipics-v2021, llncs,
# acmart with sigconf, IEEEtran with conference, and siamart220329.
VENUES = {
    "lipics": Venue(140 / 25.4, 140 / 25.4, 222 / 25.4, 8.5, COMPUTER_MODERN),
    "lncs": Venue(122 / 25.4, 122 / 25.4, 193 / 25.4, 9, COMPUTER_MODERN),
    "acm": Venue(241.147 * POINT, 506.295 * POINT, 626 * POINT, 8, TIMES),
    "ieee": Venue(252 * POINT, 516 * POINT, 672 * POINT, 8, TIMES),
    "siam": Venue(5.125, 5.125, 8.25, 8, COMPUTER_MODERN),
}


def inches(name: str, length: str | float, **named: float) -> float:
    """`length` is a number of inches, text such as `84mm`, or one of the `named` lengths."""
    if isinstance(length, str) and length in named:
        return named[length]
    if isinstance(length, int | float):
        value = float(length)
    elif found := re.fullmatch(rf"(\d+\.?\d*|\.\d+) *({'|'.join(_UNITS)})", str(length).strip()):
        value = float(found[1]) * _UNITS[found[2]]
    else:
        others = f", or one of {', '.join(named)}" if named else ""
        raise ValueError(
            f"the {name} {length!r} must be a length in {', '.join(_UNITS)}, such as 84mm{others}"
        )
    if not _SHORTEST <= value <= _LONGEST:
        raise ValueError(f"the {name} {length!r} must be from {_SHORTEST:g} to {_LONGEST:g} inches")
    return value
