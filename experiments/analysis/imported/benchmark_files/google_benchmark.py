"""What Google Benchmark's `--benchmark_out` and `--benchmark_format` write, as JSON or CSV."""

import re
from typing import Any

from experiments.analysis.imported.benchmark_files.sizes import SUFFIX
from experiments.analysis.imported.benchmark_files.tool import (
    Benchmark,
    Row,
    Tool,
    cells_of,
    objects,
)
from generators.output.wording import warn

_STATISTICS = {"mean", "median", "stddev", "cv", "BigO", "RMS"}
_SETTINGS = {"repeats", "iterations", "min_time", "min_warmup_time"}
_ARGUMENT = re.compile(rf"(?:([^:]*+):)?(-?[0-9.]++{SUFFIX}?)")


def _writes(headers: set[str]) -> bool:
    is_timed = not headers.isdisjoint({"real_time", "cpu_time"})
    return "name" in headers and is_timed and not headers.isdisjoint({"iterations", "time_unit"})


def _rows(document: dict[str, Any]) -> list[Row]:
    return list(map(cells_of, objects(document.get("benchmarks"))))


def _benchmarks(rows: list[Row], file: str) -> list[Benchmark | None]:
    names = {row.get("name", "") for row in rows}
    parts = [_run_and_statistic(row, names) for row in rows]
    measured = {run for run, statistic in parts if not statistic}
    # --benchmark_report_aggregates_only leaves the mean as the one record of a run.
    stand_ins = {(run, "mean") for run, _ in parts if run not in measured}.intersection(parts)
    if stand_ins:
        warn(f"{file} has only aggregates for some benchmarks, so their means were fitted")
    return [
        None if part[1] and part not in stand_ins else _benchmark(part[0], row)
        for part, row in zip(parts, rows, strict=True)
    ]


def _run_and_statistic(row: Row, names: set[str]) -> tuple[str, str]:
    """`BM_sort/8_mean` as `BM_sort/8` and `mean`. The CSV marks an aggregate in no other way."""
    name = row.get("name", "")
    if "run_type" in row:
        return row.get("run_name", name), row.get("aggregate_name", "")
    run, _, statistic = name.rpartition("_")
    is_users_own = f"{run}_mean" in names and f"{run}_stddev" in names
    return (run, statistic) if statistic in _STATISTICS or is_users_own else (name, "")


def _benchmark(run: str, row: Row) -> Benchmark:
    """A name is like `Fixture/Sort<int>/1024/k:2/repeats:3/real_time`."""
    function, *parts = run.split("/")
    words = [function]
    parameters: dict[str, str] = {}
    for part in parts:
        if not (argument := _ARGUMENT.fullmatch(part)):
            words.append(part)
        elif argument[1] not in _SETTINGS:
            parameters[argument[1] or f"arg{len(parameters) + 1}"] = argument[2]
    has_failed = any(row.get(key, "").lower() == "true" for key in ("error_occurred", "skipped"))
    failure = "the benchmark failed or was skipped" if has_failed or "error_message" in row else ""
    return Benchmark("/".join(words), parameters, row, failure)


def _unit(row: Row, header: str) -> str:
    if header in ("real_time", "cpu_time"):
        return row.get("time_unit", "")
    return {"bytes_per_second": "bytes/s", "items_per_second": "1/s"}.get(header, "")


GOOGLE_BENCHMARK = Tool("Google Benchmark", _writes, _rows, _benchmarks, "real_time", _unit)
