"""What `pytest --benchmark-json`, `--benchmark-save` and `pytest-benchmark compare --csv` write."""

import re
from collections import Counter
from typing import Any

from experiments.analysis.imported.benchmark_files.tool import (
    Benchmark,
    Row,
    Tool,
    by_position,
    cells_of,
    members,
    number_in,
    objects,
    with_prefix,
)
from generators.output.wording import quoted, warn

_TIMES = {"min", "max", "mean", "stddev", "median", "iqr", "q1", "q3", "total"}


def _writes(headers: set[str]) -> bool:
    has_parameters = any(header.startswith("param:") for header in headers)
    return "name" in headers and (has_parameters or {"rounds", "iterations"} <= headers)


def _rows(document: dict[str, Any]) -> list[Row]:
    return [
        cells_of(each.get("extra_info"))
        | cells_of(each["stats"])
        | {f"param:{key}": _text(value) for key, value in members(each.get("params")).items()}
        | cells_of({"name": each.get("fullname", each.get("name"))})
        for each in objects(document.get("benchmarks"))
        if "stats" in each
    ]


def _text(value: object) -> str:
    return "" if value is None else str(value)


def _benchmarks(rows: list[Row], file: str) -> list[Benchmark | None]:
    names = [row.get("name", "") for row in rows]
    if len(set(names)) < len(names):
        twice = next(name for name, count in Counter(names).items() if count > 1)
        warn(f"{file} has {quoted(twice)} more than once, so each fit pools several saved runs")
    tests = {name.partition("[")[0] for name in names}
    short = {test: test.partition("::")[2] or test for test in tests}
    is_enough = len(set(short.values())) == len(tests)  # or two modules have one test's name
    benchmarks: list[Benchmark | None] = []
    for name, row in zip(names, rows, strict=True):
        test, _, case = name.partition("[")
        parameters = {
            key: re.sub(r"^UNSERIALIZABLE\[(.*)\]$", r"\1", value)
            for key, value in with_prefix(row, "param:").items()
            if value
        }
        if case and all(number_in(parameters, key) is None for key in parameters):
            parameters = by_position(case.removesuffix("]").split("-"))  # the size is in the id
        benchmarks.append(Benchmark(short[test] if is_enough else test, parameters, row))
    return benchmarks


def _unit(_: Row, header: str) -> str:
    return "s" if header in _TIMES else "1/s" if header == "ops" else ""


PYTEST_BENCHMARK = Tool("pytest-benchmark", _writes, _rows, _benchmarks, "mean", _unit)
