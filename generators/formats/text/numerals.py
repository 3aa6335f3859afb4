"""Numbers as people type them: decimal commas, thousands marks and percentages."""

import re
from collections.abc import Callable, Collection

import polars as pl

from generators.output.wording import quoted, warn

_GROUPED = r"^[+-]?[1-9]\d{0,2}(?:MARK\d{3})+"
_NUMBER = re.compile(r"[-+]?+(?:[0-9]++(?>(?:[.,][0-9]*+)*)|[.,][0-9]++)(?:[eE][-+]?+[0-9]++)?%?")


def is_number(cell: str) -> bool:
    """Whether a cell looks like a number, with either decimal mark."""
    return _NUMBER.fullmatch(cell.strip()) is not None


def parse_numbers(
    cells: pl.DataFrame,
    place: Callable[[int], str],
    decimal: str | None,
    percentages: Collection[str],
    expect_commas: bool,
) -> pl.DataFrame:
    """Text columns as floats, all with one decimal mark. Empty cells are null.

    `expect_commas` says that the table looks European, so that `1.234` alone deserves a warning.
    """
    tidy = cells.select(
        pl.all().str.normalize("NFKC").str.replace("\u2212", "-", literal=True).str.strip_chars()
    )
    decimal = decimal or _decimal_mark(tidy, place, expect_commas)
    parsed = tidy.select(_number(name, decimal, name in percentages) for name in tidy.columns)
    for name in tidy.columns:
        if (row := _first(parsed[name].is_null() & (tidy[name] != ""))) is not None:
            has_mark = any(mark in tidy[name][row] for mark in ".,")
            hint = f" with {decimal!r} as the decimal mark" if has_mark else ""
            raise ValueError(
                f"{place(row)}: {name} is {quoted(cells[name][row])}, which is not a number{hint}"
            )
    return parsed


def _number(name: str, decimal: str, percentages: bool) -> pl.Expr:
    text = pl.col(name)
    bare = text.str.strip_suffix("%").str.strip_chars_end() if percentages else text
    thousands = "[ '’,]" if decimal == "." else "[ '’.]"
    grouped = bare.str.contains(_GROUPED.replace("MARK", thousands) + rf"(?:[{decimal}]\d*)?$")
    digits = pl.when(grouped).then(bare.str.replace_all(thousands, "")).otherwise(bare)
    if decimal == ",":
        digits = pl.when(~digits.str.contains(".", literal=True)).then(
            digits.str.replace(",", ".", literal=True)
        )
    value = digits.cast(pl.Float64, strict=False)
    if percentages:
        value = pl.when(text.str.ends_with("%")).then(value / 100).otherwise(value)
    return value.alias(name)


def _decimal_mark(cells: pl.DataFrame, place: Callable[[int], str], expect_commas: bool) -> str:
    """The mark of the first cell that can be read in only one way."""
    unsure: dict[str, str] = {}
    sure: list[tuple[int, str]] = []
    for mark in ".,":
        for column in cells:
            last = column.str.contains(rf"^[+-]?[\d .,'’]*[{mark}]\d+(?:[eE][+-]?\d+)? ?%?$")
            grouped = column.str.contains(_GROUPED.replace("MARK", f"[{mark}]") + " ?%?$")
            if (row := _first(last & ~grouped)) is not None:
                sure.append((row, mark))
            elif (row := _first(grouped)) is not None:
                unsure.setdefault(mark, f"{place(row)}: {column.name} is {quoted(column[row])}")
    if sure:
        return min(sure)[1]
    if "," in unsure:
        raise ValueError(
            f"{unsure[',']}, where the comma may mark decimals or thousands. "
            "Name the decimal mark with --decimal ',' or --decimal '.'"
        )
    if "." in unsure and expect_commas:
        warn(f"{unsure['.']}, read with a decimal point. If it marks thousands, use --decimal ','")
    return "."


def _first(flags: pl.Series) -> int | None:
    rows = flags.arg_true()
    return rows[0] if len(rows) else None
