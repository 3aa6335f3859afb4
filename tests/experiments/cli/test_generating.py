import json

import pytest

from generators import generate, read_instance
from tests.support.solving import run


@pytest.mark.parametrize("radius", [0, 1.5])
def test_the_radius_reaches_the_family_and_is_recorded(tmp_path, radius):
    printed = run(f"generate random --size 40 --radius {radius} --out", tmp_path).stdout
    offsets = read_instance(tmp_path).offset.tolist()
    assert offsets == generate("random", 40, radius=radius).offset.tolist()
    assert offsets != generate("random", 40).offset.tolist()
    assert json.loads((tmp_path / "instance.json").read_text())["origin"]["radius"] == radius
    run(printed.splitlines()[-1].removeprefix("treecover "))


@pytest.mark.parametrize(
    ("options", "message"),
    [("random --radius -1", "radius must be"), ("random-scattered --radius 1", "has no radius")],
)
def test_a_bad_radius_writes_nothing(tmp_path, options, message):
    assert message in run(f"generate {options} --size 40 --out", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()
