"""The plot of one solution: the tree, the locations and the centers."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from algorithms import Instance, Solution
from algorithms.kernels.array_types import Floats, Ints
from experiments.reporting import style
from experiments.reporting.keywords import checking_keywords
from experiments.reporting.saving import save_figure
from experiments.reporting.solution import captions, marks
from experiments.reporting.solution.highlight import point_number, region_lines
from experiments.reporting.solution.layout import Layout
from experiments.reporting.solution.page import FULL, Page, chosen_page
from experiments.reporting.solution.scene import Scene

_ROOM_FOR_WORDS = 2.1
"""Inches of a page that are left for the title, the legend and a caption."""
_ROOM_FOR_LABELS = 0.55


@checking_keywords
def plot_solution(
    instance: Instance,
    solution: Solution,
    ax: Axes | None = None,
    *,
    highlight: str | int | None = None,
    venue: str | None = None,
    width: str | float = FULL,
) -> Figure:
    """Draw the tree with its lengths along x; upright lines have no length.

    A location's area shows its probability, and its colour the center that covers its point.
    `highlight` is the name or number of a point to pick out, with its region and its center.
    `venue`, such as "lncs", sets the font, the size of type and the widths of the page.
    `width` is "column", "full", a number of inches, or text such as "84mm". It is "full" if
    left out, or with a venue, "column".
    """
    _require_match(instance, solution)
    point = None if highlight is None else point_number(instance, highlight)
    scene = Scene(instance, solution, point)
    page = chosen_page(ax, venue, width)
    with style.styled(ax, page.venue):
        own_figure, height = ax is None, _height(scene, page)
        if ax is None:
            ax = page.new_axes(height)
        figure = style.figure_of(ax)
        _frame(ax, scene.layout, np.vstack([scene.locations, scene.centers]))
        if scene.is_tiny:
            ax.set_ylim(1.03, -0.15)  # Room for labels over the first row.
        captions.name_leaves(ax, scene)
        page.set_in_font(ax.yaxis)
        if engine := figure.get_layout_engine():
            engine.execute(figure)  # The title and the legend must fit the axes' width.
        words = captions.add_title(ax, scene), captions.add_legend(ax, scene)
        page.set_in_font(*words)
        if own_figure:
            pixels = sum(each.get_window_extent().height for each in words)
            figure.set_figheight(round(height + pixels / figure.dpi, 2))
        shown = _draw_marks(ax, scene)
        style.settle(figure)
        captions.write_labels(ax, scene, shown)
        page.set_in_font(*ax.texts)
    return figure


def save_solution_plot(
    instance: Instance,
    solution: Solution,
    file: str | Path,
    *,
    highlight: str | int | None = None,
    venue: str | None = None,
    width: str | float = FULL,
    **options: Any,
) -> None:
    """Write `plot_solution`, with any of its keywords, to a .pdf, .png, .svg or .pgf file."""
    options |= {"highlight": highlight, "venue": venue, "width": width}
    save_figure(plot_solution(instance, solution, **options), file)


def _height(scene: Scene, page: Page) -> float:
    """The inches that the tree and its axis need. The title and the legend come on top."""
    leaves = scene.layout.is_leaf.sum()
    tallest = page.venue.page_height - _ROOM_FOR_WORDS
    height = float(np.clip(0.85 + 0.2 * leaves, 1.45, tallest))
    return height + _ROOM_FOR_LABELS if scene.is_tiny else height


def _require_match(instance: Instance, solution: Solution) -> None:
    edge, assignment = solution.all_centers.edge, solution.assignment
    if len(assignment) != instance.point_count or (edge >= len(instance.edges)).any():
        raise ValueError("the solution belongs to another instance")
    if not ((assignment >= 0) & (assignment < len(edge))).all():
        raise ValueError("the solution leaves a point with no center")


def _frame(ax: Axes, layout: Layout, marks: Floats) -> None:
    """Show the whole tree, unless long empty limbs would squeeze the marks into a sliver."""
    left, right = 0.0, float(layout.x.max())
    first, last = marks[:, 0].min(), marks[:, 0].max()
    # Marks that are level with each other, as a dated tree's leaves are, still need their tree.
    rows = layout.y[1:]
    between = (rows >= marks[:, 1].min()) & (rows <= marks[:, 1].max())
    first = min(first, layout.x[1:][between].min(initial=first))
    label = "distance from the root"
    if 0 < 5 * (last - first) < right:
        left, right = max(left, first - (last - first) / 4), min(right, last + (last - first) / 4)
        label += "\n(limbs with no location are cut off)"
    margin = 0.05 * (right - left) or 1
    ax.set(xlim=(left - margin, right + margin), ylim=(1.03, -0.03), yticks=[], xlabel=label)
    ax.spines[["left", "right", "top"]].set_visible(False)


def _draw_marks(ax: Axes, scene: Scene) -> Ints:
    """Draw all but the words, and return the indices of the locations that were drawn."""
    instance, solution, picked = scene.instance, scene.solution, scene.picked
    marks.draw_tree(ax, scene.layout)
    colours = scene.colours[solution.assignment[instance.point]]
    faded = 0.55 if scene.is_tiny else 0.25
    alpha = 0.75 if scene.point is None else faded
    shown = marks.draw_locations(
        ax, scene.locations, scene.areas, colours, alpha=alpha, zorder=2, gid="locations"
    )
    new = len(solution.centers)
    for gid, marker, rows in (("centers", "D", slice(new)), ("existing", "s", slice(new, None))):
        spots, width = scene.centers[rows], scene.center_width
        marks.draw_centers(ax, spots, scene.colours[rows], width, marker=marker, gid=gid)
    if scene.point is not None:
        region = region_lines(instance, scene.layout, scene.point, solution.covering_range)
        # In a crowd, a broad band would spill over other rows, and locations would hide it.
        band = {"zorder": 0.5} if scene.is_small else {"zorder": 2.2, "linewidth": 1.5}
        marks.draw_lines(ax, region, gid="region", **marks.REGION | band)
        rim = {"edgecolors": "black", "linewidths": 0.9, "zorder": 2.5, "gid": "picked"}
        marks.draw_locations(
            ax, scene.locations[picked], scene.areas[picked], colours[picked], **rim
        )
    return shown
