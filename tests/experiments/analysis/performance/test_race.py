import numpy as np
import pytest

from experiments.analysis.study import Study
from tests.support.trials import SIZES, count, frame, made_up


def race(*series):
    return {row["solver"]: row for row in Study.of(frame(*series)).race.iter_rows(named=True)}


def test_solvers_meet_at_the_largest_size_that_all_finished():
    slow = made_up(SIZES[:5], solver="slow", seconds=lambda M, _: 1e-9 * M**2, timing="process")
    lost = made_up(SIZES[5:], solver="slow", status="timeout", seconds=None)
    found = race(slow, lost, made_up(timing="solve"))
    assert list(found) == ["paper", "slow"]
    columns = ("timing", "size", "instances", "seconds", "ratio", "exponent")
    assert [found["slow"][name] for name in columns] == pytest.approx(
        ["process", 2**14, 3, 1e-9 * 2**28, 2**14 / 1000, 2]
    )
    assert [found["paper"][name] for name in ("ratio", "ratio_low", "exponent")] == [1, 1, 1]


def test_a_family_that_timed_out_is_not_dropped_to_reach_a_larger_size():
    hard = made_up(SIZES[:4], solver="mine", family="hard", seconds=count(power=2, constant=1))
    found = race(made_up(), made_up(family="hard"), made_up(solver="mine"), hard)["mine"]
    assert (found["size"], found["exponent"], found["exponent_family"]) == (SIZES[3], 2, "hard")


@pytest.mark.parametrize("seeds", [1, 3])
def test_the_interval_of_the_ratio_covers_the_truth(seeds):
    random, covered = np.random.default_rng(0), 0
    for _ in range(12):
        noisy = lambda M, _: 3e-6 * M * random.lognormal(0, 0.05)  # noqa: E731
        mine = race(made_up(seeds=seeds), made_up(seeds=seeds, solver="mine", seconds=noisy))[
            "mine"
        ]
        covered += 2 < mine["ratio_low"] < 3 < mine["ratio_high"] < 4.5
    assert covered >= 10


def test_a_solver_that_cannot_race_keeps_its_row():
    apart = made_up(SIZES[:3], solver="apart", family="other")
    found = race(made_up(), apart, made_up(solver="broken", status="crashed", seconds=None))
    assert {solver: (row["ratio"], row["note"]) for solver, row in found.items()} == {
        "paper": (1, None),
        "apart": (None, "it shares no instance with the others"),
        "broken": (None, "it finished none"),
    }


def test_a_race_says_how_little_it_rests_on():
    def files(solver, lost):
        rows = made_up(range(100, 130), 1, solver=solver, file=lambda size, _: f"{size}.csv")
        return [row | {"status": "wrong"} if row["M"] in lost else row for row in rows]

    found = race(files("a", range(101, 115)), files("b", range(115, 130)))
    columns = ("instances", "all_instances", "failures")
    assert [[found[name][one] for one in columns] for name in "ab"] == [[1, 30, 14], [1, 30, 15]]


def test_each_host_has_a_race_of_its_own():
    slow_host = made_up(solver="mine", host="b", seconds=1.0)
    found = Study.of(frame(made_up(), made_up(solver="mine", seconds=2.0), slow_host)).race
    assert found.select("host", "solver", "seconds").rows()[1:] == [
        ("a", "mine", 2),
        ("b", "mine", 1),
    ]


def test_a_flat_family_does_not_stand_in_for_a_steep_one_that_bends():
    bent = made_up(family="bent", seconds=lambda M, _: 1e-9 * (M * min(M, 2**13)) ** 1.5)
    found = race(made_up(), bent)["paper"]
    assert (found["exponent"], found["exponent_family"]) == (None, "bent")
    assert "bends" in found["note"]
