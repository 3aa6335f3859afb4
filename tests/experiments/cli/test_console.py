import os
import subprocess
import sys
from pathlib import Path

import pytest

import algorithms
from tests.support.solving import run

EXAMPLE = Path(__file__).parents[3] / "docs" / "example"


def faulty_cover(*_, **__):
    try:
        return {}["the cause"]
    except KeyError:
        raise ValueError("reworded") from None


@pytest.mark.parametrize("setting", ["", "0"])
def test_an_error_is_one_line(monkeypatch, setting):
    monkeypatch.setenv("TREECOVER_TRACEBACK", setting)
    monkeypatch.setattr(algorithms, "cover", faulty_cover)
    assert run("cover --range 3", EXAMPLE, status=2).stderr == "error: reworded\n"


def test_its_traceback_can_be_asked_for(monkeypatch):
    monkeypatch.setenv("TREECOVER_TRACEBACK", "1")
    monkeypatch.setattr(algorithms, "cover", faulty_cover)
    printed = run("cover --range 3", EXAMPLE, status=2).stderr
    assert "in faulty_cover" in printed
    assert "KeyError: 'the cause'" in printed
    assert printed.endswith("error: reworded\n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_standard_output_is_named():
    command = [sys.executable, "-m", "experiments.cli", "cover", EXAMPLE, "--range", "3", "--json"]
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    with Path("/dev/full").open("w") as full:
        ended = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, env=buffered)
    assert ended.stderr == b"error: standard output: No space left on device\n"
    assert ended.returncode == 2
