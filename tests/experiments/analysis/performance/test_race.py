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
