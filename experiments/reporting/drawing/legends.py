"""The one legend of a figure. It stands above the panels, where it can hide no data."""

import math
from collections.abc import Callable, Mapping, Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox, offset_copy

from experiments.reporting import figure_text, style


def above_figure(figure: Figure, key: Mapping[str, Artist], font: str) -> float:
    """Returns its height in inches."""

    def make(*entries: Sequence, ncols: int) -> Legend:
        return figure.legend(*entries, loc="outside upper center", ncols=ncols)

    legend = _in_fewest_rows(make, key, 0.98 * figure.bbox.width, font)
    return legend.get_window_extent().height / figure.dpi


def above_axes(axes: Sequence[Axes], key: Mapping[str, Artist]) -> float:
    """For panels in a user's figure. Returns its height in pixels."""
    first, figure = axes[0], style.figure_of(axes[0])
    style.settle(figure)
    place = Bbox.union([ax.bbox for ax in axes]).frozen()
    top_row = [ax for ax in axes if math.isclose(ax.bbox.y1, place.y1, abs_tol=1)]
    titled = (ax.get_tightbbox(bbox_extra_artists=[]) or place for ax in top_row)
    titles = (max(box.y1 for box in titled) - place.y1) / figure.dpi
    anchor = {
        "bbox_to_anchor": (0, 1),
        "bbox_transform": offset_copy(first.transAxes, figure, y=titles),
    }

    def make(*entries: Sequence, ncols: int) -> Legend:
        plain = {"frameon": False, "borderaxespad": 0, "columnspacing": 1.2, "fontsize": "small"}
        return first.legend(*entries, loc="lower left", ncols=ncols, **anchor, **plain)

    legend = _in_fewest_rows(make, key, 0.95 * place.width)
    height = legend.get_window_extent().height
    # A layout would widen the first panel's margin to hold the legend, so a blank takes its room.
    legend.set_in_layout(False)
    top = (0, 72 * (titles + height / figure.dpi))
    first.annotate(" ", (0, 1), top, "axes fraction", "offset points", va="top")
    return height


def _in_fewest_rows(
    make: Callable[..., Legend], key: Mapping[str, Artist], pixels: float, font: str | None = None
) -> Legend:
    for columns in sorted({math.ceil(len(key) / rows) for rows in range(1, len(key) + 1)})[::-1]:
        # Legends fill column by column, and people read row by row.
        labels = [label for start in range(columns) for label in list(key)[start::columns]]
        legend = make([key[label] for label in labels], labels, ncols=columns)
        figure_text.for_matplotlib(legend, font)
        if legend.get_window_extent().width <= pixels or columns == 1:
            break
        legend.remove()
    return legend
