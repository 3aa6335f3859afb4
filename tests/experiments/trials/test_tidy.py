import polars as pl
import pytest

from experiments.trials.series import counted_trials, question_count
from experiments.trials.tidy import against, tidy
from tests.support.reports import SIZES, failed, heuristic, series
from tests.support.trials import frame


def distinct(trials, column):
    return trials[column].unique(maintain_order=True).to_list()


def test_each_value_of_a_grid_is_a_solver_and_the_varied_one_is_the_axis():
    rows = [
        heuristic(
            block, param_shuffle=shuffle, param_fixed=7, solver_parameters="block shuffle fixed"
        )
        for shuffle in (False, True)
        for block in (1, 2)
    ]
    trials = tidy(frame(*rows))
    assert distinct(trials, "solver")[-1] == "blocks, block = 2, shuffle = true"
    assert distinct(trials, "series") == ["blocks, shuffle = false", "blocks, shuffle = true"]
    assert (distinct(trials, "entry"), distinct(trials, "x")) == (["blocks"], [1, 2])


def test_a_familys_grid_is_a_setting_until_it_is_the_axis():
    trials = tidy(frame(*(series("sweep", param_radius=radius) for radius in (0.5, 2.0))))
    assert distinct(trials, "setting") == ["radius = 0.5", "radius = 2"]
    turned = against(trials, "radius")
    assert distinct(turned, "setting") == [f"M = {size}" for size in SIZES]
    assert distinct(turned, "x") == [0.5, 2]


def test_an_axis_that_follows_the_varied_one_keeps_the_series_whole():
    turned = against(tidy(frame(series("sweep"))), "n")
    assert distinct(turned, "setting") == [""]
    assert distinct(turned, "x") == [size / 4 for size in SIZES]


@pytest.mark.parametrize(
    ("columns", "count"),
    [
        ({}, 3),
        ({"instance": "one content"}, 1),
        ({"file": "one file"}, 1),
        ({"instance": "one content", "covering_range": lambda _, seed: 1.0 + seed}, 3),
        ({"instance": "one", "problem": "k_center", "covering_range": lambda _, seed: seed}, 1),
    ],
)
def test_a_question_is_counted_once_whoever_answers_it(columns, count):
    trials = frame(*(series(name, sizes=[64], experiment=name, **columns) for name in "ab"))
    assert tidy(trials).select(question_count).item() == count


@pytest.mark.parametrize("status", ["timeout", "out_of_memory", "crashed", "wrong"])
def test_one_failed_seed_takes_out_its_size_on_its_host_alone(status):
    rows = failed(series("mine"), status, SIZES[1], seeds=[2])
    kept = counted_trials(tidy(frame(rows, series("mine", host="b"))))
    at_that_size = kept.filter(pl.col("M") == SIZES[1])
    assert (len(kept), distinct(at_that_size, "host")) == (27, ["b"])
