"""Find out which tool wrote a file, and list its benchmarks."""

import re
from typing import NamedTuple

import numpy as np
import polars as pl

from experiments.analysis.imported.benchmark_files.google_benchmark import GOOGLE_BENCHMARK
from experiments.analysis.imported.benchmark_files.hyperfine import HYPERFINE
from experiments.analysis.imported.benchmark_files.pytest_benchmark import PYTEST_BENCHMARK
from experiments.analysis.imported.benchmark_files.tool import Benchmark, Row, Tool, members
from generators.formats.text.decoding import Source
from generators.formats.text.delimited import find_header
from generators.formats.text.lenient_json import parse_json
from generators.formats.text.numerals import is_number, parse_numbers
from generators.formats.text.read_table import Column, Table, read_table

TOOLS = (PYTEST_BENCHMARK, HYPERFINE, GOOGLE_BENCHMARK)
TOOL_NAMES = f"{', '.join(tool.name for tool in TOOLS[:-1])} and {TOOLS[-1].name}"

_FIRST_COLUMN = {"first": Column("command", synonyms=("name",))}


class BenchmarkFile(NamedTuple):
    tool: Tool
    places: Table
    """Has a row for each benchmark, and so knows its place."""
    benchmarks: list[Benchmark]


def read_benchmark_file(source: Source, decimal: str | None) -> BenchmarkFile | None:
    """`None` for a table that none of the tools wrote. Aggregates are left out."""
    if source.is_parquet:
        return None
    is_json = source.suffix == ".json" or re.match(rb"\s*+(?:\{|\[\s*+\{)", source.data)
    if (found := _from_json(source) if is_json else _from_csv(source, decimal)) is None:
        return None
    tool, rows, places = found
    is_nameless = np.array([not row.keys() & {"name", "command"} for row in rows])
    places.refuse(is_nameless, lambda _: "the benchmark has no name")
    benchmarks = tool.benchmarks(rows, source.name)
    is_measured = np.array([each is not None for each in benchmarks])
    if not is_measured.any():
        raise ValueError(f"{source.name} has aggregates, but no measurement")
    return BenchmarkFile(tool, places.only(is_measured), [each for each in benchmarks if each])


def _from_json(source: Source) -> tuple[Tool, list[Row], Table]:
    document = members(parse_json(source))
    for tool in TOOLS:
        rows = tool.rows(document)
        if any(tool.time in header for row in rows for header in row):
            numbers = np.arange(1, len(rows) + 1)
            return tool, rows, Table(source.name, pl.DataFrame(numbers), {}, numbers, "benchmark")
    raise ValueError(
        f"{source.name} has no benchmark in a form that is read; fit reads tables, and the JSON "
        f"of {TOOL_NAMES}"
    )


def _from_csv(source: Source, decimal: str | None) -> tuple[Tool, list[Row], Table] | None:
    header = find_header(source, _FIRST_COLUMN)
    tool = next((tool for tool in TOOLS if tool.writes(set(map(_usual, header.cells)))), None)
    if tool is None:
        return None
    table = read_table(source, _FIRST_COLUMN, decimal=decimal, header=header)
    cells = table.others.with_columns(table.frame["first"].alias(table.headers["first"]))
    if decimal or header.separator != ",":
        cells = _with_decimal_points(cells, table, decimal, header.separator == ";")
    rows = [
        {_usual(title): cell for title, cell in row.items() if cell is not None}
        for row in cells.iter_rows(named=True)
    ]
    return tool, rows, table


def _with_decimal_points(
    cells: pl.DataFrame, table: Table, decimal: str | None, european: bool
) -> pl.DataFrame:
    """The numbers as the tool wrote them, after a spreadsheet has saved them in its own way."""
    numeric = cells.select(each.name for each in cells if all(map(is_number, each.drop_nulls())))
    if numeric.is_empty():
        return cells
    numbers = parse_numbers(numeric, table.place, decimal, (), european)
    return cells.with_columns(numbers.select(pl.all().cast(pl.String).str.strip_suffix(".0")))


def _usual(title: str) -> str:
    """In lower case, but for the name of a parameter."""
    return re.sub(r"(?i)^param(?::|eter_)|^.*", lambda part: part[0].lower(), title.strip())
