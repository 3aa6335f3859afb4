"""The limits that an experiment does not set itself."""

import pytest

from experiments.running.measuring.meters import cgroup_limits
from tests.support.running import run, write

V1 = "cgroup cgroup rw,memory", "memory.limit_in_bytes"
V2 = "cgroup2 cgroup2 rw", "memory.max"
THROTTLED = "cgroup2 cgroup2 rw", "memory.high"


@pytest.mark.parametrize(
    ("version", "line", "root", "limits", "found"),
    [
        (V2, "0::/job/step", "/", {"job/step": "max", "job": 500, "other": 7}, [500]),
        (THROTTLED, "0::/job/step", "/", {"job/step": "max", "job": 400}, [400]),
        (V2, "0::/", "/", {".": 300}, [300]),
        (V1, "4:cpu,memory:/job/step", "/", {"job/step": 900, "job": 500}, [900, 500]),
        (V1, "4:memory:/docker/1/job", "/docker/1", {"job": 200, ".": 300}, [200, 300]),
        (V1, "4:memory:/elsewhere", "/docker/1", {".": 300}, [300]),
        (V1, "4:cpu:/job", "/", {"job": 500}, []),
    ],
)
def test_the_limits_of_a_cgroup_and_those_above_it(tmp_path, version, line, root, limits, found):
    mount, file = version
    for folder, limit in limits.items():
        (tmp_path / "mount" / folder).mkdir(parents=True, exist_ok=True)
        write(tmp_path / "mount" / folder, file, f"{limit}\n")
    write(tmp_path, "cgroup", f"9:name=systemd:/other\n{line}\n")
    write(tmp_path, "mountinfo", f"36 32 0:33 {root} {tmp_path}/mount rw shared:9 - {mount}\n")
    assert list(cgroup_limits(tmp_path)) == found


def test_a_system_without_cgroups_sets_no_limit(tmp_path):
    assert list(cgroup_limits(tmp_path)) == []


# Its answer is looked at only by the judge.
SLOW_TO_JUDGE = """
import time
from experiments.running import trial
trial._HARNESS_SECONDS = 0

class Endless:
    def __array__(self, *_, **__):
        time.sleep(600)

def solve(instance, covering_range):
    return Endless(), Endless()
"""


@pytest.mark.slow
def test_judging_an_answer_has_a_time_limit(tmp_path):
    write(tmp_path, "mine.py", SLOW_TO_JUDGE)
    text = "solvers = 'mine:solve'\nsizes = 64\nseeds = 1\ntimeout = 0.5\nmin_seconds = 0"
    trials = run(write(tmp_path, "a.toml", text), tmp_path / "out")
    reason = "while judging the answer: no answer within 1 s"
    assert trials.select("status", "reason").rows() == [("timeout", reason)]
