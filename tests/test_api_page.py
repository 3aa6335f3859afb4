"""The page of the Python API has every public name, with the signature that it really has."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

from experiments.reporting.choices import Keywords
from experiments.running import Experiment
from tests.support.surface import PACKAGES

PAGE = (Path(__file__).parent.parent / "docs/api.md").read_text(encoding="utf-8")


def as_listed(name, thing):
    """A function or a record with its parameters and defaults, and anything else by its name."""
    if not callable(thing) or (isinstance(thing, type) and issubclass(thing, Exception)):
        return name
    if thing is Experiment:
        return f"{name}(**keys)"
    parameters = inspect.signature(thing).parameters
    summed_up = Keywords.__annotations__ if "choices" in parameters else ()
    plain = [
        one.replace(annotation=one.empty)
        for one in parameters.values()
        if one.name not in summed_up
    ]
    if isinstance(thing, type):
        return f"{name}({', '.join(one.name for one in plain)})"
    return name + str(inspect.Signature(plain)).replace("'", '"')


@pytest.mark.parametrize("package", PACKAGES)
def test_each_public_name_has_its_row(package):
    section = re.search(rf"(?ms)^## `{package}`\n(.*?)^## ", PAGE)[1]
    rows = re.findall(r"(?m)^\| `(.*?)` \| \S.* \|$", section)
    module = import_module(package)
    assert sorted(rows) == sorted(as_listed(name, getattr(module, name)) for name in module.__all__)
