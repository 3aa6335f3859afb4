"""The page that a plot is drawn for: its width and its type."""

from typing import NamedTuple

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from algorithms.validation import require_known
from experiments.reporting import style, venues


class _DefaultWidth(str):
    """A width that the caller did not choose, and that a venue therefore overrides."""


FULL = _DefaultWidth("full")


class Page(NamedTuple):
    venue: venues.Venue
    width: float
    """Of the plot, in inches."""

    def new_axes(self, height: float) -> Axes:
        ax = style.new_figure(self.width, height).add_subplot()
        # Our texts are literal, so ticks must not be formulas, as Computer Modern would have them.
        with rc_context({"font.family": venues.SANS}):
            ax.ticklabel_format(useMathText=False)
        return ax

    def set_in_font(self, *artists: Artist) -> None:
        """Rewrite the signs in these artists' texts that the venue's font lacks."""
        if self.venue.font != venues.SANS:
            from experiments.reporting import figure_text  # It loads the harness.

            for artist in artists:
                figure_text.for_matplotlib(artist, self.venue.font)


def chosen_page(ax: Axes | None, venue: str | None, width: str | float) -> Page:
    """Check the user's choices. As for every figure, a venue alone means one of its columns."""
    chosen = venues.NO_VENUE
    if venue is not None:
        if ax is not None:
            raise ValueError("an ax has its own size and font: leave out venue")
        chosen = venues.VENUES[require_known("venue", venue, venues.VENUES)]
        if isinstance(width, _DefaultWidth):
            width = "column"
    return Page(chosen, venues.inches("width", width, column=chosen.column, full=chosen.full))
