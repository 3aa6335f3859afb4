"""How quantities are written, alike in figures, tables, the page and the terminal."""

import math
from collections.abc import Callable
from typing import NamedTuple

PLAIN_DIGITS, RAISED_DIGITS = "-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"


def raised(exponent: int) -> str:
    return str(exponent).translate(str.maketrans(PLAIN_DIGITS, RAISED_DIGITS))


def number(value: float) -> str:
    """Return a number in full from 1,000 up, and with three digits below."""
    if math.isinf(value):
        return "∞"
    if abs(value) >= 999.5:
        return f"{value:,.0f}"
    return f"{value:.3g}"


def ratio(value: float) -> str:
    """Return a ratio with three decimals. One that is above 1 never comes out as 1.000."""
    if 1 < value < 1.001:
        return "1.001"
    return f"{value:.3f}" if value < 10 else number(value)


def size(value: float) -> str:
    """Return a large power of two as such, and any other size as a number."""
    exponent = math.log2(max(value, 1))
    return f"2{raised(int(exponent))}" if exponent >= 10 and exponent % 1 == 0 else number(value)


def span(least: float, greatest: float) -> str:
    """Return a range of sizes, as powers of two only if both ends are."""
    ends = [size(least), size(greatest)]
    if any(end.isascii() for end in ends):
        ends = [number(least), number(greatest)]
    return "–".join(ends)


def duration(seconds: float) -> str:
    seconds = float(f"{seconds:.3g}")
    if seconds >= 1:
        return f"{number(seconds)} s"
    if seconds >= 1e-3:
        return f"{number(seconds * 1e3)} ms"
    return f"{number(seconds * 1e6)} µs"


def memory(count: float) -> str:
    power = min(int(math.log2(max(count, 1))) // 10, 4)
    return f"{number(count / 1024**power)} {('B', 'KiB', 'MiB', 'GiB', 'TiB')[power]}"


def _round_number(value: float) -> str:
    """Return a tick's value in few letters, as in 0.5, 200 or 3×10⁴."""
    if not value or 1e-3 <= abs(value) < 1e4:
        return f"{value:g}".replace("-", "−")
    digits, exponent = f"{value:.2e}".split("e")
    factor = f"{float(digits):g}×".removeprefix("1×").replace("-", "−")
    return f"{factor}10{raised(int(exponent))}"


class Unit(NamedTuple):
    written: Callable[[float], str]
    """A value as a table shows it."""
    tick: Callable[[float], str]
    """A round value as an axis shows it."""
    base: int = 10
    """Whose powers are the round values."""
    is_whole: bool = False


NUMBER = Unit(number, _round_number)
COUNT = Unit(number, _round_number, is_whole=True)
RATIO = Unit(ratio, _round_number)
SECONDS = Unit(duration, duration)
BYTES = Unit(memory, memory, base=2, is_whole=True)
POWERS_OF_TWO = Unit(size, lambda value: f"2{raised(round(math.log2(value)))}", base=2)
