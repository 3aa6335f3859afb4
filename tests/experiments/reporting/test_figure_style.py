"""What all figures have in common."""

import math
import re
from itertools import combinations

import matplotlib
import polars as pl
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from experiments import reporting
from experiments.reporting import plot_memory, plot_runtime
from experiments.reporting.catalogue import FIGURES
from experiments.reporting.drawing.series_styles import solver_styles
from experiments.reporting.style import legible, render
from tests.support.drawn import drawn_texts, require_clean
from tests.support.reports import HOSTILE, everything, failed, series
from tests.support.trials import frame

PLOTS = [f"plot_{kind.replace('-', '_')}" for kind in FIGURES]


@pytest.mark.parametrize("name", PLOTS)
@pytest.mark.parametrize("size", [{"width": "84mm"}, {"venue": "lncs"}], ids=["84mm", "lncs"])
def test_text_is_large_enough_inside_the_figure_and_clear_of_other_text(name, size, monkeypatch):
    require_clean(getattr(reporting, name)(everything(), **size), monkeypatch)


def test_long_names_and_many_solvers_still_fit(monkeypatch):
    solvers = [f"my_package.solvers.experimental.second_attempt:cover_{letter}" for letter in "abc"]
    families = [f"2024-03-{day}_soil_sample_placements_on_the_reference.jplace" for day in "123"]
    rows = [
        series(solver, power, family=family)
        for family in families
        for power, solver in enumerate(solvers)
    ]
    require_clean(plot_runtime(frame(*rows)), monkeypatch)


@pytest.mark.parametrize("name", PLOTS)
def test_on_the_axes_given_the_legend_hides_nothing_and_is_not_cut_off(name):
    figure = Figure(figsize=(4, 3))
    ax = figure.add_subplot()
    experiment = {"plot_centers": "range", "plot_k_center": "k"}.get(name, "scaling")
    one_panel = everything().filter(experiment=experiment)
    one_claim = {"claim": "theorem"} if name == "plot_bounds" else {}
    assert getattr(reporting, name)(one_panel, ax, **one_claim) is figure
    assert ax.lines or ax.patches
    assert ax.get_tightbbox().x0 > -2
    if name != "plot_centers":
        box = ax.get_legend().get_window_extent()
        assert not any(box.overlaps(panel.bbox) for panel in figure.axes)
        assert all(figure.bbox.contains(*corner) for corner in box.corners())


def test_several_panels_share_the_place_of_the_axes_given():
    figure = Figure()
    left, right = figure.subplots(1, 2)
    plot_memory(frame(series("paper"), series("paper", family="star")), right)
    assert len(figure.axes) == 3
    assert not left.lines
    assert all(ax.lines and ax.get_position().x0 > 0.5 for ax in figure.axes[1:])


@pytest.mark.parametrize("name", PLOTS)
def test_a_frame_with_nothing_to_draw_is_refused(name):
    with pytest.raises(ValueError, match="nothing to draw: this figure needs"):
        getattr(reporting, name)(frame())
    with pytest.raises(ValueError, match="expected trials or a figure's CSV"):
        getattr(reporting, name)(pl.DataFrame({"x": [1]}))


def test_the_bytes_ignore_the_users_settings_and_the_clock(monkeypatch):
    trials = frame(failed(series("paper"), "timeout", 2**14))
    plain = [render(plot_runtime(trials), suffix) for suffix in ("pdf", "png")]
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    odd = {"text.usetex": True, "font.size": 20, "pdf.fonttype": 3, "savefig.bbox": "tight"}
    with matplotlib.rc_context(odd):
        assert [render(plot_runtime(trials), suffix) for suffix in ("pdf", "png")] == plain
        assert matplotlib.rcParams["font.size"] == 20


def test_both_documented_ways_to_save_embed_truetype(tmp_path):
    trials = frame(series("paper"))
    plot_memory(trials).savefig(tmp_path / "ours.pdf")
    reporting.save_figure(plot_memory(trials, Figure().add_subplot()), tmp_path / "theirs.pdf")
    for name in ("ours.pdf", "theirs.pdf"):
        pdf = (tmp_path / name).read_bytes()
        assert b"/FontFile2" in pdf
        assert not re.search(rb"/Subtype\s*/Type3", pdf)


@pytest.mark.parametrize("own_axes", [False, True])
def test_names_stay_text(own_axes, monkeypatch):
    names = {HOSTILE, "_hidden", r"$\broken{$", "Gödel λ Ж"}
    trials = frame(*(series(name, family=HOSTILE) for name in names))
    figure = plot_runtime(trials, Figure().add_subplot() if own_axes else None, fits=False)
    shown = [text for text in drawn_texts(figure, monkeypatch) if text.get_text() in names]
    assert sorted(text.get_text() for text in shown) == sorted([*names, HOSTILE])
    assert not any(text.get_parse_math() for text in shown)


def test_a_letter_that_the_font_lacks_is_spelled_out():
    assert legible("木 é") == "[U+6728] é"


def test_each_solver_has_a_look_of_its_own_that_others_do_not_change():
    built_in = ["paper", "sweep", "naive", "path", "kariv-hakimi", "milp"]
    looks = solver_styles([*built_in, *"abcdef"])
    assert len({look.colour for look in looks.values()}) == 12
    assert len({look.marker for look in looks.values()}) == 12
    assert solver_styles(["naive"])["naive"] == looks["naive"]
    assert solver_styles(["mine"])["mine"] == solver_styles([*built_in, "mine"])["mine"]


def test_the_first_three_plug_ins_are_far_in_colour_from_the_usual_rivals():
    looks = solver_styles(["paper", "sweep", "naive", "mine", "cpp", "py"])
    for first, second in combinations(looks.values(), 2):
        assert math.dist(to_rgb(first.colour), to_rgb(second.colour)) > 0.29, (first, second)
