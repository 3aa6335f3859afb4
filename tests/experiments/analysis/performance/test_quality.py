import pytest

from experiments.analysis import analyse
from tests.support.reports import SIZES, failed, series
from tests.support.trials import frame

RATIOS = (1.0, 1.5, 2.0)
GREEDY = series(
    "greedy", exact=False, approximation_ratio=lambda _, seed: RATIOS[seed], seconds=2.0
)


def quality(*rows):
    return {row["solver"]: row for row in analyse(frame(*rows)).quality.iter_rows(named=True)}


def test_ratios_are_summed_up_beside_the_time():
    found = quality(series("sweep", seconds=lambda _, seed: 10.0**seed), GREEDY)
    columns = ("mean_ratio", "worst_ratio", "optimal_share", "seconds", "answers")
    assert [found["greedy"][name] for name in columns] == pytest.approx([1.5, 2, 1 / 3, 2, 15])
    assert [found["sweep"][name] for name in columns] == pytest.approx([1, 1, 1, 10, 15])


def test_an_answer_beyond_its_guarantee_is_the_worst_and_not_forgotten():
    found = quality(failed(GREEDY, "wrong", SIZES[0], seeds=[2]))["greedy"]
    assert (found["answers"], found["failures"], found["timed_instances"]) == (15, 1, 12)


def test_a_solver_is_not_faster_for_having_missed_the_large_instances():
    capped = failed(series("capped"), "timeout", SIZES[-1])
    found = quality(capped, series("whole"))
    assert found["capped"]["seconds"] == pytest.approx(found["whole"]["seconds"])
