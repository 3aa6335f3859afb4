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


def test_programs_whose_parameter_prints_alike_stay_apart():
    groups = json.loads(run("fit same-repr.json --json").stdout)["groups"]
    exponents = {group["name"]: group["exponent"] for group in groups}
    assert exponents == pytest.approx({"test_pack (id=brisk)": 1, "test_pack (id=plod)": 2})


@pytest.mark.parametrize(
    "file", ["id-words.json", "id-and-constant.json", "files.json", "suffixes.json"]
)
def test_a_size_that_is_no_numeric_parameter_is_found(file):
    found = json.loads(run(f"fit {file} --json").stdout)
    assert (found["exponent"], found["sizes"]) == (pytest.approx(1), 3)
    assert "0x" not in found["name"]


def test_a_numeric_column_with_gaps_holds_no_series():
    result = run("fit jmh.csv --x Param:_len --y Score --by Benchmark --json")
    exponents = [group["exponent"] for group in json.loads(result.stdout)["groups"]]
    assert (exponents, result.stderr) == (pytest.approx([1, 1]), "")
