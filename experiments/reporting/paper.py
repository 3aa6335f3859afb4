"""The figures and tables that an experiment lists for its paper."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from algorithms.validation import require_known
from experiments.analysis.study import Study
from experiments.owned_files import PAPER
from experiments.reporting import saving
from experiments.reporting.catalogue import (
    FIGURE_OF_TABLE,
    FIGURES,
    TABLE_OF_FIGURE,
    TABLES,
    figure_kind,
    table_kind,
)
from experiments.reporting.choices import Choices, Keywords
from experiments.reporting.planned_names import require_planned
from experiments.reporting.rendering import (
    figure_of_study,
    require_formulas,
    require_table_options,
    table_bytes,
    table_format,
    table_of_study,
)
from experiments.reporting.selection import require_options
from generators.output.safe_writing import PathLike
from generators.output.wording import quoted

_LONGEST_NAME = 200
_KEYS = ["kind", "out", *Keywords.__annotations__]


class Listed(NamedTuple):
    """One entry of an experiment's `figures` or `tables`."""

    place: str
    """Such as `figures[2]`."""
    is_figure: bool
    kind: str
    out: str
    choices: Choices


def checked_file_names(experiments: Iterable[Mapping[str, Any]]) -> list[str]:
    """Return the files that experiments list, refusing any mistake that shows without trials.

    The experiments are as a manifest stores them.
    """
    entries = []
    for experiment in experiments:
        with _at(f"experiment {experiment['name']}"):
            for entry in _entries(experiment):
                with _at(entry.place):
                    _require_possible(entry, experiment)
                entries.append(entry)
    _refuse_repeats(entries)
    return [entry.out for entry in entries]


def paper_files(study: Study, manifest_file: PathLike) -> dict[str, bytes]:
    """Return the content of each listed file by its name.

    One that the trials cannot fill is left out with a warning, so the rest of a report survives.
    """
    entries = []
    for experiment in study.manifest.get("experiments") or ():
        with _at(f"{manifest_file}, experiment {experiment.get('name')}"):
            entries += _entries(experiment)
    with _at(str(manifest_file)):
        _refuse_repeats(entries)
    files = {}
    for entry in entries:
        try:
            files[entry.out] = _content(entry, study)
        except ValueError as error:
            warnings.warn(f"{PAPER}/{entry.out} was not made: {error}", stacklevel=3)
    return files


def _content(entry: Listed, study: Study) -> bytes:
    if entry.is_figure:
        return saving.figure_bytes(figure_of_study(entry.kind, study, entry.choices), entry.out)
    return table_bytes(table_of_study(entry.kind, study, entry.choices), entry.choices, entry.out)


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def _entries(experiment: Mapping[str, Any]) -> list[Listed]:
    entries = []
    for key in ("figures", "tables"):
        listed = experiment.get(key) or []
        if not isinstance(listed, list) or not all(isinstance(one, dict) for one in listed):
            raise ValueError(f"{key} must be a list of tables, each with a kind and an out")
        for number, keys in enumerate(listed, 1):
            with _at(place := f"{key}[{number}]"):
                entry = _entry(place, keys, is_figure=key == "figures")
            if entry.choices.experiment is None:
                own = replace(entry.choices, experiment=experiment.get("name"))
                entry = entry._replace(choices=own)
            entries.append(entry)
    return entries


def _entry(place: str, keys: Mapping[str, Any], *, is_figure: bool) -> Listed:
    for key in keys:
        require_known("key", key, _KEYS)
    for key in ("kind", "out"):
        if not isinstance(keys.get(key), str):
            raise ValueError(f'give {key} as text, as in kind = "runtime" and out = "time.pdf"')
    _require_bare_name(keys["out"])
    kinds, aliases = (FIGURES, FIGURE_OF_TABLE) if is_figure else (TABLES, TABLE_OF_FIGURE)
    kind = require_known("kind", aliases.get(keys["kind"], keys["kind"]), kinds)
    keywords = {
        key: _typed(key, value) for key, value in keys.items() if key not in ("kind", "out")
    }
    return Listed(place, is_figure, kind, keys["out"], Choices.of(keywords))


def _typed(key: str, value: object) -> object:
    kind = Keywords.__annotations__[key]
    if isinstance(value, str) and key in ("solvers", "families", "claims"):
        return [value]
    try:
        return TypeAdapter(kind).validate_python(value, strict=True)
    except ValidationError as error:
        cause = error.errors()[0]["msg"].lower()
        raise ValueError(f"{key} cannot be {quoted(value)}: {cause}") from None


def _require_bare_name(name: str) -> None:
    """A stored folder may be a stranger's, so no name may lead out of `paper/` on any system."""
    is_bare = name.isprintable() and not set(name) & set("/\\:") and not name.startswith(".")
    if not is_bare or len(os.fsencode(name)) > _LONGEST_NAME:
        raise ValueError(
            f"out must be a short, bare file name such as time.pdf, not {quoted(name)}"
        )


def _refuse_repeats(entries: Iterable[Listed]) -> None:
    # Some file systems take capitals and small letters for the same.
    seen = set()
    for entry in entries:
        if entry.out.lower() in seen:
            raise ValueError(f"{entry.place}: {entry.out} is listed twice; give it another name")
        seen.add(entry.out.lower())


def _require_possible(entry: Listed, experiment: Mapping[str, Any]) -> None:
    choices = entry.choices
    if entry.is_figure:
        saving.require_format(entry.out)
        require_options(entry.kind, figure_kind(entry.kind), choices)
        if choices.math and isinstance(choices.labels, dict):
            for label in choices.labels.values():
                require_formulas(label)
    else:
        table_format(entry.out)
        require_table_options(entry.kind, choices)
    kind = figure_kind(entry.kind) if entry.is_figure else table_kind(entry.kind)
    if kind.problem not in (None, experiment["problem"]) or not kind.suits(experiment):
        raise ValueError(f"{entry.kind} needs {kind.needs}")
    require_planned(choices, experiment)
