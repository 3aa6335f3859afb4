"""The benchmarks of a file as one series for each program."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import polars as pl

from experiments.analysis.imported.benchmark_files.any_tool import BenchmarkFile
from experiments.analysis.imported.benchmark_files.sizes import (
    is_abbreviated,
    kilo_of,
    number_in,
    ranked_sizes,
)
from experiments.analysis.imported.benchmark_files.tool import Benchmark
from experiments.analysis.imported.measurements import Measurements
from generators.formats.text.read_table import Column, Table, table_of
from generators.output.wording import quoted, warn

_PROGRAM_HEADERS = ("name", "command", "program")
_SECONDS = {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


def series_of(
    file: BenchmarkFile,
    x: str | None,
    y: str | None,
    where: Mapping[str, str],
    by: str | None,
) -> list[Measurements]:
    """A program is split further by each parameter other than its size, and by the column `by`."""
    x, by = (None if name and name.lower() in _PROGRAM_HEADERS else name for name in (x, by))
    benchmarks = dict(zip(file.places.rows.tolist(), file.benchmarks, strict=True))
    columns = {"--y": Column(y or file.tool.time, numeric=True, missing=True)}
    abbreviated = _abbreviated_parameter(x, file.benchmarks)
    if x and not abbreviated:
        columns["--x"] = Column(x, numeric=True, missing=True)
    columns |= {"--by": Column(by, shared=True)} if by else {}
    cells = _cells(file.benchmarks)
    table = table_of(cells, file.places.name, columns, ".", where=where, origin=file.places)
    for failure in sorted({each.failure for each in file.benchmarks} - {""}):
        failed = [benchmarks[row].failure == failure for row in table.rows]
        table = table.without(pl.Series(failed, dtype=pl.Boolean), failure)
    table = _with_sizes(table, [benchmarks[row] for row in table.rows], abbreviated)
    for key, word in (("--x", x or "size"), ("--y", table.headers["--y"])):
        table = table.without(~table.frame[key].is_finite().fill_null(False), f"it has no {word}")
        table = table.without(table.frame[key] <= 0, f"its {word} is not positive")
    if table.frame.is_empty():
        raise ValueError(f"{table.name}: no benchmark has both a size and a measurement")

    series = []
    for own in table.split(benchmarks[row].program for row in table.rows).values():
        for name, part in own.split(_names(own, [benchmarks[row] for row in own.rows])).items():
            units = [
                file.tool.unit(benchmarks[row].cells, part.headers["--y"]) for row in part.rows
            ]
            series.append(_measurements(name, part, units))
    return _with_short_names(series)


def _cells(benchmarks: list[Benchmark]) -> pl.DataFrame:
    rows = [{"program": each.program} | each.parameters | each.cells for each in benchmarks]
    headers = dict.fromkeys(header for row in rows for header in row)
    return pl.DataFrame(
        {
            header: pl.Series([row.get(header) for row in rows], dtype=pl.String)
            for header in headers
        }
    )


def _abbreviated_parameter(x: str | None, benchmarks: list[Benchmark]) -> str | None:
    """The parameter that `x` names, if it has values such as `4K`, which no table reads."""
    name = re.sub(r"^param(?::|eter_)", "", x or "")
    values = [each.parameters.get(name, "") for each in benchmarks]
    return name if any(map(is_abbreviated, values)) else None


def _with_sizes(table: Table, benchmarks: list[Benchmark], chosen: str | None) -> Table:
    """Give each row its size `--x`, and that size's name as `label`."""
    if "--x" in table.frame:
        return replace(table, frame=table.frame.with_columns(label=pl.lit(table.headers["--x"])))
    programs = defaultdict(list)
    for each in benchmarks:
        programs[each.program].append(each.parameters)
    size_of = {
        program: chosen or _size_among(runs, program, table.name)
        for program, runs in programs.items()
    }
    labels = [size_of[each.program] for each in benchmarks]
    if benchmarks and not any(labels):
        example = benchmarks[0].cells.get("command") or benchmarks[0].cells.get("name", "")
        raise ValueError(
            f"{table.name}: no benchmark has a size. In {quoted(example)} and the others, no "
            "parameter is a number, and no name holds one that grows. If another column has the "
            "size, name it with --x"
        )
    labelled = list(zip(benchmarks, labels, strict=True))
    kilo = kilo_of([each.parameters.get(label, "") for each, label in labelled], table.name)
    sizes = [number_in(each.parameters, label, kilo) for each, label in labelled]
    frame = table.frame.with_columns(
        pl.Series("--x", sizes, pl.Float64), pl.Series("label", labels, pl.String)
    )
    return replace(table, frame=frame)


def _size_among(runs: list[dict[str, str]], program: str, file: str) -> str:
    """The name of the program's size, or "" if none of its parameters is a number."""
    values = ranked_sizes(runs)
    size, *others = values or [""]
    if rivals := [name for name in others if len(values[name]) > 2]:
        warn(
            f"{file}: {size} was taken as the size of {quoted(program)}, though {rivals[0]} varies "
            "too; --x chooses"
        )
    return size


def _names(table: Table, benchmarks: list[Benchmark]) -> list[str]:
    """For each row of one program, the program with the values of the other parameters."""
    sizes, label = table.frame["--x"].to_list(), table.frame["label"][0]
    names = [each.program for each in benchmarks]
    settings: list[list[str]] = [[] for _ in names]
    for parameter in dict.fromkeys(name for each in benchmarks for name in each.parameters):
        values = [each.parameters.get(parameter, "") for each in benchmarks]
        numbers = [number_in(each.parameters, parameter) for each in benchmarks]
        if parameter == label or numbers == sizes:
            continue
        if 1 < len(set(values)) == len(set(sizes)) == len(set(zip(values, sizes, strict=True))):
            warn(f"{table.name}: {parameter} changes with {label} in the fit of {quoted(names[0])}")
            continue
        for row, value in enumerate(values):
            if f"{{{parameter}}}" in names[row]:
                names[row] = names[row].replace(f"{{{parameter}}}", value)
            elif len(set(values)) > 1:
                settings[row].append(f"{parameter}={value}")
    for row, value in enumerate(table.frame.get_column("--by", default=())):
        if not any(setting.endswith(f"={value or ''}") for setting in settings[row]):
            settings[row].append(f"{table.headers['--by']}={value or ''}")
    named = zip(names, settings, strict=True)
    return [f"{name} ({', '.join(own)})" if own else name for name, own in named]


def _measurements(name: str, table: Table, units: list[str]) -> Measurements:
    """One series, in the unit of its first row, since a program may be timed in several."""
    values = table.numbers("--y")
    if len(set(units)) > 1:
        unknown = np.array([unit not in _SECONDS for unit in units])
        table.refuse(unknown, lambda row: f"{quoted(units[row])} is no unit of time")
        values = values * [_SECONDS[unit] / _SECONDS[units[0]] for unit in units]
    labels = table.frame["label"][0], table.headers["--y"]
    return Measurements(name, table.numbers("--x"), values, *labels, units[0])


def _with_short_names(series: list[Measurements]) -> list[Measurements]:
    """`./sort {n}` as `./sort`, where that tells the programs apart."""
    short = [replace(each, name=re.sub(r" \{\w+\}$", "", each.name)) for each in series]
    return short if len({each.name for each in short}) == len(series) else series
