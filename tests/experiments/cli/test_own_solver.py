import json
import shlex
import shutil
import subprocess
import sys
from importlib.metadata import version

import polars as pl
import pytest

from experiments.stress.case_folder import folder_of
from tests.support import planted
from tests.support.running import write
from tests.support.solving import run, run_json

needs_compiler = pytest.mark.skipif(
    not (shutil.which("make") and shutil.which("g++")), reason="make or g++ is missing"
)


def test_the_tie_bug_is_kept_replayed_and_cleared_once_mended(tmp_path):
    name, out = "my [red]$solver$ 'é'", tmp_path / "out"
    experiment = planted.experiment_with(tmp_path, planted.edited(planted.BUGS["tie"][1]), name)
    printed = run("stress", experiment, "--out", out, status=1).stdout
    assert f"{name}: FAILED" in printed
    folder = out / name
    case = json.loads((folder / "case.json").read_text())
    assert case["reason"].startswith("2 centers, where the optimum is 1")
    assert case["replay"] in printed
    assert (folder / "answers.png").read_bytes().startswith(b"\x89PNG")
    at = f"--range {case['covering_range']}"
    solved = run_json(f"cover {at}", folder / "edges.csv", folder / "locations.csv")
    assert (solved["locations"], solved["center_count"], case["optimum"]) == (2, 1, 1)
    run(f"verify {at} --centers", folder / "optimal_centers.csv", folder)
    run(f"verify {at} --centers", folder / "centers.csv", folder, status=1)
    replay = case["replay"].removeprefix("treecover ")
    assert case["reason"] in run(replay, status=1).stdout

    planted.experiment_with(tmp_path, planted.STARTER.read_text(), name)
    write(folder, "notes.txt", "mine")
    assert "passed 11 cases" in run("stress --cases 10", experiment, "--out", out).stdout
    assert [file.name for file in folder.iterdir()] == ["notes.txt"]


def test_commands_crash_refuse_and_write_nonsense_in_k_center(tmp_path):
    scripts = {"crash": "echo broken >&2; exit 4", "shy": "exit 77", "../up": "echo x > {centers}"}
    solvers = [
        f"{{name = '{name}', command = ['sh', '-c', '{scripts[name]}']}}" for name in scripts
    ]
    text = f"problem = 'k_center'\nsolvers = [{', '.join(solvers)}, 'sweep']"
    out = tmp_path / "out"
    result = run("stress --cases 8", write(tmp_path, "e.toml", text), "--out", out, status=1)
    assert "shy: passed 0 cases, refused 8" in result.stdout
    assert "sweep: passed 8 cases" in result.stdout
    assert "shy answered no case" in result.stderr
    crash = json.loads((out / "crash/case.json").read_text())
    assert (crash["k"], crash["reason"]) == (1, "exit status 4: broken")
    assert (folder_of(out, "../up") / "centers.csv").read_text() == "x\n"
    assert len(list(out.iterdir())) == 2


def test_every_name_gets_a_folder_of_its_own(tmp_path):
    names = ["a/b", "a\\b", "a_b", ".", "..", "/etc", "\0", "é" * 300, "é" * 301, "mine:solve"]
    for name in names:
        folder_of(tmp_path, name).mkdir()
    assert len(list(tmp_path.iterdir())) == len(names)
    assert (tmp_path / "mine:solve").is_dir()


@pytest.mark.slow
def test_a_hang_is_found(tmp_path):
    source = "from algorithms import cover\ndef solve(instance, at):\n"
    source += (
        "    while at > 0.9 and instance.location_count > 1: pass\n    return cover(instance, at)"
    )
    experiment = planted.experiment_with(tmp_path, source, more="timeout = 1")
    printed = run("stress", experiment, "--out", tmp_path / "out", status=1).stdout
    assert "It hangs on 2 points with 2 locations" in printed
    assert "no answer within 1 s" in printed


def test_bad_use_of_stress_is_refused_before_any_case(tmp_path):
    experiment = write(tmp_path, "e.toml", "solvers = 'sweep'")
    assert "give --out" in run("stress", experiment, status=2).stderr
    (tmp_path / "sweep").mkdir()
    write(tmp_path, "sweep/edges.csv", "mine")
    assert "edges.csv: exists" in run("stress", experiment, "--out", tmp_path, status=2).stderr
    write(tmp_path, "case.json", '{"solver": "sweep", "k": 1}')
    refusal = run("stress", experiment, "--replay", tmp_path, status=2).stderr
    assert "case.json: it has no covering_range" in refusal


def test_init_overwrites_nothing(tmp_path):
    write(tmp_path, "solver.cpp", "mine")
    assert "solver.cpp exists" in run("init --language cpp", tmp_path, status=2).stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]
    run("init", tmp_path)
    assert (tmp_path / "solver.py").read_text() == planted.STARTER.read_text()


@pytest.mark.slow
@pytest.mark.parametrize("language", ["python", pytest.param("cpp", marks=needs_compiler)])
def test_the_commands_that_init_prints_reach_a_verdict(tmp_path, language):
    folder = tmp_path / "my solver"
    printed = run(f"init --language {language}", folder).stdout
    *steps, hunt = [line.strip() for line in printed.splitlines() if line.startswith(" ")]
    assert len(steps) <= 2
    for step in steps[:-1]:
        subprocess.run(shlex.split(step), check=True)
    assert "mine-time" in run(steps[-1].removeprefix("treecover ")).stdout
    claims = pl.read_csv(folder / "results/claims.csv")
    assert claims.filter(claim="mine-time")["verdict"].item() == "consistent"
    assert "mine: passed 60" in run(f"{hunt.removeprefix('treecover ')} --cases 60").stdout


def test_version_loads_no_numba():
    command = [sys.executable, "-X", "importtime", "-m", "experiments.cli", "--version"]
    ended = subprocess.run(command, capture_output=True, text=True, check=True)
    assert ended.stdout == f"treecover {version('treecover')}\n"
    assert "typer" in ended.stderr
    assert "numba" not in ended.stderr
