"""Any measure against any axis, with heuristics, parameters and many series."""

import inspect
import math
from dataclasses import fields

import polars as pl
import pytest
from matplotlib.colors import to_rgb
from matplotlib.text import Text

from experiments.analysis import analyse
from experiments.reporting import (
    plot_bounds,
    plot_crossover,
    plot_curves,
    plot_phases,
    plot_profile,
    plot_quality,
    plot_runtime,
    write_table,
)
from experiments.reporting.choices import Choices, Keywords
from experiments.results import Results
from tests.support.drawn import lines, require_clean
from tests.support.reports import SIZES, failed, heuristic, numbers, series
from tests.support.trials import frame

ONE_SIZE = {"sizes": [1024]}
GRID = frame(
    *(heuristic(block, **ONE_SIZE) for block in (4, 1, 2)),
    series("sweep", varies="block", **ONE_SIZE),
)
BLOCKS = [1, 16, 2, 32, 4, 8, 64, 128]


def texts(figure):
    return [text.get_text() for text in figure.findobj(Text)]


def legend(figure):
    """Its entries, row by row."""
    figure.draw_without_rendering()
    (found,) = figure.legends
    entries = sorted(
        zip(found.texts, found.legend_handles, strict=True),
        key=lambda one: (-round(one[0].get_window_extent().y0 / 5), one[0].get_window_extent().x0),
    )
    return {text.get_text(): handle for text, handle in entries}


def markdown(tmp_path, trials, kind, **choices):
    write_table(trials, kind, tmp_path / "a.md", **choices)
    return (tmp_path / "a.md").read_text(encoding="utf-8")


def test_a_parameter_is_the_axis_and_a_solver_without_it_is_level(tmp_path):
    figure = plot_curves(GRID, measure="approximation_ratio")
    assert lines(figure, "blocks")[0].tolist() == [[1, 2], [2, 1.5], [4, 1.25]]
    assert lines(figure, "sweep")[0].tolist() == [[1, 1], [2, 1], [4, 1]]
    table = markdown(tmp_path, GRID, "curves", measure="centers").splitlines()
    assert (table[0], table[3]) == ("| block | blocks (inexact) | sweep |", "| 2 | 12 | 7 |")


@pytest.mark.parametrize(
    ("values", "scale"),
    [
        ([0, 1, 2, 3], "linear"),
        ([10, 50, 90, 130], "linear"),
        ([-1, 1, 100], "linear"),
        ([0.001, 0.01, 0.1], "log"),
        ([0, 1, 4, 16, 64], "symlog"),
    ],
)
def test_a_parameters_scale_suits_its_values(values, scale):
    rows = [series("sweep", varies="radius", param_radius=1.0 * one, **ONE_SIZE) for one in values]
    (ax,) = plot_curves(frame(*rows), measure="centers").axes
    assert ax.get_xscale() == scale
    assert ax.get_xlim()[0] < values[0] < values[-1] < ax.get_xlim()[1]


def test_a_family_is_not_drawn_at_values_that_it_never_had():
    rows = [series("sweep", varies="radius", param_radius=one, **ONE_SIZE) for one in (1, 2)]
    trials = frame(*rows, series("sweep", family="comb", varies="radius", **ONE_SIZE))
    (ax,) = plot_curves(trials, measure="centers").axes
    assert "comb" not in ax.get_title(loc="left")


def test_another_axis_turns_what_was_varied_into_curves():
    trials = frame(*(series("sweep", param_radius=radius, centers=radius) for radius in (1, 3)))
    figure = plot_curves(trials, x="radius", measure="centers")
    assert list(legend(figure)) == [f"M = {size}" for size in SIZES]
    assert lines(figure, "M = 2048")[0].tolist() == [[1, 1], [3, 3]]


def test_an_infinite_ratio_is_marked_and_not_dropped(tmp_path):
    trials = frame(series("mine", exact=False, approximation_ratio=math.inf, **ONE_SIZE))
    assert len(lines(plot_curves(trials, measure="approximation_ratio"), "infinite")) == 1
    assert len(lines(plot_quality(trials), "infinite")) == 1
    assert "| ∞ | ∞ | 0% |" in markdown(tmp_path, trials, "quality")


def test_quality_puts_each_value_at_its_time_and_mean_ratio():
    (mark,) = lines(plot_quality(GRID), "blocks, block = 2")
    assert mark[0] == pytest.approx([2 * 1024e-8 * (1.1 * 1.2) ** (1 / 3), 1.5])


def test_an_inexact_solver_is_marked_wherever_it_can_lead(tmp_path):
    trials = frame(series("sweep"), series("greedy", exact=False, seconds=1e-9))
    for plot in (plot_runtime, plot_profile, plot_crossover):
        assert any("greedy (inexact)" in text for text in texts(plot(trials))), plot
    for kind in ("race", "crossover", "runtimes", "fits"):
        assert "greedy (inexact)" in markdown(tmp_path, trials, kind), kind


@pytest.mark.parametrize("status", ["wrong", "crashed"])
def test_a_figure_and_its_table_agree_on_which_seeds_count(status, tmp_path):
    trials = frame(failed(series("mine"), status, SIZES[-1], seeds=[0]))
    assert numbers("runtime", trials).select("y", "fit").row(-1) == (None, None)
    assert analyse(trials).fits["largest"].max() == SIZES[-2]
    assert f"| 16,384 | {status} |" in markdown(tmp_path, trials, "runtimes")


def test_files_of_one_size_are_not_taken_for_one_instance():
    def files(solver, factor):
        return [
            row | {"file": f"{row['M']}-{copy}", "size": None, "seconds": factor * 10.0**copy}
            for copy in (range(4) if factor == 1 else reversed(range(4)))
            for row in series(solver, sizes=SIZES[:3])
        ]

    trials = frame(files("a", 1), files("b", 2))
    assert "12 instances" in numbers("profile", trials)["panel"][0]
    assert numbers("crossover", trials, solvers=["a", "b"])["y"].to_list() == [2, 2, 2]


def test_panels_of_the_profile_have_titles_of_their_own():
    pairs = {"one": "ab", "two": "ac"}
    rows = [series(solver, family=family) for family in pairs for solver in pairs[family]]
    titles = [ax.get_title("left") for ax in plot_profile(frame(*rows)).axes]
    assert [title.split("\n")[0] for title in titles] == ["a and b", "a and c"]


def test_every_measure_that_is_stored_can_be_chosen(tmp_path):
    trials = frame(series("sweep", seconds=2.0, seconds_tops=1.0, ops_tops=lambda size, _: size))
    assert "| sweep | memory | 1.00" in markdown(tmp_path, trials, "fits", measure="peak_bytes")
    assert "| 1,024 | 1,024 |" in markdown(tmp_path, trials, "curves", measure="tops")
    bars = plot_phases(Results({}, trials), solvers="sweep").axes[0].patches
    assert {bar.get_gid(): bar.get_path().vertices[1, 0] for bar in bars} == {
        "tops": 0.5,
        "other": 1,
    }


def test_a_users_bound_is_shown_with_raised_digits():
    claim = {"name": "mine-time", "solver": "mine", "bound": "M log^2 M"}
    results = Results(
        {"experiments": [{"name": "scaling", "claims": [claim]}]}, frame(series("mine"))
    )
    assert plot_bounds(results).axes[0].get_title("left") == "mine-time\nO(M log² M)"


def test_a_curve_that_bends_gets_no_exponent():
    by_n = [
        series("naive", varies="n", n=n, operations=4096 + n, **ONE_SIZE)
        for n in (16, 256, 4096, 65536)
    ]
    assert not plot_runtime(frame(*by_n), measure="operations").axes[0].texts


@pytest.mark.parametrize("families", [["random"], ["random", "star"]])
def test_eight_plug_ins_can_be_told_apart(families, monkeypatch):
    rows = [
        series(f"b{block}", 1 + place / 20, family=family)
        for place, block in enumerate(BLOCKS)
        for family in families
    ]
    figure = plot_runtime(frame(*rows), width="84mm")
    require_clean(figure, monkeypatch)
    handles = list(legend(figure).values())[:8]
    assert (
        len({one.get_color() for one in handles}) == len({one.get_marker() for one in handles}) == 8
    )
    assert sum("1.35" in text for text in texts(figure)) == len(families)


def test_series_follow_the_choice_or_else_the_experiment():
    manifest = {"experiments": [{"name": "scaling", "solvers": [{"name": one} for one in "cab"]}]}
    results = Results(manifest, frame(*map(series, "abc")))
    assert list(legend(plot_runtime(results, fits=False))) == list("cab")
    assert list(legend(plot_runtime(results, fits=False, solvers=["b", "a"]))) == list("ba")


def test_the_values_of_a_parameter_rise_and_darken():
    trials = frame(*(heuristic(block, varies="M") for block in BLOCKS))
    entries = legend(plot_runtime(trials, fits=False, labels={"blocks": "Ours"}))
    assert list(entries) == [f"Ours, block = {block} (inexact)" for block in sorted(BLOCKS)]
    greys = [
        sum(map(math.prod, zip(to_rgb(one.get_color()), (3, 6, 1), strict=True)))
        for one in entries.values()
    ]
    assert greys == sorted(greys, reverse=True)


def test_no_fits_leaves_out_lines_exponents_and_their_legend(tmp_path):
    trials = frame(series("mine"))
    for source in (trials, numbers("runtime", trials)):
        figure = plot_runtime(source, fits=False)
        assert (lines(figure, "law"), list(figure.axes[0].texts)) == ([], [])
        assert list(legend(figure)) == ["mine"]
    assert "| Exponent |" not in markdown(tmp_path, trials, "race", fits=False)


def test_a_lone_heading_is_left_out_unless_it_is_renamed(tmp_path):
    one, heading = frame(series("mine")), "scaling, at M = 16,384"
    assert heading not in markdown(tmp_path, one, "race")
    assert "M = 16,384" in markdown(tmp_path, one, "race")
    assert "**Large**" in markdown(tmp_path, one, "race", labels=[f"{heading}=Large"])
    two = pl.concat([one, frame(series("mine", family="star"))])
    assert "**Stars**" in markdown(tmp_path, two, "runtimes", labels={"star": "Stars"})


def test_a_label_can_name_one_value_of_a_parameter():
    assert "k = 2 (inexact)" in legend(plot_quality(GRID, labels=["blocks, block = 2=k = 2"]))


def test_keywords_are_listed_and_a_mistyped_one_is_corrected():
    names = [field.name for field in fields(Choices)]
    assert list(Keywords.__annotations__) == names
    assert set(names) <= set(inspect.signature(plot_curves).parameters)
    with pytest.raises(ValueError, match="Did you mean 'solvers'"):
        plot_runtime(GRID, solver="sweep")
