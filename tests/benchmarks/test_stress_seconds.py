"""By default, `stress` finds each planted bug within a minute, and blames no correct solver."""

import json
import subprocess
from time import perf_counter

import pytest

from algorithms.solvers import SOLVERS
from experiments.starters.copying import copy_starter
from generators import read_instance
from tests.support import heuristics, planted
from tests.support.running import start, write

pytestmark = pytest.mark.filterwarnings("ignore::generators.InputWarning")


def stress(experiment):
    began = perf_counter()
    process = start("stress", experiment, "--out", experiment.parent / "out")
    output, errors = process.communicate()
    return process.returncode, output + errors, perf_counter() - began


def require_found(experiment, name, status):
    exit_status, output, seconds = stress(experiment)
    assert exit_status == 1, output
    folder = experiment.parent / "out/mine"
    size = read_instance(folder).location_count
    print(f"{name}: {seconds:.0f} s, {size} locations. {output.splitlines()[0]}")
    assert json.loads((folder / "case.json").read_text())["status"] == status
    assert size <= 6
    assert seconds < 60


@pytest.mark.parametrize("bug", planted.BUGS)
def test_a_planted_bug_is_found_and_shrunk(tmp_path, bug):
    status, edits = planted.BUGS[bug]
    require_found(planted.experiment_with(tmp_path, planted.edited(edits)), bug, status)


@pytest.mark.parametrize(
    ("bug", "status", "old", "new"),
    [
        ("cpp-tie", "wrong", "center.share) <= limit", "center.share) < range"),
        ("cpp-six-digits", "wrong", " << std::setprecision(17)", ""),
        (
            "cpp-hang",
            "timeout",
            "vector<Place> tops;",
            "while (n > 3) steps.tree++; vector<Place> tops;",
        ),
    ],
)
def test_a_bug_in_a_command_is_found_and_shrunk(tmp_path, bug, status, old, new):
    copy_starter("cpp", tmp_path)
    write(tmp_path, "solver.cpp", planted.edited({old: new}, (tmp_path / "solver.cpp").read_text()))
    subprocess.run(["make", "-sC", tmp_path, "CXXFLAGS=-O0"], check=True)
    require_found(tmp_path / "experiment.toml", bug, status)


def test_a_coarse_k_center_search_is_found_and_shrunk(tmp_path):
    source, problem = planted.bisecting(1e-6), "problem = 'k_center'"
    experiment = planted.experiment_with(tmp_path, source, function="k_center", more=problem)
    require_found(experiment, "coarse-k-center", "wrong")


@pytest.mark.parametrize("problem", ["cover", "k_center"])
@pytest.mark.parametrize("centers_at", ["anywhere", "vertices"])
def test_every_shipped_solver_passes(tmp_path, problem, centers_at):
    text = f"solvers = {list(SOLVERS)}\nproblem = '{problem}'\ncenters_at = '{centers_at}'"
    exit_status, output, _ = stress(write(tmp_path, "shipped.toml", text))
    print(output)
    assert exit_status == 0


@pytest.mark.parametrize(
    ("source", "function", "more"),
    [
        pytest.param(planted.edited(planted.EXACT), "solve", "", id="exact"),
        pytest.param(planted.edited(planted.FULL_TOLERANCE), "solve", "", id="full-tolerance"),
        pytest.param(planted.bisecting(1e-12), "k_center", "problem = 'k_center'", id="bisection"),
    ],
)
def test_other_correct_solvers_pass(tmp_path, source, function, more):
    experiment = planted.experiment_with(tmp_path, source, function=function, more=more)
    exit_status, output, _ = stress(experiment)
    assert exit_status == 0, output


GUARANTEES = [
    # problem, function, a true guarantee if one is known, and a false one
    ("k_center", "gonzalez", 2, 1.9),
    ("k_center", "best_medians", 3, 2),
    ("k_center", "farthest_first", None, 3),
    ("cover", "greedy_medians", "n", "1 + ln n"),
    ("cover", "padded", 2, 1.9),
]


def heuristic(folder, problem, function, guarantee):
    entry = f"name = 'mine', function = 'heuristics:{function}', guarantee = {guarantee!r}"
    return heuristics.experiment_with(folder, entry, more=f"problem = '{problem}'")


@pytest.mark.parametrize(("problem", "function", "true", "false"), GUARANTEES)
def test_a_false_guarantee_is_refuted_and_a_true_one_passes(
    tmp_path, problem, function, true, false
):
    require_found(heuristic(tmp_path, problem, function, false), function, "wrong")
    if true is not None:
        exit_status, output, seconds = stress(heuristic(tmp_path, problem, function, true))
        print(f"{function} within {true}: {seconds:.0f} s. {output.splitlines()[1].strip()}")
        assert exit_status == 0, output
        assert seconds < 60
