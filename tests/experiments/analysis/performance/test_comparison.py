import numpy as np
import pytest

from experiments.analysis import compare
from experiments.analysis.statistics.size_curve import Curve
from experiments.results import Results
from tests.support.trials import SIZES, count, frame, made_up


def timed(slowdown=lambda _: 1, noise=0.1, random_seed=0, **columns):
    random = np.random.default_rng(random_seed)
    return frame(
        made_up(
            seconds=lambda size, _: size * slowdown(size) * random.lognormal(0, noise), **columns
        )
    )


def test_noise_is_no_slowdown():
    assert not any(compare(timed(), timed(random_seed=seed)).regressed for seed in range(1, 8))


@pytest.mark.parametrize("seeds", [1, 3])
@pytest.mark.parametrize("sizes", [slice(None), slice(-1, None)], ids=["all", "largest"])
def test_the_interval_of_a_mean_ratio_covers_the_truth(sizes, seeds):
    random, x = np.random.default_rng(0), np.repeat(SIZES, seeds)
    levels = [Curve.through(x, random.lognormal(0, 0.1, len(x))).level(sizes) for _ in range(300)]
    assert 0.91 <= np.mean([level.low <= 0 <= level.high for level in levels]) < 1


@pytest.mark.parametrize(
    ("factor", "verdict"), [(1.6, "slower"), (1, "no slower"), (0.5, "faster")]
)
@pytest.mark.parametrize("seeds", [1, 3])
def test_a_ratio_is_recovered(factor, verdict, seeds):
    after = timed(lambda _: factor, noise=0.03, random_seed=1, seeds=seeds)
    found = compare(timed(noise=0.03, seeds=seeds), after)
    assert found.ratios["verdict"].to_list() == [verdict]
    assert found.ratios["seconds"][0] == pytest.approx(factor, rel=0.05)
    assert found.regressed == (verdict == "slower")


def test_a_slowdown_at_the_largest_size_alone_counts():
    found = compare(timed(), timed(lambda size: 2 if size == SIZES[-1] else 1, random_seed=1))
    assert found.ratios["seconds"][0] < 1.25
    assert found.regressed


def test_the_threshold_can_be_set():
    before, after = timed(), timed(lambda _: 1.1)
    assert not compare(before, after).regressed
    assert compare(before, after, threshold=1.05).regressed
    with pytest.raises(ValueError, match="at least 1"):
        compare(before, after, threshold=0.05)


def test_one_pair_has_no_interval_and_no_verdict():
    one = {"sizes": [1024], "seeds": 1}
    row = compare(timed(**one), timed(lambda _: 3, **one)).ratios.row(0, named=True)
    assert (row["seconds"], row["seconds_low"], row["verdict"]) == (
        pytest.approx(3),
        None,
        "unclear",
    )


def test_between_unlike_hosts_the_operations_decide():
    before = timed(operations=count())
    assert not compare(before, timed(lambda _: 3, host="b", operations=count())).regressed
    assert compare(before, timed(host="b", operations=count(logs=1))).regressed


@pytest.mark.parametrize(
    ("before", "after", "change"),
    [
        ({}, {"centers": 8}, "7 centers became 8"),
        ({}, {"status": "timeout", "centers": None}, "ok became timeout"),
        ({}, {"status": "wrong"}, "ok became wrong"),
        ({"status": "timeout"}, {"status": "wrong"}, "timeout became wrong"),
        ({"status": "timeout", "centers": None}, {}, None),
        ({"problem": "k_center"}, {"covering_range": 1.5}, "range 1.0 became 1.5"),
        ({"problem": "k_center"}, {"covering_range": 1 + 1e-12, "centers": 6}, None),
    ],
)
def test_changed_answers(before, after, change):
    after = {"problem": before.get("problem", "cover")} | after
    found = compare(*(frame(made_up([1024], 1, **columns)) for columns in (before, after)))
    assert found.changes["change"].to_list() == ([change] if change else [])
    assert found.regressed == bool(change)


def test_trials_pair_up_by_question_and_not_by_the_name_of_the_experiment():
    found = compare(frame(made_up()), frame(made_up(SIZES[:2], experiment="renamed")))
    assert (found.ratios["pairs"][0], found.unmatched) == (6, 18)


@pytest.mark.parametrize("other", [{"instance": "b"}, {"covering_range": 2.0}, {"solver": "naive"}])
def test_runs_that_share_no_question_are_refused(other):
    with pytest.raises(ValueError, match="share no trial"):
        compare(frame(made_up()), frame(made_up(**other)))


def test_unlike_timing_is_warned_of():
    with pytest.warns(UserWarning, match="unlike timing methods, mixed and warm"):
        compare(Results({}, timed()), Results({"timing_method": "warm"}, timed()))
    with pytest.warns(UserWarning, match="paper was timed in unlike ways"):
        compare(timed(timing="process"), timed(timing="reported"))


@pytest.mark.parametrize(("centers", "verdict"), [(9, "better"), (10, "same"), (11, "worse")])
def test_a_heuristics_changed_count_is_a_change_of_quality(centers, verdict):
    def run(count):
        return frame(made_up(exact=False, centers=count, optimum=8, approximation_ratio=count / 8))

    found = compare(run(10), run(centers))
    assert found.changes.is_empty()
    assert found.quality.select("mean_ratio_after", "verdict").rows() == [(centers / 8, verdict)]
    assert found.regressed == (verdict == "worse")


def test_values_of_a_parameter_pair_up_however_large_their_grids():
    def run(*blocks):
        own = {"solver": "mine", "solver_parameters": "block"}
        return frame(*(made_up(param_block=one, seconds=1.0 * one, **own) for one in blocks))

    found = compare(run(2), run(1, 2, 4))
    assert (found.ratios["seconds"].to_list(), found.unmatched) == ([1], 48)


def test_of_a_merged_folder_the_same_host_is_compared():
    found = compare(frame(made_up(host="b")), frame(made_up(seconds=9.0), made_up(host="b")))
    assert found.ratios.select("same_host", "seconds").rows() == [(True, 1)]
