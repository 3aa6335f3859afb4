"""The words on the plot of a solution: its title, its legend, and labels beside marks."""

import textwrap

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Text

from algorithms.kernels.array_types import Ints
from experiments.reporting import style, venues
from experiments.reporting.label_placement import Labeller
from experiments.reporting.solution import marks
from experiments.reporting.solution.highlight import distance_sum
from experiments.reporting.solution.scene import MOST_LABELLED_LOCATIONS, MOST_NAMED_LEAVES, Scene
from generators.formats.named_instance import point_names, vertex_names
from generators.output.wording import counted

_MOST_NUMBERED_CENTERS = 25
_LETTER_WIDTH = 0.56
"""In units of the type size, in a sentence."""
_AROUND_A_LOCATION = [
    (right, up, gap)
    for gap in (4, 6.5, 9, 12, 16, 21, 27)
    for up in (1, -1)
    for right in (0, -0.4, 0.4, -0.75, 0.75, -1, 1)
]
_NO_BREAK = "\u00a0"


def add_title(ax: Axes, scene: Scene) -> Text:
    solution, existing = scene.solution, scene.solution.existing
    centers = counted(len(solution.centers), "center")
    if existing:
        centers = f"{len(solution.centers):,} new and {counted(len(existing), 'existing center')}"
    points = counted(scene.instance.point_count, "point")
    lines = [f"{centers} for {points} at range{_NO_BREAK}{solution.covering_range:.6g}"]
    if scene.point is not None:
        total = distance_sum(scene.instance, solution, scene.point)
        center = f"c{solution.assignment[scene.point]}: {total.replace(' ', _NO_BREAK)}"
        lines.append(f"Expected distance from {_point_name(scene, scene.point)} to {center}")
    letters = _letters_across(ax, ax.set_title("").get_fontproperties().get_size_in_points())
    title = "\n".join(textwrap.fill(line, letters) for line in lines)
    return ax.set_title(title.replace(_NO_BREAK, " "))


def add_legend(ax: Axes, scene: Scene) -> Legend:
    """Put the legend below the axis and its label, in as few rows as will hold it."""
    key = _key(scene)
    title = "Locations take their center's colour"
    if len(scene.centers) > len(style.COLOURS):
        title += "; colours repeat"
    below = ax.xaxis.label.get_fontproperties().get_size_in_points()
    lines = ax.get_xlabel().count("\n")
    for columns in range(len(key), 0, -1):
        # Legends fill column by column, and people read row by row.
        labels = [label for start in range(columns) for label in list(key)[start::columns]]
        legend = ax.legend(
            [key[label] for label in labels],
            labels,
            title=textwrap.fill(title, _letters_across(ax, rcParams["font.size"])),
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            borderaxespad=(3.5 + 1.2 * lines) * below / style.TYPE_SIZE,
            ncols=columns,
            labelspacing=0.9,
            frameon=False,
        )
        if legend.get_window_extent().width <= ax.bbox.width:
            break
    return legend


def name_leaves(ax: Axes, scene: Scene) -> None:
    layout = scene.layout
    leaves = np.flatnonzero(layout.is_leaf)
    if len(leaves) > MOST_NAMED_LEAVES:
        return
    edge = ax.get_xlim()[1]
    starts = np.minimum(layout.x[leaves], edge)
    ax.hlines(layout.y[leaves], starts, edge, "#cccccc", ":", linewidth=0.5, zorder=0)
    ax.yaxis.tick_right()
    ax.tick_params(axis="y", length=0)
    longest = min(30, _letters_across(ax, rcParams["font.size"]) // 3)
    ax.set_yticks(layout.y[leaves], _vertex_names(scene, leaves, longest), **style.LITERAL)


def write_labels(ax: Axes, scene: Scene, shown: Ints) -> None:
    """Label the marks, the most important first. The axes must have their final size."""
    layout, labeller = scene.layout, Labeller(ax)
    # Faded locations in a crowd may go under a label.
    shown = shown if scene.point is None or scene.is_small else scene.picked
    spots = scene.locations[shown]
    labeller.keep_clear(spots, spots, np.sqrt(scene.areas[shown]) / 2 + 1)
    labeller.keep_clear(scene.centers, scene.centers, scene.center_width / 2)
    if scene.is_small:
        parents, bends, children = layout.elbows().transpose(1, 0, 2)
        labeller.keep_clear(parents, bends, 0.5 if scene.point is None else 4)
        labeller.keep_clear(bends, children, 0.5)
    _number_centers(labeller, scene)
    likeliest = scene.picked[np.argsort(-scene.instance.probability[scene.picked], kind="stable")]
    has_bold = rcParams["font.family"][0] != venues.COMPUTER_MODERN
    emphasis = "bold" if has_bold else "normal"
    _label_locations(ax, labeller, scene, likeliest[:MOST_LABELLED_LOCATIONS], weight=emphasis)
    if scene.is_small:
        inner = np.flatnonzero(~layout.is_leaf)
        spots = np.column_stack([layout.x[inner], layout.y[inner]])
        labeller.write(_vertex_names(scene, inner, 16), spots, always=False, color="#555555")
    if scene.is_tiny:
        others = np.flatnonzero(scene.instance.point != scene.point)
        _label_locations(ax, labeller, scene, others, weight="normal")


def _key(scene: Scene) -> dict[str, Line2D]:
    def mark(marker: str, width: float, face: str, rim: float) -> Line2D:
        return Line2D([], [], ls="", marker=marker, ms=width, mfc=face, mec="black", mew=rim)

    key = {}
    if len(scene.solution.centers):
        label = "new center" if scene.solution.existing else "center"
        key[label] = mark("D", scene.center_width, "white", 1)
    if scene.solution.existing:
        key["existing center"] = mark("s", scene.center_width, "white", 1)
    if scene.point is not None:
        key[f"within range of {_point_name(scene, scene.point)}"] = Line2D([], [], **marks.REGION)
    if scene.is_tiny:
        key["location, probability"] = mark("o", 8, style.GREY, 0)
    elif scene.point is not None:
        key["its locations"] = mark("o", 6, style.GREY, 0.9)
        key["other locations"] = mark("o", 6, "#cccccc", 0)
    else:
        for probability, area in scene.area_key:
            key[f"probability {probability:.3g}"] = mark("o", np.sqrt(area), style.GREY, 0)
    return key


def _number_centers(labeller: Labeller, scene: Scene) -> None:
    """Write each number on a tint of its center's colour, to tell close centers apart."""
    numbered = list(range(len(scene.centers)))
    if len(numbered) > _MOST_NUMBERED_CENTERS:
        numbered = [] if scene.point is None else [scene.solution.assignment[scene.point]]
    for center in numbered:
        face = 0.6 + 0.4 * np.array(to_rgb(scene.colours[center]))
        tint = {"facecolor": face, "linewidth": 0, "pad": 0.6}
        labeller.write([f"c{center}"], scene.centers[[center]], always=True, bbox=tint)


def _label_locations(
    ax: Axes, labeller: Labeller, scene: Scene, locations: Ints, weight: str
) -> None:
    """Write the probability of each location, with a line from the label to its mark."""
    instance, paper = scene.instance, {"facecolor": "white", "linewidth": 0, "pad": 0}
    # In a crowd, labels keep away, so as not to hide the region.
    places = [place for place in _AROUND_A_LOCATION if scene.is_small or place[2] > 15]
    for location in locations:
        text = f"{instance.probability[location]:.3g}"
        if scene.is_tiny:
            name = _point_name(scene, int(instance.point[location]))
            text = f"{name}: {text}" if name[-1].isdigit() else f"{name} {text}"
        spot = scene.locations[[location]]
        for label in labeller.write(
            [text], spot, always=False, places=places, weight=weight, bbox=paper
        ):
            line = {"arrowstyle": "-", "lw": 0.4, "shrinkB": np.sqrt(scene.areas[location]) / 2}
            leader = ax.annotate(
                "", label.xy, label.xyann, textcoords="offset points", arrowprops=line
            )
            leader.set(zorder=2.4, in_layout=False)


def _point_name(scene: Scene, point: int) -> str:
    name = style.legible(point_names(scene.instance)[point], 20)
    return f"point {name}" if name.isdigit() else name


def _vertex_names(scene: Scene, vertices: Ints, longest: int) -> list[str]:
    names = vertex_names(scene.instance).gather(scene.layout.original[vertices])
    return [style.legible(name, longest) for name in names]


def _letters_across(ax: Axes, type_size: float) -> int:
    return max(12, int(72 * ax.bbox.width / ax.figure.dpi / (_LETTER_WIDTH * type_size)))
