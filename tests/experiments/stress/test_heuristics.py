"""`stress` on inexact solvers, grids of parameters and seeds, through the command line."""

import json
from types import SimpleNamespace

import pytest

from experiments.running.workers import processes
from generators import read_instance
from tests.support.heuristics import experiment_with
from tests.support.running import write
from tests.support.solving import run

pytestmark = pytest.mark.filterwarnings("ignore::generators.InputWarning")


def case_in(folder):
    return json.loads((folder / "case.json").read_text())


def test_each_value_of_a_parameter_is_held_to_the_guarantee(tmp_path):
    entry = "name = 'pad', function = 'heuristics:padded', guarantee = 2"
    experiment = experiment_with(tmp_path, f"{entry}, parameters = {{ copies = [2, 3] }}")
    out = tmp_path / "out"
    printed = run("stress --cases 20", experiment, "--out", out, status=1).stdout
    assert "pad, copies = 2: passed 20 cases.\n  worst ratio: 2, on " in printed
    assert "No case broke the guarantee of 2." in printed
    (folder,) = out.iterdir()
    assert (folder.name, read_instance(folder).location_count) == ("pad, copies = 3", 1)
    replay = case_in(folder)["replay"].removeprefix("treecover ")
    assert "the ratio 3 breaks the guarantee of 2" in run(replay, status=1).stdout


@pytest.mark.slow
def test_a_false_guarantee_is_refuted_and_the_true_one_is_met_exactly(tmp_path):
    entries = [
        f"name = '{name}', function = 'heuristics:gonzalez', guarantee = {ratio}"
        for name, ratio in (("false", 1.9), ("true", 2))
    ]
    experiment = experiment_with(tmp_path, *entries, more="problem = 'k_center'")
    out = tmp_path / "out"
    printed = run("stress --cases 100 --keep-worst", experiment, "--out", out, status=1).stdout
    assert "the ratio 2 breaks the guarantee of 1.9" in case_in(out / "false")["reason"]
    assert read_instance(out / "false").location_count == 2
    assert "worst ratio: 2, on 2 points with 2 locations" in printed
    worst = case_in(out / "true")
    assert worst["status"] == "ok"
    assert "with the ratio 2." in run(worst["replay"].removeprefix("treecover ")).stdout


@pytest.mark.slow
def test_an_infeasible_answer_under_some_seeds_is_shrunk_and_replayed(tmp_path):
    experiment = experiment_with(
        tmp_path, "name = 'mine', function = 'heuristics:unlucky', exact = false"
    )
    printed = run("stress", experiment, "--out", tmp_path / "out", status=1).stdout
    assert "It is wrong on 3 points with 3 locations" in printed
    assert "did not fail this case again" not in printed
    replay = case_in(tmp_path / "out/mine")["replay"].removeprefix("treecover ")
    assert "no center covers" in run(replay, status=1).stdout


@pytest.mark.slow
def test_a_command_gets_its_parameters_and_the_experiments_seeds(tmp_path):
    # Vertex 0 is a feasible answer for any k, and a poor one.
    script = "test {seed} = {unlucky} && exit 4; (echo u; echo 0) > {centers}"
    entry = f"name = 'sh', command = ['sh', '-c', '{script}'], exact = false"
    experiment = experiment_with(
        tmp_path,
        f"{entry}, parameters = {{ unlucky = [777, 778] }}",
        more="problem = 'k_center'\nseeds = [5, 777]",
    )
    out = tmp_path / "out"
    printed = run("stress --cases 12", experiment, "--out", out, status=1).stdout
    assert "sh, unlucky = 778: passed 12 cases.\n  worst ratio: infinite" in printed
    case = case_in(out / "sh, unlucky = 777")
    assert (case["status"], case["solver_seed"]) == ("crashed", 777)
    run(case["replay"].removeprefix("treecover "), status=1)


@pytest.mark.slow
def test_a_crash_shows_its_traceback_on_request(monkeypatch, tmp_path):
    monkeypatch.setenv("TREECOVER_TRACEBACK", "1")
    entry = "name = 'mine', function = 'heuristics:padded', parameters = { copies = -1 }"
    result = run("stress", experiment_with(tmp_path, entry), "--out", tmp_path / "out", status=1)
    assert "in padded" in result.stderr


@pytest.mark.parametrize("option", ["--out", "--replay"])
def test_windows_is_refused_before_anything_is_written(monkeypatch, tmp_path, option):
    monkeypatch.setattr(processes, "os", SimpleNamespace(name="nt"))
    experiment = write(tmp_path, "e.toml", "solvers = 'sweep'")
    refusal = run("stress", experiment, option, tmp_path / "out", status=2).stderr
    assert "on Windows, use WSL" in refusal
    assert not (tmp_path / "out").exists()
