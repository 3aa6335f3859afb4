"""The parts of a manifest that a merge reads, with their types. The folder may be a stranger's."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError


class _Entry(BaseModel):
    name: str
    parameters: dict[str, list[Any]] = {}
    max_size: int | None = None


class _PaperFile(BaseModel):
    out: str


class _Experiment(BaseModel):
    name: str
    seeds: list[int] = []
    sizes: list[int] = []
    points: list[int] = []
    point_shares: list[float] = []
    vertices: list[int] = []
    k: list[int] = []
    ranges: list[float] = []
    range_factors: list[float] = []
    wanted_centers: list[int] = []
    center_shares: list[float] = []
    solvers: list[_Entry] = []
    families: list[_Entry | str] = []
    files: list[_Entry] = []
    claims: list[_Entry] = []
    figures: list[_PaperFile] = []
    tables: list[_PaperFile] = []


class _Sources(BaseModel):
    treecover: str
    with_packages: dict[str, str] = {}
    solvers: dict[str, str] = {}
    families: dict[str, str] = {}


class _Part(BaseModel):
    created: str = ""
    code: dict[str, Any] = {}
    sources: _Sources = _Sources(treecover="")
    compile_seconds: float = 0


class _Manifest(_Part):
    experiments: list[_Experiment]
    hardware: dict[str, dict[str, Any]] = {}
    parts: list[_Part] = []
    caveats: list[str] = []


def require_shape(manifest: dict[str, Any], file: Path) -> None:
    """Refuse a manifest in which what a merge reads is missing, or of the wrong type."""
    try:
        _Manifest.model_validate(manifest, strict=True)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise ValueError(f"{file} is damaged at {place}: {first['msg'].lower()}") from None
