"""Named columns from CSV, TSV, Parquet or a frame, with the place that each row came from."""

import io
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import polars as pl
from polars import selectors

from generators.formats.text.cells import Table
from generators.formats.text.decoding import Source, open_source
from generators.formats.text.delimited import Header, find_header, read_cells, with_row_names
from generators.formats.text.headers import Advice, Column, choose_columns, split_unit
from generators.formats.text.numerals import is_number, parse_numbers
from generators.output.safe_writing import PathLike, unguarded
from generators.output.wording import quoted, warn

__all__ = ["Column", "Table", "read_table"]

MOST_ROWS = 2**26
"""Parquet packs so well that its size in bytes is no limit."""

_MISSING = r"(?i)^(?:#?n/?a|<na>|null|none|missing|\\N)$"
_TEXTUAL = selectors.by_dtype(pl.String, pl.Categorical, pl.Enum, pl.Boolean) | selectors.numeric()
_TOTAL = r"(?i)^\s*(?:grand )?(?:totals?|sum):?\s*$"


def read_table(
    file: PathLike | Source,
    columns: Mapping[str, Column],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    advice: Advice = "",
    literal: bool = False,
    where: Mapping[str, str] | None = None,
    header: Header | None = None,
) -> Table:
    """Read `columns` from a table as people save it.

    `advice` ends a message about the header. A `literal` table is one that a program wrote: it
    may have no rows, and a row that starts with `#` or `Total` is data like any other. `where`
    keeps the rows that have these values under these headers. A `header` spares the search for one.
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    source = file if isinstance(file, Source) else open_source(file, encoding)
    if source.is_parquet:
        return table_of(_read_parquet(source), source.name, columns, decimal, advice, where)
    header = with_row_names(source, header or find_header(source, columns))
    at_header = f"{source.name}, line {header.line}"
    places = choose_columns(header.cells, columns, at_header, advice)
    tested = _tested(header.cells, where, at_header)
    european = header.separator == ";"
    numeric = {place for key, place in places.items() if columns[key].numeric}
    texts = {place for key, place in places.items() if not columns[key].numeric}
    floats = () if european or decimal == "," else numeric - texts - tested.keys()
    cells, lines = read_cells(source, header, floats)
    cells = _tidied(cells, source, header)
    titles = [cell.strip() for cell in header.cells]
    headers = {key: titles[place] for key, place in places.items()}
    table = _without_blank_rows(Table(source.name, cells, headers, lines), remarks=not literal)
    if not literal:
        table = _with_rows(_without_totals(table, set(map(str, texts))))
    _check_header_is_no_row(table, titles, numeric, texts, at_header)
    for place, value in tested.items():
        table = table.only(table.matching(titles[place], table.frame.to_series(place), value))
    wanted = table.frame.select(pl.nth(place).alias(key) for key, place in places.items())
    table = replace(table, frame=wanted, others=_others(table.frame, titles, places))
    return _with_numbers(table, columns, decimal, european)


def table_of(
    frame: pl.DataFrame,
    name: str,
    columns: Mapping[str, Column],
    decimal: str | None = None,
    advice: Advice = "",
    where: Mapping[str, str] | None = None,
    origin: Table | None = None,
) -> Table:
    """The same for a frame. Its rows are counted from 1, or are those of an `origin`."""
    places = choose_columns(frame.columns, columns, name, advice)
    headers = {key: frame.columns[place] for key, place in places.items()}
    origin = origin or Table(name, frame, {}, np.arange(1, len(frame) + 1), "row")
    table = _with_rows(Table(name, frame, headers, origin.rows, origin.row_word))
    for place, value in _tested(frame.columns, where, name).items():
        cells = _plain(table.frame.to_series(place), False, name)
        table = table.only(table.matching(frame.columns[place], cells, value))
    wanted = {
        key: _plain(table.frame.to_series(place), columns[key].numeric, name)
        for key, place in places.items()
    }
    others = _others(table.frame, frame.columns, places).select(_TEXTUAL)
    table = replace(table, frame=pl.DataFrame(wanted), others=others)
    return _with_numbers(table, columns, decimal, european=False)


def tidy_names(names: pl.Series) -> pl.Series:
    """Names in the one form that every reader gives them. A blank one is null."""
    if names.str.contains(r"[\r\x00]").any():  # a text file could not keep these
        names = names.str.replace_all(r"\r\n?", "\n").str.replace_all("\0", "", literal=True)
    if names.str.len_bytes().sum() == names.str.len_chars().sum():
        names = names.str.strip_chars()  # ASCII has one form only
    else:
        names = pl.select(_canonical(pl.lit(names))).to_series()
    return names.replace("", None) if (names == "").any() else names


def _canonical(text: pl.Expr) -> pl.Expr:
    """What looks the same is the same: one form for accents and spaces, and no outer spaces."""
    return text.str.strip_chars().str.normalize("NFC").str.replace_all("\u00a0", " ", literal=True)


def _tested(titles: list[str], where: Mapping[str, str] | None, at_header: str) -> dict[int, str]:
    """The value that is wanted in each place."""
    where = where or {}
    columns = {f"--where {header}": Column(header) for header in where}
    places = choose_columns(titles, columns, at_header, "")
    return dict(zip(places.values(), where.values(), strict=True))


def _others(cells: pl.DataFrame, titles: list[str], places: dict[str, int]) -> pl.DataFrame:
    used = set(places.values())
    unused = {title: place for place, title in enumerate(titles) if title and place not in used}
    return pl.DataFrame({title: cells.to_series(place) for title, place in unused.items()})


def _check_header_is_no_row(
    table: Table, titles: list[str], numeric: set[int], texts: set[int], at_header: str
) -> None:
    """A user who names the cells of a first row as if they were headers would lose that row.

    But a header may be a year, and pandas numbers the columns that have no names.
    """
    if not (numeric and all(is_number(titles[place]) for place in numeric) and titles[0]):
        return
    cells = [table.frame.to_series(place) for place in texts]
    recurring = sum(any(titles[place] in column for column in cells) for place in texts)
    if titles == [str(place) for place in range(len(titles))]:
        is_row = recurring == 1 < len(texts)  # then it would join the other rows as one more edge
    else:
        is_row = recurring > 0 or all(is_number(titles[place]) for place in texts)
    number = quoted(titles[min(numeric)])
    if is_row:
        raise ValueError(
            f"{at_header} holds data such as {number}, which would be lost if it were the "
            "header. Name no column by its cells: add a line of headers above it"
        )
    warn(f"{at_header} was taken as the header, though {number} is a number")


def _read_parquet(source: Source) -> pl.DataFrame:
    try:
        rows = pl.scan_parquet(io.BytesIO(source.data)).select(pl.len()).collect().item()
        if rows > MOST_ROWS:
            raise ValueError(f"{source.name} has {rows:,} rows; the limit is {MOST_ROWS:,}")
        return pl.read_parquet(io.BytesIO(source.data))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise ValueError(f"{source.name} is a damaged Parquet file: {error}") from None


def _plain(column: pl.Series, numeric: bool, name: str) -> pl.Series:
    """A typed column as floats or text."""
    kind = column.dtype
    if numeric and (kind.is_numeric() or kind == pl.Null):
        return column.cast(pl.Float64)
    if kind.is_float():
        # pandas keeps whole numbers as floats as soon as one is missing.
        column = column.fill_nan(None)
        whole = column.cast(pl.Int64, strict=False)
        column = whole if whole.cast(kind).equals(column) else column
    try:
        return tidy_names(column.cast(pl.String))
    except pl.exceptions.PolarsError:
        wanted = "numbers" if numeric else "text"
        raise ValueError(f"{name}: column {column.name!r} holds {kind}, not {wanted}") from None


def _tidied(cells: pl.DataFrame, source: Source, header: Header) -> pl.DataFrame:
    """Do to every text cell what `tidy_names` does, skipping what this file cannot need."""
    text = pl.col(pl.String)
    marks = {mark for mark in " \t\"'" if source.data.find(mark.encode(), header.end) >= 0}
    if not source.data.isascii():
        text = _canonical(text)
    elif marks - {header.separator}:
        text = text.str.strip_chars()
    cells = cells.with_columns(unguarded(text) if "'" in marks else text)
    blank = [column.name for column in cells.select(pl.col(pl.String) == "") if column.any()]
    return cells.with_columns(pl.col(blank).replace("", None))


def _without_blank_rows(table: Table, remarks: bool) -> Table:
    """A remark is a row whose only cell starts with `#`."""
    first, *others = table.frame.get_columns()
    if not all(column.has_nulls() for column in others):
        return table
    skipped = first.is_null()
    if remarks:
        skipped |= first.cast(pl.String).str.starts_with("#")
    for column in others:
        skipped &= column.is_null()
    return table.only(~skipped)


def _without_totals(table: Table, text_columns: set[str]) -> Table:
    last = table.frame.tail(1)
    unnamed = all(last[name].has_nulls() for name in text_columns - {"0"})
    if not (unnamed and last["0"].cast(pl.String).str.contains(_TOTAL).any()):
        return table
    warn(f"{table.place(-1)}: a row of totals was left out")
    return table.only(np.arange(len(table.rows)) < len(table.rows) - 1)


def _with_rows(table: Table) -> Table:
    if table.frame.is_empty():
        raise ValueError(f"{table.name} has a header but no rows")
    return table


def _with_numbers(
    table: Table, columns: Mapping[str, Column], decimal: str | None, european: bool
) -> Table:
    frame = table.frame
    percentages = [key for key in frame.columns if columns[key].percentages]
    # Messages name a column as the file does.
    typed = {
        key: table.headers[key]
        for key in frame.columns
        if columns[key].numeric and frame[key].dtype == pl.String
    }
    for key in typed:
        if columns[key].missing:
            frame = frame.with_columns(pl.when(~pl.col(key).str.contains(_MISSING)).then(key))
    if typed:
        cells = pl.DataFrame({header: frame[key] for key, header in typed.items()})
        in_percent = [table.headers[key] for key in percentages]
        numbers = parse_numbers(cells, table.place, decimal, in_percent, european)
        frame = frame.with_columns(numbers[header].alias(key) for key, header in typed.items())
    for key in percentages:
        if split_unit(table.headers[key])[1] == "%":
            marked = key in typed and table.frame[key].str.ends_with("%")
            frame = frame.with_columns(pl.when(marked).then(key).otherwise(pl.col(key) / 100))
    return replace(table, frame=frame)
