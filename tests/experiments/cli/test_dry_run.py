import re

import pytest

from tests.experiments.cli.test_running import treecover
from tests.support.running import made_up_run, opened_store, write

EARLIER = "solvers = ['sweep', 'naive']\nsizes = [32, 64]\nseeds = 1"
LATER = """
solvers = ['sweep', 'naive', { name = 'paper', max_size = 64 }]
sizes = [64, 128, 256]
seeds = 1
"""


def naive_times_out(trial):
    return "timeout" if (trial.solver.entry.name, trial.recipe.size) == ("naive", 64) else "ok"


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_dry_run_tells_what_the_run_then_does_and_writes_nothing(tmp_path):
    out = tmp_path / "out"
    made_up_run(write(tmp_path, "a.toml", EARLIER), out, status=naive_times_out)
    file = write(tmp_path, "a.toml", LATER)
    before = contents(tmp_path)
    result = treecover("run", file, "--out", out, "--dry-run")
    assert (result.exit_code, contents(tmp_path)) == (0, before)
    assert [" ".join(line.split()) for line in result.stdout.splitlines()[2:5]] == [
        "sweep 2 1 0 1 random; M = 128, 256",
        "naive 0 1 2 1",
        "paper 1 0 2 0 random; M = 64",
    ]
    assert "Would run 3 of 9 trials; 2 already stored" in result.stdout
    assert f"2 stored trials, kept in {out / 'superseded/1'}" in result.stdout
    with pytest.warns(UserWarning, match=f"2 of the 4 .* {re.escape(str(out / 'superseded/1'))}"):
        assert len(opened_store(file, out).rows) == 2


@pytest.mark.parametrize("out", [[], ["--out", "new"]])
def test_a_dry_run_needs_no_folder_and_makes_none(tmp_path, monkeypatch, out):
    monkeypatch.chdir(tmp_path)
    file = write(tmp_path, "a.toml", EARLIER)
    assert "Would run 4 of 4 trials" in treecover("run", file, *out, "--dry-run").stdout
    assert list(tmp_path.iterdir()) == [file]


def test_a_real_run_needs_a_folder(tmp_path):
    result = treecover("run", write(tmp_path, "a.toml", EARLIER))
    assert (result.exit_code, "--out" in result.stderr) == (2, True)


def test_a_dry_run_refuses_the_folder_that_the_run_would_refuse(tmp_path):
    write(tmp_path, "race.csv", "mine")
    result = treecover("run", write(tmp_path, "a.toml", EARLIER), "--out", tmp_path, "--dry-run")
    assert (result.exit_code, "race.csv" in result.stderr) == (2, True)


def test_a_dry_run_refuses_a_mistake_among_the_figures(tmp_path):
    file = write(tmp_path, "a.toml", "figures = [{ kind = 'runtmie', out = 'a.pdf' }]")
    result = treecover("run", file, "--dry-run")
    assert (result.exit_code, "Did you mean 'runtime'" in result.stderr) == (2, True)
