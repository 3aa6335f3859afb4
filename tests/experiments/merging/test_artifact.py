"""From an experiment on two machines to a paper's artifact, with real trials."""

import shutil

import polars as pl
import pytest

from experiments.analysis import compare
from experiments.running import bench, read_results
from experiments.running.provenance import Host
from tests.experiments.cli.test_running import treecover
from tests.support.running import write

ROUGH = """
import random
from algorithms import cover, medians

def solve(instance, covering_range, luck):
    return cover(instance, covering_range) if random.random() < luck else medians(instance)
"""
SOLVERS = """
name = "study"
min_seconds = 0
solvers = [
    "sweep",
    { name = "rough", function = "rough:solve", exact = false, parameters = { luck = [0.2, 0.8] } },
]
"""
PAPER = """
point_shares = 0.25
seeds = 2
claims = { name = "near-linear", solver = "sweep", bound = "M log M" }
figures = [{ kind = "curves", out = "centers.pdf", measure = "centers" }]
tables = [{ kind = "quality", out = "quality.tex" }]
"""
ANSWER = ("solver", "param_luck", "instance", "seed", "covering_range", "centers", "optimum")


def succeeds(*arguments):
    result = treecover(*arguments)
    assert result.exit_code == 0, result.output


def answers(folder):
    return set(read_results(folder).trials.select(ANSWER).rows())


@pytest.mark.slow
def test_two_hosts_are_merged_exported_rerun_and_redrawn(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, "rough.py", ROUGH)
    with monkeypatch.context() as patch:
        patch.setattr("experiments.reporting.write_report", lambda folder: None)
        for host, sizes in {"laptop": [64, 128], "server": [128, 256]}.items():
            patch.setattr(bench, "this_host", lambda host=host: Host(host, {"cpu": host}))
            write(tmp_path, "part.toml", f"{SOLVERS}sizes = {sizes}{PAPER}")
            succeeds("run", "part.toml", "--out", host)
        write(tmp_path, "whole.toml", f"{SOLVERS}sizes = [64, 128, 256]{PAPER}")
        succeeds("export", "whole.toml", "--out", "instances")
        write(tmp_path, "referee.toml", f"{SOLVERS}files = 'instances/*'")
        succeeds("run", "referee.toml", "--out", "referee")

    succeeds("merge", "laptop", "server", "--out", "merged")
    merged = tmp_path / "merged"
    assert len(answers(merged)) == 18
    assert answers(merged) == answers("referee")
    found = compare(read_results(merged), read_results("referee"))
    assert (found.ratios["pairs"].sum(), found.unmatched, len(found.changes)) == (18, 0, 0)
    assert set(found.quality["verdict"]) == {"same"}
    assert "near-linear" in pl.read_csv(merged / "claims.csv")["claim"]

    before = {file.name: file.read_bytes() for file in merged.glob("paper/*")}
    assert set(before) == {"centers.pdf", "quality.tex"}
    shutil.rmtree(merged / "paper")
    succeeds("report", merged)
    assert {file.name: file.read_bytes() for file in merged.glob("paper/*")} == before

    # The referee's machine was the server, so only its smallest instances are new there.
    monkeypatch.setattr("experiments.merging.merge.write_report", lambda folder: None)
    succeeds("merge", merged, "referee", "--out", "all")
    trials = read_results("all").trials
    assert (len(trials), set(trials["setting"])) == (24 + 6, {""})
