"""The commands of the README, the tutorial and the studies print what the pages show."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

from experiments.analysis import claim_points
from experiments.running import read_results

ROOT = Path(__file__).parents[1]


def follow(page, folder):
    for examples in ("docs/example", "docs/studies"):
        shutil.copytree(ROOT / examples, folder / examples)
    text = (ROOT / page).read_text(encoding="utf-8")
    steps = re.findall(r"(?ms)^\$ ([^\n]*)\n(.*?)(?=^\$ |^```)", text)
    assert steps
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, shown in steps:
        done = subprocess.run(
            ["sh", "-c", command],
            cwd=folder,
            env=os.environ | {"PATH": path, "COLUMNS": "80", "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stderr
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        # A line that is left out may also be no line at all.
        wanted = re.sub(r"\s*\.\.\.\s*", "...", shown)
        assert doctest.OutputChecker().check_output(wanted, done.stdout, flags), done.stdout
    assert {entry.name for entry in folder.iterdir()} <= {"docs", "results"}
    return text


def test_the_readme(tmp_path):
    follow("README.md", tmp_path)


@pytest.mark.slow
def test_the_studies(tmp_path):
    follow("docs/studies.md", tmp_path)
    (case,) = (tmp_path / "results/counterexample").rglob("locations.csv")
    assert len(pl.read_csv(case)) <= 6
    loss = read_results(tmp_path / "results/likeliest").trials["approximation_ratio"] - 1
    said = f"{loss.mean():.0%} too large on average, and {loss.max():.0%} at worst"
    assert said in (ROOT / "docs/results.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_tutorial(tmp_path):
    text = follow("docs/tutorial.md", tmp_path)
    results = read_results(tmp_path / "results/theorem")
    rows = re.findall(r"(?m)^\| operations / .*?\) \| (.*) \|$", text)
    for claim, row in zip(["as-published", "one-log-less"], rows, strict=True):
        points = claim_points(results, claim).filter(family="hull-heavy")
        ratios = points.group_by("x").agg(pl.median("ratio")).sort("x")["ratio"].gather_every(2)
        assert row == " | ".join(f"{ratio:.2g}" for ratio in ratios)
