"""An item of `files`."""

import glob
from pathlib import Path
from typing import Any, Self

from pydantic import (
    Field,
    field_validator,
    model_validator,
)

from experiments.running.toml_models import Name, Settings
from generators.formats.read_options import ReadOptions


class FileEntry(Settings):
    """An instance of the user's, as `generators.read_instance` takes it, or a `glob` of them."""

    name: Name
    tree: Name | None = None
    locations: Name | None = None
    glob: Name | None = None
    options: dict[str, Any] = Field(default_factory=dict)

    def paths(self, folder: Path) -> list[str]:
        """Return the tree's path, or those that the glob matches, from this folder."""
        if self.tree is not None:
            return [self.tree]
        # `Path.glob` takes no absolute pattern.
        return sorted(glob.iglob(self.glob or "", root_dir=folder, recursive=True))  # noqa: PTH207

    @model_validator(mode="before")
    @classmethod
    def _from_shorthand(cls, entry: Any) -> Any:
        if isinstance(entry, str):
            entry = {"glob" if "*" in entry else "tree": entry}
        if not isinstance(entry, dict):
            raise ValueError(f"a file is a path or a table, not {entry!r}")
        file = Path(str(entry.get("locations", entry.get("tree"))))
        return {"name": str(entry.get("glob") or file.name)} | entry

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.tree is None) == (self.glob is None) or (self.glob and self.locations):
            raise ValueError("give either a tree, perhaps with locations, or a glob")
        return self

    @field_validator("options")
    @classmethod
    def _known_options(cls, options: dict[str, Any]) -> dict[str, Any]:
        ReadOptions.of(options)
        return options
