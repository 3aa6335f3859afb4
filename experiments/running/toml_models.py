"""TOML files read into checked models, with errors in the user's terms."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from algorithms.validation import require_known
from experiments.running.toml_limits import require_shallow, require_small
from generators.formats.text.decoding import open_source


class Settings(BaseModel):
    """A table that takes no unknown key, and no value of the wrong type."""

    model_config = ConfigDict(strict=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _only_known_keys(cls, table: Any) -> Any:
        if isinstance(table, dict):
            for key in table:
                require_known("key", key, cls.model_fields)
        return table


Model = TypeVar("Model", bound=Settings)


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _distinct(values: list[Any]) -> list[Any]:
    refuse_repeats(values)
    return values


def refuse_repeats(values: Iterable[object]) -> None:
    for value, count in Counter(getattr(value, "name", value) for value in values).items():
        if count > 1:
            raise ValueError(f"{value!r} is listed twice")


def _whole(value: object) -> object:
    """TOML reads 1e6 as a float."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


Item = TypeVar("Item")
OneOrMore = Annotated[
    list[Item], Field(min_length=1), BeforeValidator(_listed), AfterValidator(_distinct)
]
Count = Annotated[int, Field(ge=1, lt=2**31), BeforeValidator(_whole)]
Seed = Annotated[int, Field(ge=0, lt=2**63)]
Share = Annotated[float, Field(gt=0, le=1)]
Amount = Annotated[float, Field(ge=0)]
Name = Annotated[str, Field(min_length=1)]


def read_settings(file: Path, model: type[Model], defaults: Mapping[str, Any]) -> Model:
    if file.is_file():
        require_small(file, file.stat().st_size)
    data = open_source(file).data
    require_small(file, len(data))  # it may have come through a pipe, or been compressed
    source = data.decode(errors="replace")
    require_shallow(file, source)
    try:
        table = tomllib.loads(source)
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"{file} is not valid TOML: {error}") from None
    if not table:
        raise ValueError(f"{file} sets nothing")
    try:
        return model.model_validate({**defaults, **table}, context={"file": file})
    except ValidationError as error:
        raise ValueError(
            "\n".join(f"{file}: {plain_message(one)}" for one in error.errors())
        ) from None


def plain_message(error: Mapping[str, Any]) -> str:
    place = "".join(
        f", item {part + 1}" if isinstance(part, int) else f", {part}" for part in error["loc"]
    )
    if error["type"] == "value_error":
        cause = str(error["ctx"]["error"])
    elif error["type"] == "missing":
        cause = "this key is required"
    elif error["type"] == "too_short":
        cause = "the list is empty"
    else:
        cause = f"{error['msg'].replace('Input should', 'must')}, not {error['input']!r}"
    return f"{place[2:]}: {cause}" if place else cause
