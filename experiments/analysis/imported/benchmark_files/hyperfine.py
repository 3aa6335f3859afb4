"""What hyperfine's `--export-json` and `--export-csv` write, in versions 1 and 2."""

import re
from collections import Counter
from itertools import count, product
from typing import Any

from experiments.analysis.imported.benchmark_files.sizes import (
    Parameters,
    has_size,
    is_abbreviated,
    number_in,
    pattern_key,
    ranked_sizes,
    split_sizes,
    with_sizes_from_text,
)
from experiments.analysis.imported.benchmark_files.tool import (
    Benchmark,
    Row,
    Tool,
    by_position,
    cells_of,
    members,
    objects,
    with_prefix,
)
from experiments.analysis.statistics.size_curve import FEWEST_SIZES
from generators.output.wording import quoted, warn

_TIMES = {"mean", "stddev", "median", "user", "system", "min", "max"}
_WALL_CLOCK = "time_wall_clock_"
_UNITS = {"second": "s", "byte": "bytes"}
_NUMBER = r"[0-9]+(?:e[0-9]+)?"
_LONE_NUMBER = re.compile(rf"(?<![\w.]){_NUMBER}(?![\w.])")
_LONE_OR_IN_FILE_NAME = re.compile(rf"{_LONE_NUMBER.pattern}|(?<![0-9.]){_NUMBER}(?=\.[A-Za-z])")
_MOST_OCCURRENCES = 8


def _writes(headers: set[str]) -> bool:
    has_parameters = any(header.partition("_")[0] == "parameter" for header in headers)
    is_telling = has_parameters or {"user", "system"} <= headers or f"{_WALL_CLOCK}mean" in headers
    return "command" in headers and is_telling


def _rows(document: dict[str, Any]) -> list[Row]:
    rows = []
    for result in objects(document.get("results")):
        row = cells_of(result)
        for metric, statistics in members(result.get("summary")).items():
            row |= cells_of(statistics, f"{metric}_")
        for name, value in members(result.get("parameters")).items():
            row[f"parameter_{name}"] = str(members(value).get("value", value))
        codes = result.get("exit_codes")
        if not isinstance(codes, list):
            codes = [run.get("exit_code", 0) for run in objects(result.get("measurements"))]
        if failed := [code for code in codes if code != 0]:
            row["exit_code"] = str(failed[0])
        rows.append(row | ({"command": row["name"]} if "name" in row else {}))
    return rows


def _benchmarks(rows: list[Row], file: str) -> list[Benchmark | None]:
    commands = [row.get("command", "") for row in rows]
    parameters = list(map(_parameters, rows))
    if any(parameters):
        commands, parameters = _from_parameters(commands, parameters, file)
    else:
        commands, parameters = _from_commands(commands, file)
    # Some programs always end with a status of their own, as SAT solvers and grep do.
    sound = {command for command, row in zip(commands, rows, strict=True) if "exit_code" not in row}
    for command in sorted(set(commands) - sound):
        warn(f"{file}: {quoted(command)} never ended with status 0, but its times were kept")
    benchmarks: list[Benchmark | None] = []
    for command, own, row in zip(commands, parameters, rows, strict=True):
        failure = "the command failed" if command in sound and "exit_code" in row else ""
        benchmarks.append(Benchmark(command, own, with_prefix(row, _WALL_CLOCK) | row, failure))
    return benchmarks


def _from_parameters(
    commands: list[str], stored: list[Parameters], file: str
) -> tuple[list[str], list[Parameters]]:
    """The commands with placeholders for their numeric parameters, and the parameters."""
    parameters = stored if has_size(stored) else with_sizes_from_text(stored, file)
    commands = list(commands)
    for name in dict.fromkeys(name for each in stored for name in each):
        if pattern_key(name) not in parameters[0]:
            commands = _with_placeholder(name, commands, stored)
            continue
        for row, own in enumerate(stored):
            if own.get(name):
                commands[row] = commands[row].replace(own[name], parameters[row][pattern_key(name)])
    if has_size(parameters):
        return commands, parameters
    # The parameters are settings, and each size may have been typed as a command of its own.
    patterns, typed = _from_commands(commands, file)
    if not has_size(typed):
        return commands, parameters
    return patterns, [own | numbers for own, numbers in zip(parameters, typed, strict=True)]


def _from_commands(commands: list[str], file: str) -> tuple[list[str], list[Parameters]]:
    """The commands with placeholders for their numbers, and those numbers.

    Numbers inside a word, as in `in_1000.txt` or `4K`, serve only if the lone ones give no sizes.
    """
    split = split_sizes(commands, "arg") or []
    in_words = [each.numbers for each in split]
    size = next(iter(ranked_sizes(in_words)), "")
    if not any(is_abbreviated(numbers.get(size, "")) for numbers in in_words):
        if _tells_sizes(_LONE_NUMBER, commands):
            return _by_position(_LONE_NUMBER, commands)
        if _tells_sizes(_LONE_OR_IN_FILE_NAME, commands):
            warn(f"{file}: numbers in the commands' file names were taken as sizes")
            return _by_position(_LONE_OR_IN_FILE_NAME, commands)
    if not split:
        return _by_position(_LONE_NUMBER, commands)
    warn(f"{file}: numbers in the commands' words were taken as sizes")
    return [each.pattern for each in split], in_words


def _by_position(
    number: re.Pattern[str], commands: list[str]
) -> tuple[list[str], list[Parameters]]:
    patterns = [_with_numbered_placeholders(command, number) for command in commands]
    return patterns, [by_position(number.findall(command)) for command in commands]


def _parameters(row: Row) -> dict[str, str]:
    """Early versions allow one parameter, and do not record its name."""
    return {"parameter": row["parameter"]} if "parameter" in row else with_prefix(row, "parameter_")


def _with_placeholder(
    name: str, commands: list[str], parameters: list[dict[str, str]]
) -> list[str]:
    """Put `{name}` back where hyperfine filled it in.

    In `sort -k 1 1`, either `1` may be the parameter. It is the one for which the other values
    of the parameter have a like command.
    """
    guesses = [
        _templates(command, own[name], name) if number_in(own, name) is not None else [command]
        for command, own in zip(commands, parameters, strict=True)
    ]
    seen = {
        (template, own.get(name))
        for templates, own in zip(guesses, parameters, strict=True)
        for template in templates
    }
    values = Counter(template for template, _ in seen)
    return [max(templates, key=values.__getitem__) for templates in guesses]


def _templates(command: str, value: str, name: str) -> list[str]:
    """Every way to replace some occurrences of `value`. The first replaces none."""
    value = value if value in command else value.removesuffix(".0")  # as pandas saves it
    first, *pieces = command.split(value, _MOST_OCCURRENCES)
    return [
        first + "".join(map(str.__add__, fillings, pieces))
        for fillings in product((value, f"{{{name}}}"), repeat=len(pieces))
    ]


def _tells_sizes(number: re.Pattern[str], commands: list[str]) -> bool:
    """Whether enough commands for a fit differ only in such numbers."""
    programs = Counter(_with_numbered_placeholders(each, number) for each in set(commands))
    return max(programs.values()) >= FEWEST_SIZES


def _with_numbered_placeholders(command: str, number: re.Pattern[str]) -> str:
    places = count(1)
    return number.sub(lambda _: f"{{arg{next(places)}}}", command)


def _unit(row: Row, header: str) -> str:
    unit = (
        row.get("unit", "s") if header in _TIMES else row.get(f"{header.rpartition('_')[0]}_unit")
    )
    return _UNITS.get(unit or "", unit or "")


HYPERFINE = Tool("hyperfine", _writes, _rows, _benchmarks, "mean", _unit)
