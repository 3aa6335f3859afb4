"""The unit of a column of numbers. Units are checked, never converted."""

import re
import unicodedata

import polars as pl

from generators.formats.text.cells import Table
from generators.formats.text.headers import split_unit
from generators.formats.text.numerals import is_number
from generators.output.wording import quoted, warn

_SPELLINGS = {
    "km": "kilomet(?:er|re)s?",
    "m": "met(?:er|re)s?",
    "cm": "centimet(?:er|re)s?",
    "mm": "millimet(?:er|re)s?",
    "um": "μm|microns?|micromet(?:er|re)s?",
    "mi": "miles?",
    "kft": "kilofeet",
    "yd": "yards?",
    "ft": "feet|foot",
    "in": "inch(?:es)?",
    "h": "hrs?|hours?",
    "min": "mins|minutes?",
    "s": "secs?|seconds?",
    "ms": "msecs?|milliseconds?",
    "us": "μs|usecs?|microseconds?",
    "ns": "nsecs?|nanoseconds?",
    "w": "watts?",
    "kw": "kilowatts?",
    "mw": "megawatts?",
}
_MOST_UNITS = 8


def is_same_unit(one: str, other: str) -> bool:
    return _symbol(one) == _symbol(other)


def unit_of(table: Table, key: str) -> str:
    """From the header, as in `length (km)`, or from a column of units, which must hold just one."""
    header = table.headers[key]
    unit = split_unit(header)[1]
    for column in table.others.select(pl.col(pl.String)):
        is_own = _is_unit_header(column.name, key, header)
        if not (is_own or _are_known(column.head(_MOST_UNITS).drop_nulls())):
            continue
        stated = column.drop_nulls().unique(maintain_order=True).head(_MOST_UNITS)
        units = list({_symbol(each): each for each in stated if not is_number(each)}.values())
        is_sure = is_own and any(_symbol(each) in _SPELLINGS for each in units)
        if len(units) > 1 and (is_own or _are_known(stated)):
            place = table.place((column == units[1]).arg_true()[0])
            mix = f"column {quoted(column.name)} has both {quoted(units[0])} and {quoted(units[1])}"
            if is_sure:
                raise ValueError(
                    f"{place}: {mix}. Units are not converted, so give every {header} in one"
                )
            warn(f"{place}: {mix}. If those are units of {header}, they were not converted")
        elif is_sure:
            unit = unit or units[0]
    return unit


def _is_unit_header(title: str, key: str, header: str) -> bool:
    """`Units` and `length_unit` speak of the length, and `diameter_unit` does not."""
    subject = re.sub(r"unit(?:s|name)?|uom|of|[\W_]", "", title.casefold())
    own = re.sub(r"[\W_]", "", split_unit(header)[0].casefold())
    names_a_unit = re.search("unit|uom", title.casefold())
    return bool(names_a_unit) and any(subject in each for each in (key, own, "measurement", "time"))


def _are_known(cells: pl.Series) -> bool:
    return len(cells) > 0 and all(_symbol(cell) in _SPELLINGS for cell in cells)


def _symbol(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit).casefold().rstrip(".")
    return next((each for each, words in _SPELLINGS.items() if re.fullmatch(words, unit)), unit)
