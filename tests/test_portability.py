import re
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import Version

ROOT = Path(__file__).parents[1]


def test_no_pattern_has_a_possessive_group():
    """Debian 12's Python 3.11.2 matches them wrongly; `(?>(?:...)*)` means the same."""
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{[\d,]+\})\+")
    found = [
        f"{file.relative_to(ROOT)}:{number}"
        for package in ("algorithms", "generators", "experiments")
        for file in (ROOT / package).rglob("*.py")
        for number, line in enumerate(file.read_text("utf-8").splitlines(), 1)
        if possessive.search(line)
    ]
    assert not found


def test_ci_runs_on_the_lowest_version_of_each_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = re.findall(r"(?m)^(.+)==(.+)$", (ROOT / ".ci" / "lowest.lock").read_text("utf-8"))
    lowest = {name.lower(): Version(version) for name, version in pins}
    for text in project["dependencies"] + project["optional-dependencies"]["dask"]:
        needed = Requirement(text)
        (floor,) = (bound.version for bound in needed.specifier if bound.operator == ">=")
        assert lowest.get(needed.name) == Version(floor), text
