"""The solving commands in a process of their own, where it shows what they load."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from experiments.cli import small_inputs
from tests.support.solving import run

ROOT = Path(__file__).parents[3]
SMALL = """
from tests.support.solving import run
run("cover example --range 3 --out answer --assign nearest")
run("verify example --solution answer")
run("verify example --centers answer/centers.csv --range 3")
run("kcenter example -k 1 --existing answer/centers.csv")
run("kcenter example -k 2 --solver paper --out answer")
run("verify example --centers answer/centers.csv -k 2")
run("tradeoff tree.nwk -k 2")
run("generate random --size 20 --out made")
"""
# Libraries come first, because they choose their own code by the platform.
WINDOWS = """
import os, signal, sys
import ctypes, matplotlib.figure, numba, polars, psutil, scipy.optimize, typer.testing
for name in "getuid geteuid getgid fork killpg setsid getpgid uname sysconf fchmod".split():
    delattr(os, name)
for name in "SIGKILL SIGHUP SIGALRM SIGSTOP pthread_sigmask setitimer".split():
    delattr(signal, name)
sys.modules.update(dict.fromkeys("fcntl grp pwd resource termios pty".split()))
"""


def run_in_new_process(script, folder, **variables):
    (folder / "example").symlink_to(ROOT / "docs" / "example")
    (folder / "tree.nwk").write_text("((A:1,B:2)X:4,C:8)R;")
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | variables
    ended = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert ended.returncode == 0, ended.stderr
    return ended


def test_small_inputs_never_load_numba(tmp_path):
    run_in_new_process(f"{SMALL}import sys; assert 'numba' not in sys.modules", tmp_path)


@pytest.mark.parametrize("command", ["cover --range 9", "kcenter -k 5", "tradeoff -k 4"])
def test_the_answer_is_the_same_wherever_compiled_code_takes_over(tmp_path, monkeypatch, command):
    run("generate random-weighted --size 100 --out", tmp_path)
    printed = set()
    for seconds in (0, 0.001, 0.01, 60):
        monkeypatch.setattr(small_inputs, "_SECONDS", seconds)
        printed.add(run(f"{command} --json", tmp_path).stdout)
    assert len(printed) == 1


@pytest.mark.slow
def test_solving_needs_nothing_that_windows_lacks(tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "temporary").mkdir()
    compiling = """
run("cover example --range 3 --plot plot.pdf")
import numpy as np
from algorithms.kernels.sorting import bucketed
assert bucketed(np.array([1, 0], np.int32), 2)[0].tolist() == [1, 0]
"""
    closed = {"NUMBA_CACHE_DIR": str(tmp_path / "file"), "TMPDIR": str(tmp_path / "temporary")}
    run_in_new_process(WINDOWS + SMALL + compiling, tmp_path, **closed)
    assert list((tmp_path / "temporary" / "treecover").rglob("*.nbc"))
