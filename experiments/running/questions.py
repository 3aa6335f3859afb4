"""The file `question.json`, by which an exported instance folder says what is asked of it."""
# ruff: noqa: RUF012 (pydantic copies default lists)

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self

import polars as pl
from pydantic import Field, ValidationError, field_validator, model_validator

from algorithms.solution import CentersAt
from algorithms.validation import require_known
from experiments.running.parameter_grids import Grid
from experiments.running.toml_models import Amount, Count, Name, Seed, Settings, plain_message
from experiments.trials.axes import AXES
from experiments.trials.columns import COLUMNS
from generators.formats.manifests import FORMAT_VERSION, read_manifest

_KIND = "question"
QUESTION_FILE = f"{_KIND}.json"
_HEADER = {"format": f"treecover {_KIND}", "version": FORMAT_VERSION}


class Origin(Settings):
    """Where a case stood in its experiment. Its rows get these labels again."""

    family: Name
    size: Count
    seed: Seed
    asked: dict[str, Any] = {}
    """Its value for each key of the experiment, such as `sizes` and `range_factors`."""
    parameters: Grid = {}

    @field_validator("asked")
    @classmethod
    def _fit_their_columns(cls, asked: dict[str, Any]) -> dict[str, Any]:
        columns = {
            key.name: key.column or axis.column for axis in AXES.values() for key in axis.keys
        }
        for name, value in asked.items():
            is_whole = COLUMNS[columns[require_known("key", name, columns)]] is pl.Int64
            kinds, most = ((int,), 2**31) if is_whole else ((int, float), float("inf"))
            if type(value) not in kinds or not 0 <= value < most:
                raise ValueError(f"{name} cannot be {value!r}")
        return asked


class Question(Settings):
    instance: Name
    """The hash of the instance that was exported, as the column has it."""
    problem: Literal["cover", "k_center"]
    centers_at: CentersAt
    covering_range: Amount | None = None
    k: Count | None = None
    varies: Name | None = None
    cases: Annotated[list[Origin], Field(min_length=1)]
    """Several, if seeds or settings share the instance and the question."""

    @model_validator(mode="after")
    def _has_one_goal(self) -> Self:
        is_cover = self.problem == "cover"
        if (self.covering_range is not None, self.k is None) != (is_cover, is_cover):
            raise ValueError("cover takes a covering_range, and k_center a k")
        return self

    def write(self, folder: Path) -> None:
        table = _HEADER | self.model_dump(mode="json", exclude_defaults=True)
        (folder / QUESTION_FILE).write_text(json.dumps(table, indent=2) + "\n")


class ExportedQuestions(NamedTuple):
    """The questions that come with an experiment's files."""

    by_path: dict[str, Question]

    @staticmethod
    def among(paths: Iterable[str], folder: Path) -> "ExportedQuestions":
        found = {path: read_question(folder / path) for path in paths}
        return ExportedQuestions({path: question for path, question in found.items() if question})

    def only(self, problem: str, centers_at: CentersAt) -> "ExportedQuestions":
        matching = {
            path: question
            for path, question in self.by_path.items()
            if (question.problem, question.centers_at) == (problem, centers_at)
        }
        return ExportedQuestions(matching)

    def common(self, key: str) -> str:
        """Return the `problem` or the `centers_at` that they all have."""
        values = {getattr(question, key) for question in self.by_path.values()}
        if len(values) > 1:
            raise ValueError(f"files: the exported folders differ in {key}; list those of one kind")
        return values.pop()

    def origins(self) -> list[Origin]:
        return [origin for question in self.by_path.values() for origin in question.cases]

    def asked_on(self, axis: str) -> set[float]:
        keys = {key.name for key in AXES[axis].keys}
        return {
            origin.asked[key] for origin in self.origins() for key in keys & origin.asked.keys()
        }


def read_question(folder: Path) -> Question | None:
    """Return the question of an exported folder, and `None` for any other path."""
    if not (folder / QUESTION_FILE).is_file():
        return None
    table = read_manifest(folder, _KIND)
    try:
        return Question.model_validate({key: table[key] for key in table if key not in _HEADER})
    except ValidationError as error:
        raise ValueError(f"{folder / QUESTION_FILE}: {plain_message(error.errors()[0])}") from None
