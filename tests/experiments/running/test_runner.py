"""A whole run from Python."""

import json

import pytest

from experiments import reporting
from experiments.running import read_experiment, run
from tests.support.running import write

WRONG_WHEN_LARGE = """
from algorithms import cover
from experiments.running.measuring import wrong_answers
wrong_answers._LARGEST_KEPT = 100

def solve(instance, covering_range):
    return ([], []) if instance.location_count > 100 else cover(instance, covering_range)
"""


def test_a_run_returns_its_results_and_warns_of_wrong_answers(tmp_path, monkeypatch, capsys):
    reported = []
    monkeypatch.setattr(reporting, "write_report", reported.append)
    write(tmp_path, "mine.py", WRONG_WHEN_LARGE)
    write(tmp_path, "tree.nwk", "(a:1,b:2,c:3,d:4);")
    text = "solvers = 'mine:solve'\nfamilies = 'star'\nfiles = 'tree.nwk'\nsizes = [64, 128]"
    experiment = read_experiment(write(tmp_path, "a.toml", f"{text}\nseeds = 1"))
    with pytest.warns(UserWarning, match=r"1 of the answers is wrong.*\n.*treecover stress"):
        results = run(experiment, str(tmp_path / "out"))
    assert repr(results) == "<Results of mine:solve on star, tree.nwk; 3 trials: 2 ok, 1 wrong>"
    assert reported == [tmp_path / "out"]

    printed, progress = capsys.readouterr()
    assert (printed, "Running 3 of 3 trials" in progress) == ("", True)
    assert "No range is given" in progress
    assert results.trials.filter(family="tree.nwk")["centers"].item() == 2

    kept = tmp_path / "out" / results.trials["evidence"].drop_nulls().item()
    recipe = json.loads((kept / "case.json").read_text())["recipe"]
    assert recipe == "treecover generate star --size 128 --seed 0 --out ."
    assert not (kept / "edges.csv").exists()


@pytest.mark.slow
def test_a_notebook_shows_the_progress_and_the_results(tmp_path):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    write(tmp_path, "a.toml", "sizes = 64\nseeds = 2")
    source = (
        "from experiments.running import read_experiment, run\n"
        f"run(read_experiment({str(tmp_path / 'a.toml')!r}), {str(tmp_path / 'out')!r})"
    )
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    outputs = nbclient.execute(notebook).cells[0].outputs
    bar, results = (output.data for output in outputs if "data" in output)
    assert "2/2" in bar["text/html"]
    assert results["text/plain"] == "<Results of sweep on random; 2 trials: 2 ok>"
    assert (tmp_path / "out" / "report.html").is_file()
