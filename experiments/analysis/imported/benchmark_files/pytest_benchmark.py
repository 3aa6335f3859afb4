"""What `pytest --benchmark-json`, `--benchmark-save` and `pytest-benchmark compare --csv` write."""

from collections import Counter, defaultdict
from typing import Any

from experiments.analysis.imported.benchmark_files.pytest_cases import (
    PytestCase,
    parameters_of,
    readable,
)
from experiments.analysis.imported.benchmark_files.tool import (
    Benchmark,
    Row,
    Tool,
    cells_of,
    members,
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
    rows_of = defaultdict(list)
    for number, name in enumerate(names):
        rows_of[name.partition("[")[0]].append(number)
    programs = _without_modules(list(rows_of))
    benchmarks: list[Benchmark | None] = [None] * len(rows)
    for program, numbers in zip(programs, rows_of.values(), strict=True):
        found = parameters_of([_case(rows[number]) for number in numbers], program, file)
        for number, parameters in zip(numbers, found, strict=True):
            cells = {header: readable(cell) for header, cell in rows[number].items()}
            benchmarks[number] = Benchmark(program, parameters, cells)
    return benchmarks


def _without_modules(tests: list[str]) -> list[str]:
    """`test_speed.py::test_sort` as `test_sort`, unless two modules have a test of one name."""
    short = [test.partition("::")[2] or test for test in tests]
    return short if len(set(short)) == len(tests) else tests


def _case(row: Row) -> PytestCase:
    case_id = row.get("name", "").partition("[")[2].removesuffix("]")
    params = {name: value for name, value in with_prefix(row, "param:").items() if value}
    return PytestCase(case_id, params)


def _unit(_: Row, header: str) -> str:
    if header in _TIMES:
        return "s"
    return "1/s" if header == "ops" else ""


PYTEST_BENCHMARK = Tool("pytest-benchmark", _writes, _rows, _benchmarks, "mean", _unit)
