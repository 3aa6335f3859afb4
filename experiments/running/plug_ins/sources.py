"""The files of a plug-in, found without running it, and the versions of what they import."""

import ast
import hashlib
import importlib.util
import itertools
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib import metadata
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec, PathFinder
from pathlib import Path

OUR_PACKAGES = ("algorithms", "generators", "experiments")
_CODE_SUFFIXES = (".py", *EXTENSION_SUFFIXES)


class Sources:
    def __init__(self, folders: Sequence[Path]) -> None:
        self.folders = list(folders)
        self.files: set[Path] = set()
        self.versions: set[str] = set()
        self._seen: set[str] = set()

    def add_function(self, function: str) -> None:
        module_name = function.partition(":")[0]
        name = module_name.partition(".")[0]
        if name in OUR_PACKAGES:
            if clash := name_clash(module_name, self.folders):
                raise ValueError(clash)
            # Our other files are in the hash of every trial, or are no code that a trial runs.
            name = module_name
        if (module := self._find(name)) is None:
            raise ValueError(f"there is no module {name} in {self.folders[0]} or installed")
        self._add_module(module)

    def add_command(self, command: list[str]) -> None:
        program, folder = command[0], self.folders[0]
        if program != "{python}":
            found = shutil.which(folder / program if os.sep in program else program)
            if found is None:
                hint = f"; write ./{program}" if (folder / program).is_file() else ""
                cause = hint if os.sep not in program else ", or it is not executable"
                raise ValueError(f"there is no program {program}{cause}")
            self._add_file(Path(found))
        for before, argument in itertools.pairwise(command):
            file = folder / argument.rpartition("=")[2]
            if os.path.isfile(file):  # noqa: PTH113 (`Path.is_file` raises for a long argument)
                self.folders.append(file.parent)
                self._add_file(file)
            elif before == "-m" and (module := self._find(argument.partition(".")[0])):
                self._add_module(module)

    def add_path(self, path: Path) -> None:
        if not path.exists():
            raise ValueError(f"depends_on names {path}, which does not exist")
        for file in path.rglob("*") if path.is_dir() else [path]:
            if file.is_file() and "__pycache__" not in file.parts:
                self._add_file(file)

    def _find(self, name: str) -> ModuleSpec | None:
        PathFinder.invalidate_caches()
        folders = [] if "." in name else [str(folder) for folder in self.folders]
        nearby = PathFinder.find_spec(name, folders)
        if nearby and nearby.origin:
            return nearby
        with suppress(ImportError, ValueError):
            return importlib.util.find_spec(name) or nearby
        return nearby

    def _add_module(self, module: ModuleSpec) -> None:
        if module.origin and module.has_location:
            self._add_file(Path(module.origin))
        for folder in module.submodule_search_locations or ():
            for file in Path(folder).rglob("*"):
                if file.name.endswith(_CODE_SUFFIXES) and file.is_file():
                    self._add_file(file)

    def _add_file(self, file: Path) -> None:
        if file in self.files:
            return
        self.files.add(file)
        for name in _imports(file) if file.suffix == ".py" else ():
            if name in self._seen or name in sys.stdlib_module_names or name in OUR_PACKAGES:
                continue
            self._seen.add(name)
            module = self._find(name)
            if module and installed_as(Path(module.origin or "")) and installed_version(name):
                self.versions.add(installed_version(name))
            elif module:
                self._add_module(module)


def _imports(file: Path) -> Iterator[str]:
    """The top-level names that a file imports, also inside its functions."""
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]


def file_digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()[:16]


def installed_as(file: Path) -> tuple[Path, str] | None:
    """Return the folder of installed packages that holds the file, and the package's name."""
    for package in (file, *file.parents):
        if package.parent.name in ("site-packages", "dist-packages"):
            return package.parent, package.name.partition(".")[0]
    return None


def installed_version(package: str) -> str:
    """Return the distributions that hold a package, with their versions; nothing if none does."""
    installs = tuple(Path(folder).stat().st_mtime_ns for folder in sys.path if _is_site(folder))
    return _installed_version(package, installs)


def _is_site(folder: str) -> bool:
    return folder.endswith("-packages") and Path(folder).is_dir()


@cache
def _installed_version(package: str, _installs: object) -> str:
    """`_installs` changes with each installation, which a notebook may live through."""
    try:
        distributions = [metadata.distribution(package)]
    except (metadata.PackageNotFoundError, ValueError):
        names = metadata.packages_distributions().get(package, [])
        distributions = [metadata.distribution(name) for name in sorted(set(names))]
    return ", ".join(map(_version, distributions))


def _version(distribution: metadata.Distribution) -> str:
    """What was installed from a folder may have been edited, and installed again as it was."""
    version = f"{distribution.name} {distribution.version}"
    if distribution.read_text("direct_url.json") is None:
        return version
    code = [file for file in distribution.files or () if file.name.endswith(_CODE_SUFFIXES)]
    hashes = sorted(file.hash.value for file in code if file.hash)
    return f"{version} {hashlib.sha256(repr(hashes).encode()).hexdigest()[:16]}"


def name_clash(module: str, folders: Sequence[Path]) -> str | None:
    """Return what to rename, if the user has this module and one that is loaded hides it."""
    top, *rest = module.split(".")
    if (loaded := sys.modules.get(top)) is None:
        return None
    loaded_from = Path(getattr(loaded, "__file__", None) or "/").resolve()
    for folder in folders:
        own = folder / top if (folder / top).is_dir() else folder / f"{top}.py"
        stem = folder.joinpath(top, *rest)
        is_there = stem.with_suffix(".py").is_file() or any(stem.glob("*.py"))
        if is_there and not loaded_from.is_relative_to(own.resolve()):
            owner = "one of treecover's packages" if top in OUR_PACKAGES else "a module in use"
            return (
                f"{own} has the name of {owner}, {top}, which hides it. "
                f"Rename it, say to my_{own.name}, and change the imports and entries that name it"
            )
    return None
