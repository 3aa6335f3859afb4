"""The plot of the least range against the number of centers."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from algorithms import validation
from experiments.reporting import style
from experiments.reporting.keywords import checking_keywords
from experiments.reporting.solution.page import chosen_page

_MOST_MARKERS = 40


@checking_keywords
def plot_trade_off(
    ranges: ArrayLike,
    ax: Axes | None = None,
    *,
    existing_range: float | None = None,
    venue: str | None = None,
    width: str | float = "column",
) -> Figure:
    """Draw the `ranges` that `trade_off` returns, for k = 1, 2, ...

    `existing_range`, the range with the existing centers alone, stands at k = 0.
    `venue` and `width` are those of `plot_solution`.
    """
    least = validation.amounts("ranges", validation.numbers("ranges", ranges, (None,)))
    k = np.arange(1, len(least) + 1)
    if existing_range is not None:
        k, least = np.append(0, k), np.append(existing_range, least)
    if not len(k):
        raise ValueError("there are no ranges to draw")
    page = chosen_page(ax, venue, width)
    with style.styled(ax, page.venue):
        if ax is None:
            ax = page.new_axes(height=1.3 + page.width / 4)
        marker = "o" if len(k) <= _MOST_MARKERS else ""
        # A range holds until there is one more center, so a slope between two would be untrue.
        ax.step(k, least, where="post", marker=marker, color=style.COLOURS[0], clip_on=False)
        margin = max(0.02 * len(k), 0.3)
        ax.set(xlim=(k[0] - margin, k[-1] + margin), ylim=(0, 1.05 * least.max() or 1))
        ax.set_xlabel("centers" if existing_range is None else "new centers, beside existing ones")
        ax.set_ylabel("least range")
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
        ax.grid(axis="y")
        style.settle(style.figure_of(ax))
    return style.figure_of(ax)
