import subprocess
import sys
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from algorithms import Centers, Instance, Solution, cover
from experiments.reporting import plot_solution, plot_trade_off, save_solution_plot
from experiments.reporting.style import render
from generators import read_instance

EXAMPLE = Path(__file__).parents[3] / "docs" / "example"


def marks(figure, gid):
    return next(found for found in figure.axes[0].collections if found.get_gid() == gid)


def fork(edges=((0, 1), (1, 2), (1, 3)), lengths=(2, 4, 6)):
    instance = Instance.from_arrays(
        edges, lengths, [0, 0, 1], edge=[1, 1, 2], offset=[1, 3, 5], probability=[0.2, 0.8, 1]
    )
    return instance, Solution(Centers(np.array([2, 1]), np.array([4.5, 2.0])), np.array([1, 0]), 1)


def scattered(parents, locations, centers, seed=0):
    """Any marks will do for a drawing, so these need not be a solution."""
    random, count = np.random.default_rng(seed), len(parents)
    edges = np.column_stack([parents, np.arange(1, count + 1)])
    point = np.arange(locations) // 2
    instance = Instance.from_arrays(
        edges,
        1 + random.random(count),
        point,
        random.integers(count, size=locations),
        random.random(locations),
        random.random(locations),
    )
    spots = Centers(random.integers(count, size=centers), random.random(centers))
    return instance, Solution(spots, random.integers(centers, size=point[-1] + 1), 1.0)


def test_marks_lie_at_their_distance_from_the_root_on_their_own_edge():
    figure = plot_solution(*fork())
    centers, locations = marks(figure, "centers"), marks(figure, "locations")
    assert centers.get_offsets()[:, 0].tolist() == [6.5, 4]
    assert locations.get_offsets()[:, 0].tolist() == [7, 5, 3]
    ax = figure.axes[0]
    row = {tick.get_text(): tick.get_position()[1] for tick in ax.get_yticklabels()}
    assert centers.get_offsets()[:, 1].tolist() == [row["3"], row["2"]]
    assert locations.get_offsets()[:, 1].tolist() == [row["3"], row["2"], row["2"]]


def test_offsets_count_from_the_first_end_when_edges_point_to_the_root():
    figure = plot_solution(*fork(edges=[[1, 0], [2, 1], [3, 1]]))
    assert marks(figure, "centers").get_offsets()[:, 0].tolist() == [3.5, 4]


def test_edges_in_mixed_directions_are_rooted_in_the_middle():
    figure = plot_solution(*fork([[0, 1], [1, 2], [1, 3], [4, 1]], [2, 4, 6, 1]))
    assert marks(figure, "centers").get_offsets()[:, 0].tolist() == [4.5, 2]


def test_area_follows_probability_and_colour_follows_the_center():
    figure = plot_solution(*fork())
    locations, centers = marks(figure, "locations"), marks(figure, "centers")
    assert locations.get_sizes() / locations.get_sizes()[0] == pytest.approx([1, 0.8, 0.2])
    colours = centers.get_facecolors()[:, :3]
    assert (locations.get_facecolors()[:, :3] == colours[[0, 1, 1]]).all()
    assert (colours[0] != colours[1]).any()


@pytest.mark.parametrize("edges", [[[0, 1], [1, 2], [1, 3]], [[1, 0], [2, 1], [3, 1]]])
def test_a_far_empty_limb_does_not_squeeze_the_marks(edges):
    figure = plot_solution(*fork(edges, lengths=[1e9, 4, 6]))
    assert np.ptp(figure.axes[0].get_xlim()) < 20
    assert "cut off" in figure.axes[0].get_xlabel()


@pytest.mark.parametrize("seed", range(3))
def test_labels_of_a_small_tree_do_not_overlap(seed):
    parents = np.random.default_rng(seed).integers(np.arange(1, 20))
    figure = plot_solution(*scattered(parents, 24, 4, seed))
    figure.draw_without_rendering()
    labels = [text for text in figure.axes[0].texts if text.get_text()]
    assert {"c0", "c1", "c2", "c3"} <= {label.get_text() for label in labels}
    boxes = [text.get_window_extent() for text in labels + figure.axes[0].get_yticklabels()]
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_existing_centers_are_drawn_apart_and_numbered_after_the_new_ones():
    instance, solution = fork()
    solution = replace(solution, assignment=np.array([2, 0]), existing=Centers([0], [1.0]))
    figure = plot_solution(instance, solution)
    assert marks(figure, "existing").get_offsets()[:, 0].tolist() == [1]
    assert len(marks(figure, "centers").get_offsets()) == 2
    assert [text.xy[0] for text in figure.axes[0].texts if text.get_text() == "c2"] == [1]


@pytest.mark.parametrize("width", ["84mm", "full"])
def test_a_highlighted_point_shows_its_locations_its_region_and_its_sum(width):
    instance = read_instance(EXAMPLE)
    figure = plot_solution(instance, cover(instance, 3), highlight="van", width=width)
    ax = figure.axes[0]
    assert marks(figure, "picked").get_offsets()[:, 0].tolist() == [3, 8]
    assert "0.75 × 2 + 0.25 × 5 = 2.75" in ax.get_title("left")
    (region,) = (line for line in ax.lines if line.get_gid() == "region")
    x = np.round(region.get_xdata(), 6)
    assert set(x[np.isfinite(x)]) == {1.25, 3, 4, 5.25, 6.5}
    labels = [text for text in ax.texts if text.get_text()]
    assert {"van 0.75", "van 0.25", "bus 0.25", "market"} <= {text.get_text() for text in labels}
    figure.draw_without_rendering()
    boxes = [each.get_window_extent() for each in (*labels, ax.get_legend(), ax.xaxis.label)]
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    drawn = figure.get_tightbbox()
    assert figure.bbox_inches.contains(*drawn.min)
    assert figure.bbox_inches.contains(*drawn.max)


@pytest.mark.parametrize("point", ["cart", 2, -1, 0.5])
def test_an_unknown_point_is_refused_with_those_that_there_are(point):
    with pytest.raises(ValueError, match=r"no point .* the points are '0', '1'"):
        plot_solution(*fork(), highlight=point)


def test_the_trade_off_starts_at_no_new_center_only_beside_existing_ones():
    for alone, drawn in ((None, [[1, 5], [2, 3]]), (9, [[0, 9], [1, 5], [2, 3]])):
        ax = plot_trade_off([5, 3], existing_range=alone).axes[0]
        assert ax.lines[0].get_xydata().tolist() == drawn
        assert ax.get_ylim()[0] == 0


def test_a_deep_tree_with_many_marks_gives_a_small_file():
    parents = np.arange(40_000) // 2 * 2
    figure = plot_solution(*scattered(parents, 40_000, 30_000), highlight=0)
    assert len(render(figure, "pdf")) < 500_000


def test_a_tree_of_no_length_is_drawn():
    instance = Instance.from_arrays([[0, 1]], [0], [0], [0], [0], [0])
    solution = Solution(Centers(np.array([0]), np.array([0.0])), np.array([0]), 0.0)
    assert render(plot_solution(instance, solution), "png").startswith(b"\x89PNG")


def test_it_draws_on_the_axes_given():
    figure = Figure()
    assert plot_solution(*fork(), ax=figure.add_subplot()) is figure
    assert len(marks(figure, "centers").get_offsets()) == 2


def test_a_solution_of_another_instance_is_refused():
    with pytest.raises(ValueError, match="another instance"):
        plot_solution(fork()[0], scattered(np.arange(9), 10, 2)[1])


@pytest.mark.parametrize("suffix", ["pdf", "PNG", "svg"])
def test_the_same_solution_gives_the_same_bytes(tmp_path, suffix):
    files = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for file in files:
        save_solution_plot(*fork(), file)
    assert files[0].read_bytes() == files[1].read_bytes()
    assert suffix.encode().lower() in files[0].read_bytes()[:200].lower()


def test_an_unknown_suffix_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(ValueError, match=r"plot\.doc: .*\.pdf, \.png, \.svg or"):
        save_solution_plot(*fork(), tmp_path / "plot.doc")
    assert not list(tmp_path.iterdir())


def test_the_plot_does_not_import_the_harness():
    script = (
        "import sys; from experiments.reporting import save_solution_plot;"
        "print(*[name for name in sys.modules if name.startswith('experiments.')])"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    others = {name for name in loaded if not name.startswith("experiments.reporting")}
    assert others <= {"experiments.trials", "experiments.trials.units"}  # It writes numbers.


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize(
    ("venue", "width", "millimetres", "font"),
    [
        ("lncs", {}, 122, b"Cmr10"),
        ("acm", {}, 85, b"STIX"),
        ("acm", {"width": "full"}, 178, b"STIX"),
    ],
)
def test_a_venue_sets_the_width_and_the_font(tmp_path, caplog, venue, width, millimetres, font):
    (tree := tmp_path / "tree.nwk").write_text("(('a_b':1,'Zürich <$5>':2):4,C:8);", "utf-8")
    instance = read_instance(tree)
    for figure in (
        plot_solution(instance, cover(instance, 3), highlight="a_b", venue=venue, **width),
        plot_trade_off([3, 2, 1], venue=venue, **width),
    ):
        assert round(figure.get_figwidth() * 25.4) == millimetres
        assert font.lower() in render(figure, "svg").lower()
        assert not any("$" in tick.get_text() for tick in figure.axes[0].get_xticklabels())
    assert "findfont: Failed" not in caplog.text


def test_a_users_axes_take_no_venue():
    with pytest.raises(ValueError, match="leave out venue"):
        plot_trade_off([1], Figure().add_subplot(), venue="lncs")


def test_a_mistyped_keyword_is_corrected(tmp_path):
    with pytest.raises(TypeError, match="Did you mean 'highlight'"):
        save_solution_plot(*fork(), tmp_path / "a.png", hilight=0)
    with pytest.raises(ValueError, match="Did you mean 'venue'"):
        plot_trade_off([2, 1], venu="lncs")
