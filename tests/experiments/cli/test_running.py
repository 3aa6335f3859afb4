import re
from pathlib import Path

import polars as pl
from typer.testing import CliRunner

from experiments import reporting
from experiments.cli import app
from experiments.running import read_experiment, read_results
from experiments.suites import profiles
from tests.support.running import made_up_run, write

PAGE = Path(__file__).parents[3] / "docs" / "plug-ins.md"


def treecover(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_the_docs_family_and_claim_get_a_verdict(tmp_path):
    examples = re.findall(r"This is `(.+?)`[^\n]*\n\n```\w+\n(.*?)```", PAGE.read_text(), re.DOTALL)
    assert [name for name, _ in examples] == ["shapes.py", "broom.toml"]
    for name, text in examples:
        write(tmp_path, name, text)
    result = treecover("run", tmp_path / "broom.toml", "--out", tmp_path / "out")
    assert result.exit_code == 0, result.output
    assert "18 trials: 18 ok" in result.stdout
    assert result.stdout.endswith(f"report: {tmp_path / 'out' / 'report.html'}\n")
    claims = pl.read_csv(tmp_path / "out" / "claims.csv")
    assert claims.filter(claim="linear-on-brooms")["verdict"].item() == "consistent"


def test_an_edit_that_breaks_a_plug_in_is_caught_and_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(reporting, "write_report", lambda folder: folder)
    solvers = "solvers = ['sweep', { name = 'one', command = ['sh', 'one.sh', '{centers}'] }]"
    file = write(tmp_path, "a.toml", f"sizes = 64\nranges = 1e9\nmin_seconds = 0\n{solvers}")
    arguments = "run", file, "--out", tmp_path / "out"
    write(tmp_path, "one.sh", r"printf 'u\n0\n' > $1")
    assert treecover(*arguments).exit_code == 0

    write(tmp_path, "one.sh", r"printf 'u\n0\n1\n' > $1")
    result = treecover(*arguments)
    assert result.exit_code == 1
    assert "Running 3 of 6 trials" in result.stderr
    assert "superseded" in result.stderr
    assert "wrong: one on random" in result.stderr
    assert f"treecover stress {file} --out" in result.stderr
    assert len(list(tmp_path.glob("out/wrong/*/centers.csv"))) == 3
    assert set(read_results(tmp_path / "out" / "superseded" / "1").trials["status"]) == {"ok"}


def test_a_mistyped_experiment_is_bad_input_and_writes_nothing(tmp_path):
    result = treecover("run", write(tmp_path, "a.toml", "size = 3"), "--out", tmp_path / "out")
    assert result.exit_code == 2
    assert "Did you mean 'sizes'" in result.stderr
    assert not (tmp_path / "out").exists()


def test_reproduce_runs_the_suites_into_one_folder_under_the_current_one(tmp_path, monkeypatch):
    files = [write(tmp_path, f"{name}.toml", "sizes = 64\nseeds = 1") for name in ("one", "two")]
    monkeypatch.setattr(profiles, "read_suite", lambda profile: list(map(read_experiment, files)))
    monkeypatch.chdir(tmp_path)
    assert treecover("reproduce").exit_code == 0
    manifest, trials = read_results(tmp_path / "results" / "quick")
    assert (manifest["profile"], trials["experiment"].to_list()) == ("quick", ["one", "two"])


def test_check_fails_a_run_only_if_a_claim_is_violated(tmp_path, monkeypatch):
    monkeypatch.setattr(reporting, "write_report", lambda folder: folder)
    write(tmp_path, "mine.sh", "")
    solver = "solvers = { name = 'mine', command = ['sh', 'mine.sh', '{report}'] }"

    def status(bound, *flags):
        claim = f"claims = {{ name = 'fast', solver = 'mine', bound = '{bound}' }}"
        file = write(tmp_path, "a.toml", f"{solver}\n{claim}")
        made_up_run(file, tmp_path / "out", operations=lambda trial: trial.recipe.size**2)
        return treecover("run", file, "--out", tmp_path / "out", *flags).exit_code

    assert [status("M"), status("M", "--check"), status("M^2", "--check")] == [0, 1, 0]
