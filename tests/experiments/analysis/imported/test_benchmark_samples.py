"""Small files of the kinds that benchmark tools write, through the command line."""

import json
from pathlib import Path

import pytest

from tests.support.solving import run

pytestmark = pytest.mark.filterwarnings("always::generators.InputWarning")


@pytest.fixture(autouse=True)
def _among_the_samples(monkeypatch):
    monkeypatch.chdir(Path(__file__).parent / "samples")


@pytest.mark.parametrize(
    ("file", "options", "exponents"),
    [
        ("two.csv", "--x parameter_n --y mean", {"./lin": 1, "./quad": 2}),
        ("pytest.csv", "--x param:n --y mean", {"test_lin": 1, "test_quad": 2}),
        ("scan.json", "--x n --y mean", 2),
        ("google.csv", "--x name --y real_time", 1),
        ("reference.csv", "--x parameter_n --y mean", 2),
    ],
)
def test_each_program_gets_its_exponent(file, options, exponents):
    for result in (run(f"fit {file} --json {options}"), run(f"fit {file} --json")):
        found = json.loads(result.stdout)
        groups = {group["name"]: group["exponent"] for group in found.get("groups", ())}
        assert (groups or found["exponent"]) == pytest.approx(exponents)
        assert ("line 2 is left out" in result.stderr) == (file == "reference.csv")


def test_no_model_fits_a_time_that_doubles():
    found = json.loads(run("fit doubling.csv --x parameter_e --y mean --json").stdout)
    assert found["plausible_models"] == []
