"""A small input is answered at once, even on a new installation."""

import os
import subprocess
import sys
from pathlib import Path
from timeit import repeat

import pytest

ROOT = Path(__file__).parents[2]
TREECOVER = [sys.executable, "-m", "experiments.cli"]


def best_seconds(command, environment):
    def run():
        subprocess.run(command, cwd=ROOT, env=environment, check=True, capture_output=True)

    return min(repeat(run, number=1, repeat=7))


@pytest.mark.parametrize("question", ["cover --range 3", "kcenter -k 1", "verify --solution {}"])
def test_the_example_takes_little_more_than_importing_the_libraries(tmp_path, question):
    cache, answer = tmp_path / "cache", tmp_path / "answer"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    solve = [*TREECOVER, "cover", "docs/example", "--range", "3", "--out", answer]
    subprocess.run(solve, cwd=ROOT, env=environment, check=True, capture_output=True)
    name, *options = (word.format(answer) for word in question.split())

    imports = best_seconds([sys.executable, "-c", "import numpy, polars, typer"], environment)
    seconds = best_seconds([*TREECOVER, name, "docs/example", *options], environment)

    print(f"{name}: {seconds:.2f} s, {seconds / imports:.2f} times the imports")
    assert not cache.exists()
    assert seconds <= 2.5 * imports
