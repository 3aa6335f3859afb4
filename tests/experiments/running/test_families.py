"""Families of the user's. One family misbehaves in another way at each size."""

import pytest

from experiments.running import read_experiment
from experiments.running.plan import plan
from tests.support.running import run, write

MOODY = """
import os, signal, time
import numpy as np
from algorithms import Instance
from experiments.running import trial

def broom(size, seed):
    print("chatter")
    ends = np.arange(size)
    instance = Instance.from_arrays(
        np.c_[ends, ends + 1], 1 + np.random.random(size), ends // 2, ends, 0 * ends, 0 * ends + 0.5
    )
    match size:
        case 17: return instance, 1.5
        case 18: return instance, 0.01
        case 19: return instance, "far"
        case 20: return [1, 2]
        case 21: raise NotImplementedError("only even sizes")
        case 22: Instance.from_arrays([[0, 1]], [-1], [0], [0], [0], [1])
        case 23: open("absent.txt")
        case 24: os.kill(os.getpid(), signal.SIGSEGV)
        case 25: trial._HARNESS_SECONDS = 0
        case 26: time.sleep(600)
    return instance
"""
OUTCOMES = {
    16: ("ok", None),
    17: ("ok", None),
    18: ("skipped", "range 0.01 is infeasible"),
    19: ("crashed", "the range must be a number, not 'far'"),
    20: ("crashed", "while making the instance: the family returned list"),
    21: ("skipped", "only even sizes"),
    22: ("crashed", "while making the instance: ValueError"),
    23: ("crashed", "'absent.txt' (moody.py, line"),
    24: ("crashed", "while making the instance: killed by SIGSEGV"),
    25: ("ok", None),
    26: ("timeout", "while making the instance: no answer within 1 s"),
    27: ("skipped", "timed out at M = 26"),
}


@pytest.fixture(scope="module")
def moody(tmp_path_factory):
    folder = tmp_path_factory.mktemp("families")
    write(folder, "moody.py", MOODY)
    common = "families = 'moody:broom'\ntimeout = 0.9\nmin_seconds = 0\n"
    files = [
        write(folder, "moods.toml", f"{common}sizes = {list(OUTCOMES)}\nseeds = 1"),
        write(folder, "again.toml", f"{common}sizes = 16\nseeds = 2\nranges = 9"),
    ]
    trials = run(files, folder / "out")
    moods = {row["size"]: row for row in trials.filter(experiment="moods").to_dicts()}
    return moods, trials.filter(experiment="again")


@pytest.mark.parametrize("size", OUTCOMES)
def test_each_misbehaviour_gives_its_row(moody, size):
    row, (status, reason) = moody[0][size], OUTCOMES[size]
    assert (row["family"], row["status"]) == ("moody:broom", status), row["reason"]
    assert reason in row["reason"] if reason else row["reason"] is None


def test_the_range_is_the_experiments_or_the_familys_or_one_for_root_n_centers(moody):
    assert set(moody[1]["covering_range"]) == {9}
    assert moody[0][17]["covering_range"] == 1.5
    assert (moody[0][16]["n"], moody[0][16]["centers"]) == (8, 2)


def test_the_seed_sets_even_the_global_generator(moody):
    first, second = moody[1]["instance"]
    assert moody[0][16]["instance"] == first != second


@pytest.mark.parametrize("edited", ["mine.py", "helper.py", "table.bin"])
def test_an_edit_to_anything_a_family_uses_changes_its_trials_alone(tmp_path, edited):
    for name, text in {"mine.py": "import helper\n", "helper.py": "", "table.bin": ""}.items():
        write(tmp_path, name, text)
    families = "['star', { name = 'broom', function = 'mine:broom', depends_on = 'table.bin' }]"
    file = write(tmp_path, "a.toml", f"sizes = 64\nseeds = 1\nfamilies = {families}")

    def keys():
        return {
            planned.labels["family"]: planned.trial.key for planned in plan([read_experiment(file)])
        }

    before = keys()
    write(tmp_path, edited, (tmp_path / edited).read_text() + "x = 1")
    assert {name for name, key in keys().items() if key != before[name]} == {"broom"}


def test_a_family_that_cannot_take_the_request_is_refused_before_anything_runs(tmp_path):
    write(tmp_path, "moody.py", MOODY)
    file = write(tmp_path, "a.toml", "families = ['random', 'moody:broom']\npoints = 4")
    with pytest.raises(ValueError, match=r"cannot be called with \(size, seed, points=\.\.\.\)"):
        run(file, tmp_path / "out")
    assert not (tmp_path / "out").exists()
