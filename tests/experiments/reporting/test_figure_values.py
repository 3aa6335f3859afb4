"""Each figure shows what the trials say."""

import numpy as np
import pytest
from matplotlib.text import Text

from experiments.reporting import (
    plot_bounds,
    plot_centers,
    plot_crossover,
    plot_k_center,
    plot_memory,
    plot_phases,
    plot_profile,
    plot_runtime,
)
from tests.support.drawn import lines
from tests.support.reports import SIZES, everything, failed, numbers, series
from tests.support.trials import count, frame

LAST = SIZES[-1]


def words_in(figure):
    return [text.get_text() for ax in figure.axes for text in ax.texts]


def test_runtime_shows_medians_bands_and_the_exponent():
    trials = frame(series("naive", power=2))
    first = numbers("runtime", trials).row(0, named=True)
    assert (first["low"], first["y"], first["high"]) == pytest.approx((1e-5, 1.1e-5, 1.2e-5))
    figure = plot_runtime(trials)
    expected = np.array([[size, 1.1e-5 * (size / 1024) ** 2] for size in SIZES])
    assert lines(figure, "naive")[0] == pytest.approx(expected)
    law = lines(figure, "law")[0]
    assert law == pytest.approx(expected[-len(law) :], rel=0.01)
    assert words_in(figure) == ["2.00"]


def test_sizes_that_fixed_costs_keep_out_of_the_fit_are_pale():
    sizes = [2**power for power in range(4, 18)]
    figure = plot_runtime(frame(series("mine", sizes=sizes, seconds=lambda M, _: 1e-3 + 1e-6 * M)))
    pale, fitted = (lines(figure, gid)[0][:, 0].tolist() for gid in ("unfitted", "law"))
    assert pale + fitted == sizes
    assert 1024 in pale


def test_an_exponent_that_fixed_costs_pull_down_is_marked():
    (exponent,) = words_in(plot_runtime(frame(series("a", seconds=lambda M, _: 4e-3 + 1e-6 * M))))
    assert exponent.endswith("?")


@pytest.mark.parametrize("measure", ["operations", "instructions"])
def test_runtime_can_show_counts_and_leaves_out_a_solver_that_has_none(measure):
    counting = series("mine", **{measure: count(power=2, constant=3)})
    figure = plot_runtime(frame(counting, series("mute", **{measure: None})), measure=measure)
    assert lines(figure, "mine")[0][:, 1] == pytest.approx([3 * M**2 for M in SIZES], rel=1e-5)
    assert not lines(figure, "mute")
    assert (figure.axes[0].get_ylabel(), words_in(figure)) == (measure, ["2.00"])


@pytest.mark.parametrize("plot", [plot_runtime, plot_profile, plot_crossover])
def test_seconds_that_are_not_the_solves_are_marked(plot):
    figure = plot(frame(series("cpp", timing="process"), series("py", timing="reported")))
    text = " ".join(text.get_text() for text in figure.findobj(Text))
    assert "cpp (whole process)" in text
    assert "py (self-reported)" in text


def test_a_timeout_is_marked_at_its_limit_and_the_law_stops_before_it():
    figure = plot_runtime(frame(failed(series("naive"), "timeout", LAST)))
    assert [mark.tolist() for mark in lines(figure, "timeout")] == [[[LAST, 60]]]
    assert figure.axes[0].get_ylim()[1] > 60
    assert lines(figure, "law")[0][-1, 0] == SIZES[-2]


def test_survivors_do_not_flatter_the_median():
    one_lost = numbers("runtime", frame(failed(series("naive"), "timeout", LAST, seeds=[0])))
    assert one_lost.select("y", "high").row(-1) == pytest.approx((16 * 1.2e-5, 60))
    two_lost = numbers("runtime", frame(failed(series("naive"), "timeout", LAST, seeds=[1, 2])))
    assert two_lost["y"][-1] is None


@pytest.mark.parametrize("plot", [plot_runtime, plot_memory, plot_crossover])
@pytest.mark.parametrize("status", ["timeout", "out_of_memory", "crashed", "wrong"])
def test_no_failure_is_dropped(plot, status):
    figure = plot(frame(series("paper"), failed(series("naive"), status, LAST)))
    assert [mark[0, 0] for mark in lines(figure, status)] == [LAST]


def test_hosts_settings_and_experiments_are_never_pooled():
    trials = frame(
        series("paper"),
        series("paper", host="b"),
        series("paper", experiment="again"),
        series("paper", setting="n = 16"),
    )
    assert numbers("runtime", trials)["panel"].unique(maintain_order=True).to_list() == [
        "random (again)",
        "random (scaling) (a)",
        "random (scaling) (b)",
        "random, n = 16",
    ]


def test_a_panel_names_the_size_that_is_held_fixed():
    few_points = series("paper", n=64)
    by_k = [series("paper", sizes=[512], varies="k", k=k, experiment="k") for k in (1, 2)]
    panels = set(numbers("runtime", frame(few_points, *by_k))["panel"])
    assert panels == {"random, n = 64", "random, M = 512"}


def test_memory_keeps_a_peak_of_zero_and_marks_an_overrun_at_the_cap():
    rows = failed(series("paper"), "out_of_memory", LAST)
    figure = plot_memory(frame(rows, series("mine", peak_bytes=0)))
    assert lines(figure, "out_of_memory")[0].tolist() == [[LAST, 2**30]]
    assert figure.axes[0].get_ylim()[0] < 0
    assert lines(figure, "paper")[0][0].tolist() == [1024, 102400]


def test_bounds_divides_by_the_claimed_bound_and_gives_the_verdict():
    rows = failed(series("paper", operations=count(logs=2, constant=3)), "timeout", LAST)
    figure = plot_bounds(frame(rows), claim="control-paper")
    assert lines(figure, "scaling, random")[0][:4, 1].tolist() == [300, 363, 432, 507]
    assert words_in(figure) == ["violated, as expected\nworst: random"]
    assert lines(figure, "timeout")[0][0, 0] == LAST
    with pytest.raises(ValueError, match=r"no data for the claim 'lemma', only for theorem"):
        plot_bounds(frame(rows), claim="lemma")


def test_bounds_needs_a_series_with_two_sizes():
    files = [series("sweep", sizes=[size], family=f"{size}.jplace") for size in (9, 1571)]
    with pytest.raises(ValueError, match="two or more sizes"):
        plot_bounds(frame(*files))


def test_phases_add_up_to_the_runtime_and_a_timeout_keeps_its_row():
    medians = {"seconds_medians": 0.75, "seconds_medians_tree": 0.25}
    rows = series("paper", sizes=SIZES[:2], seconds=4.0, seconds_greedy=2.0, **medians)
    figure = plot_phases(frame(failed(rows, "timeout", SIZES[1])))
    spans = {
        bar.get_gid(): bar.get_path().vertices[:2, 0].tolist() for bar in figure.axes[0].patches
    }
    assert spans == {"medians": [0, 0.25], "greedy pass": [0.25, 0.75], "other": [0.75, 1]}
    assert words_in(figure) == ["4 s", "× timeout"]


@pytest.mark.parametrize(
    ("linear", "quadratic", "solvers"), [("paper", "naive", ()), ("b", "a", ("a", "b"))]
)
def test_the_crossover_lies_where_the_ratio_passes_one(linear, quadratic, solvers):
    first = series(linear, seconds=lambda size, _: 3000e-9 * size)
    second = series(quadratic, seconds=lambda size, _: 1e-9 * size**2)
    figure = plot_crossover(frame(first, second), solvers=solvers)
    assert lines(figure, "n = M/4")[0][:, 1] == pytest.approx(np.array(SIZES) / 3000, rel=1e-5)
    assert lines(figure, "crossing")[0][0, 0] == 3000
    assert words_in(figure) == [f"above 1: {linear} is faster"]


def test_centers_are_drawn_against_the_range():
    assert lines(plot_centers(everything()), "")[0].tolist() == [[1, 8], [2, 4], [4, 2]]


def test_k_center_is_drawn_against_n_and_leaves_cover_out():
    figure = plot_k_center(everything())
    assert lines(figure, "sweep")[0][:, 0].tolist() == [size // 4 for size in SIZES]
    assert not lines(figure, "paper")


def test_the_profile_counts_instances_within_a_factor_of_the_fastest():
    # Twice as fast at the first size, level at the second, then 2, 4 and 8 times as slow.
    rising = series("mine", seconds=lambda size, _: size / 2048)
    table = numbers("profile", frame(series("paper", seconds=1.0), rising))
    mine = table.filter(series="mine")
    assert mine["x"].to_list() == pytest.approx([1, 2, 4, 8], rel=0.01)
    assert mine["share"].to_list() == [0.4, 0.6, 0.8, 1]
    assert table.filter(series="paper")["share"].to_list() == [0.8, 1]


@pytest.mark.parametrize(
    ("reason", "unsolved"), [("the solver timed out at M = 8192", 6), ("max_size is 8192", 3)]
)
def test_the_profile_charges_for_a_skip_only_after_a_timeout(reason, unsolved):
    rows = failed(failed(series("naive"), "timeout", SIZES[-2]), "skipped", LAST, reason=reason)
    unrun = {"host": None, "covering_range": None}
    trials = frame(series("paper"), [row | unrun if row["M"] == LAST else row for row in rows])
    assert numbers("profile", trials).filter(series="naive")["unsolved"][0] == unsolved
    assert len(lines(plot_profile(trials), "unsolved")) == 1


def test_the_profile_counts_a_shared_measurement_once():
    rows = [series(name, experiment=twice) for name in ("paper", "naive") for twice in "ab"]
    assert "15 instances" in numbers("profile", frame(*rows))["panel"][0]
