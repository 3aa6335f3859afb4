"""Plug-ins named as module:function. One plug-in misbehaves in another way at each size."""

import json
import sys

import polars as pl
import pytest

from algorithms import cover
from generators import generate, read_instance
from tests.support.running import Recorder, run, write

MOODY = """
import ctypes, dataclasses, itertools, os, signal, sys, time, tracemalloc
import numba, numpy as np
from algorithms import Centers, Work, cover, k_center

calls, long_calls = itertools.count(), itertools.count()
libc = ctypes.CDLL(None)
libc.malloc.restype = ctypes.c_void_p

@numba.njit
def scratch(count):
    return np.ones(count).sum()

def slow_to_compile():
    @numba.extending.overload(slow_to_compile)
    def _():
        time.sleep(1.2)
        return lambda: 0

def solve(instance, covering_range):
    print("chatter")
    right = cover(instance, covering_range)
    edge, offset = right.centers.edge, right.centers.offset
    match instance.location_count:
        case 97: return edge, offset, {"scan": 5}
        case 98: return edge, offset, Work({"scan": np.int64(5), "sort": 2})
        case 99: time.sleep(0.25 if next(long_calls) and not tracemalloc.is_tracing() else 0.7)
        case 101: return right.centers
        case 102: return edge.tolist(), offset.tolist()
        case 103: return edge[1:], offset[1:]
        case 104: return np.append(edge, 0), np.append(offset, 0)
        case 105:
            more = Centers(np.append(edge, 0), np.append(offset, 0))
            return dataclasses.replace(right, centers=more, witnesses=None)
        case 106: return cover(instance, 2 * covering_range)
        case 107: return None
        case 108: return edge + 1000, offset
        case 109: return right if next(calls) < 2 else (edge[1:], offset[1:])
        case 110: raise NotImplementedError("not today")
        case 111: open(os.path.join(os.path.dirname(__file__), "absent.txt"))
        case 112: sys.exit(3)
        case 113: np.empty(2**50)
        case 114: scratch(2**20)
        case 115:
            block = libc.malloc(2**25)
            ctypes.memset(block, 1, 2**25)
            libc.free(ctypes.c_void_p(block))
        case 116:
            if not hasattr(solve, "kernel"):
                slow_to_compile()
                solve.kernel = numba.njit(lambda: slow_to_compile())
            solve.kernel()
        case 117: os.kill(os.getpid(), signal.SIGSEGV)
        case 118:
            hoard = []
            while len(hoard) < 100:
                hoard.append(np.ones(2**20))
                time.sleep(0.002)
        case 119: time.sleep(600)
    return right

def centers(instance, k):
    match instance.location_count:
        case 101: return k_center(instance, k).centers
        case 102: return k_center(instance, k - 1).centers
        case 103: return k_center(instance, k + 1).centers
    return dataclasses.replace(k_center(instance, k - 1), k=k, witnesses=None)
"""
OUTCOMES = {
    97: ("wrong", "it is a dict, not an algorithms.Work"),
    98: ("ok", None),
    99: ("ok", None),
    100: ("ok", None),
    101: ("ok", None),
    102: ("ok", None),
    103: ("wrong", "no center covers point"),
    104: ("wrong", "where the optimum is"),
    105: ("wrong", "where the optimum is"),
    106: ("wrong", "covering_range is 8.0, not 4.0"),
    107: ("wrong", "returned NoneType"),
    108: ("wrong", "do not fit the instance"),
    109: ("wrong", "no center covers point"),
    110: ("skipped", "not today"),
    111: ("crashed", "No such file or directory: 'absent.txt' (moody.py, line"),
    112: ("crashed", "SystemExit: 3"),
    113: ("out_of_memory", "MemoryError"),
    114: ("ok", None),
    115: ("ok", None),
    116: ("ok", None),
    117: ("crashed", "killed by SIGSEGV"),
    118: ("out_of_memory", "more than 100 MiB"),
    119: ("timeout", "no answer within 1 s"),
    120: ("skipped", "timed out at M = 119"),
}


@pytest.fixture(scope="module")
def moody(tmp_path_factory):
    folder = tmp_path_factory.mktemp("moody")
    write(folder, "moody.py", MOODY)
    text = f"solvers = 'moody:solve'\nsizes = {list(OUTCOMES)}\nseeds = 1\ntimeout = 1"
    file = write(folder, "moody.toml", f"{text}\nmemory_limit = '100 MiB'")
    recorder = Recorder()
    rows = {row["M"]: row for row in run(file, folder / "out", recorder).to_dicts()}
    return rows, recorder, folder / "out"


@pytest.mark.parametrize("size", OUTCOMES)
def test_each_misbehaviour_gives_its_row(moody, size):
    row, (status, reason) = moody[0][size], OUTCOMES[size]
    assert row["status"] == status, row["reason"]
    assert reason in row["reason"] if reason else row["reason"] is None
    assert (row["seconds"] is not None) == (status == "ok")
    assert (row["evidence"] is not None) == (status == "wrong")


def test_a_wrong_answer_is_kept_with_its_instance(moody):
    folder = moody[2] / moody[0][103]["evidence"]
    case = json.loads((folder / "case.json").read_text())
    shared = ("solver", "status", "reason", "covering_range", "family", "size", "seed")
    assert {key: case[key] for key in shared}.items() <= moody[0][103].items()
    right = cover(generate("random", 103), case["covering_range"]).centers
    assert len(cover(read_instance(folder), case["covering_range"]).centers) == len(right)
    assert pl.read_csv(folder / "centers.csv")["offset"].to_list() == right.offset[1:].tolist()
    assert "edge=array([10" in (moody[2] / moody[0][108]["evidence"] / "answer.txt").read_text()


def test_operations_are_stored_only_where_they_were_counted(moody):
    assert moody[0][100]["operations"] > 0
    assert moody[0][101]["operations"] is None
    assert [moody[0][98][name] for name in ("ops_scan", "operations", "timing")] == [5, 7, "solve"]


def test_a_long_solve_is_timed_warm_and_untraced_like_a_short_one(moody):
    assert 0.25 < moody[0][99]["seconds"] < 0.7
    assert moody[0][99]["repeats"] == 1


def test_peak_memory_has_what_numba_and_c_allocate_and_no_history(moody):
    peak = {size: row["peak_bytes"] for size, row in moody[0].items()}
    assert peak[114] == pytest.approx(2**23, rel=0.15)
    assert sys.platform != "linux" or peak[115] == pytest.approx(2**25, rel=0.15)
    assert peak[116] < 2**21


def test_compiling_is_announced_and_charged_to_no_trial(moody):
    rows, recorder, _ = moody
    assert recorder.announced
    assert recorder.compile_seconds > 1.2 > rows[116]["timeout"] > rows[116]["seconds"]


def test_k_center_answers_without_witnesses_must_reach_the_least_range(tmp_path):
    write(tmp_path, "moody.py", MOODY)
    text = "problem = 'k_center'\nk = 3\nsolvers = 'moody:centers'\nsizes = [101, 102, 103, 104]"
    trials = run(write(tmp_path, "k.toml", f"{text}\nseeds = 1"), tmp_path / "out")
    assert trials["status"].to_list() == ["ok", "wrong", "wrong", "wrong"]
    reasons = ["set exact = false", "but k is 3", "where the optimum is"]
    assert all(part in reason for part, reason in zip(reasons, trials["reason"][1:], strict=True))


def test_a_plug_in_that_cannot_be_loaded_is_refused_before_anything_runs(tmp_path):
    write(tmp_path, "mine.py", "def solve(): ...")
    file = write(tmp_path, "a.toml", "solvers = ['naive', 'mine:slove']")
    with pytest.raises(ValueError, match="no attribute 'slove'"):
        run(file, tmp_path / "out")
    assert not (tmp_path / "out").exists()


KILLED_TWICE = """
import os, pathlib, signal
from algorithms import cover as solve

log = pathlib.Path(__file__).with_name("imports")
if log.write_text(log.read_text() + "x") <= 2:
    os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.mark.slow
def test_a_worker_that_is_killed_while_it_loads_is_started_again(tmp_path):
    write(tmp_path, "mine.py", KILLED_TWICE)
    write(tmp_path, "imports", "")
    file = write(tmp_path, "a.toml", "solvers = 'mine:solve'\nsizes = 64\nseeds = 1")
    assert run(file, tmp_path / "out")["status"].to_list() == ["ok"]
    assert (tmp_path / "imports").read_text() == "xxx"
