"""Anyone's table or benchmark file, as series that are ready to fit."""

import re
import shlex
from collections.abc import Mapping
from pathlib import Path

import polars as pl

from algorithms.kernels.array_types import Floats
from experiments.analysis.imported.benchmark_files.any_tool import TOOL_NAMES, read_benchmark_file
from experiments.analysis.imported.benchmark_files.programs import series_of
from experiments.analysis.imported.measurements import Measurements
from experiments.trials.columns import FAILURES
from generators.formats.text.decoding import open_source
from generators.formats.text.numerals import is_number
from generators.formats.text.read_table import Column, Table, read_table
from generators.formats.text.units import unit_of
from generators.output.wording import quoted, warn

_FAILED = (*FAILURES, "skipped")
_NO_NUMBER = r"(?i)^(?:[-+]?nan|[-+]?inf(?:inity)?|[-+]?∞|#?n/?a|null|none|#div/0!|[-–—?])$"
"""What tools write in a numeric column where they have no number."""


def read_measurements(
    file: Path,
    x: str | None,
    y: str | None,
    where: Mapping[str, str],
    *,
    by: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> list[Measurements]:
    """The rows that hold the values in `where`, less failed trials and rows with no `x` or `y`.

    A benchmark tool's file gives a series for each program, and needs no `x` and `y`. Any other
    table is one series, or one for each value in the column `by`.
    """
    source = open_source(file, encoding)
    if benchmarks := read_benchmark_file(source, decimal):
        return series_of(benchmarks, x, y, where, by)
    if x is None or y is None:
        raise ValueError(
            f"{file}: name the columns to fit with --x and --y. Only the files of {TOOL_NAMES} "
            "need neither"
        )
    columns = {
        "--x": Column(x, numeric=True, missing=True),
        "--y": Column(y, numeric=True, missing=True),
        "status": Column("status", required=False, shared=True),
    }
    columns |= {"--by": Column(by)} if by else {}
    table = _usable(read_table(source, columns, decimal=decimal, where=where))
    parts = table.split(_less_sizes(table.filled("--by"), table)) if by else {"": table}
    _point_out_pooling(list(parts.values()), by)
    return [
        Measurements(
            name, _positive(part, "--x"), _positive(part, "--y"), x, y, unit_of(part, "--y")
        )
        for name, part in parts.items()
    ]


def _usable(table: Table) -> Table:
    if "status" in table.frame:
        failed = table.frame["status"].is_in(_FAILED)
        table = table.without(failed, "the trial failed or was skipped")
    for key in ("--y", "--x"):
        is_empty = table.frame[key].fill_nan(None).is_null()
        table = table.without(is_empty, f"{quoted(table.headers[key])} is empty")
    if table.frame.is_empty():
        raise ValueError(f"{table.name}: no row is left to fit")
    return table


def _less_sizes(cells: pl.Series, table: Table) -> pl.Series:
    """`sort/1000` as `sort`, if every cell holds the size of its row."""
    stems = []
    for cell, size in zip(cells, table.frame["--x"], strict=True):
        parts = re.fullmatch(rf"(.*\D|){size:.0f}(\D.*|)", cell or "")
        if not (parts and (stem := "".join(parts.groups()).replace("[]", "").strip(" _-/=:"))):
            return cells
        stems.append(stem)
    return pl.Series(stems)


def _point_out_pooling(parts: list[Table], by: str | None) -> None:
    mixed = [
        header
        for header in parts[0].others.columns
        if any(_holds_series(part.others[header], part) for part in parts)
    ]
    if mixed:
        remedy = f"choose with --where {shlex.quote(f'{mixed[0]}=VALUE')}"
        if not by:
            remedy = f"fit each apart with --by {shlex.quote(mixed[0])}, or {remedy}"
        warn(f"{parts[0].name}: one fit pools rows of unlike {', '.join(mixed)}; {remedy}")


def _holds_series(column: pl.Series, table: Table) -> bool:
    """Whether it is text of several values, and most rows share theirs with another size."""
    cells = column.cast(pl.String)
    values = cells.drop_nulls().unique()
    if all(map(is_number, values.filter(~values.str.contains(_NO_NUMBER)))):
        return False
    rows = pl.DataFrame({"cell": _less_sizes(cells, table), "size": table.frame["--x"]})
    in_series = rows.drop_nulls().filter(pl.col("size").n_unique().over("cell") > 1)
    return rows["cell"].drop_nulls().n_unique() > 1 and 2 * len(in_series) >= len(rows)


def _positive(table: Table, key: str) -> Floats:
    values = table.numbers(key)
    cause = "and a fit in log space needs positive numbers"
    table.refuse(values <= 0, lambda row: f"{table.headers[key]} is {values[row]:g}, {cause}")
    return values
