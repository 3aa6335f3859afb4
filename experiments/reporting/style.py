"""The one style: page widths, type, and files whose bytes depend on the data alone."""

import io
import logging
from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from experiments.reporting import notation, venues
from generators.output.safe_writing import PathLike

# fontTools would complain, at each PDF, of the dates inside matplotlib's Computer Modern.
logging.getLogger("fontTools.ttLib.tables._h_e_a_d").setLevel(logging.ERROR)

ONE_COLUMN, TWO_COLUMNS = venues.NO_VENUE.column, venues.NO_VENUE.full
TYPE_SIZE = venues.NO_VENUE.type_size
PIXELS_PER_INCH = 130
"""On a screen, where 8 pt would be too small to read."""

INK = "#222222"
GREY = "#777777"
COLOURS = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#332288"),
    *("#56B4E9", "#D55E00", "#BBBB33", "#882255"),
)
"""Okabe and Ito's colours and three of Paul Tol's, ordered so that neighbours differ in grey."""

LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
"""For a name that goes into a title or tick made before our style was in force."""

PORTABLE_FILES: dict[Any, Any] = {
    "pdf.fonttype": 42,
    "svg.hashsalt": "treecover",
    "pgf.texsystem": "pdflatex",
}

_LITERAL_TEXT = {f"text.{name}": value for name, value in LITERAL.items()}
_STYLE = {
    "axes.titley": 1.0,
    "axes.titlelocation": "left",
    "axes.titlepad": 4,
    "axes.linewidth": 0.6,
    "axes.edgecolor": INK,
    "axes.labelpad": 2.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.linewidth": 0.5,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "xtick.major.pad": 2.5,
    "ytick.major.pad": 2.5,
    "lines.linewidth": 1.1,
    "lines.markersize": 3.6,
    "hatch.linewidth": 0.4,
    "legend.frameon": False,
    "legend.columnspacing": 1.4,
    "legend.handlelength": 1.7,
    "legend.handletextpad": 0.5,
    "legend.borderaxespad": 0.2,
    "savefig.dpi": 200,
}

_FORMULA_FONTS = {venues.SANS: "dejavusans", venues.TIMES: "stix", venues.COMPUTER_MODERN: "cm"}

# By default each format records the date or the library's version.
_NO_METADATA: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
}


def styled(
    ax: Axes | None = None, venue: venues.Venue = venues.NO_VENUE
) -> AbstractContextManager[None]:
    """Our style, whatever the user's matplotlibrc says. On the user's own `ax`, theirs."""
    if ax is not None:
        return matplotlib.style.context(_LITERAL_TEXT)
    type_style = {
        "font.family": list(dict.fromkeys([venue.font, venues.SANS])),
        "font.size": venue.type_size,
        "axes.titlesize": venue.type_size + 1,
        "mathtext.fontset": _FORMULA_FONTS[venue.font],
        "axes.formatter.use_mathtext": venue.font == venues.COMPUTER_MODERN,
    }
    return matplotlib.style.context(["default", _STYLE, _LITERAL_TEXT, PORTABLE_FILES, type_style])


class StyledFigure(Figure):
    """A figure that keeps the style when it is saved later, and shows itself in a notebook."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with styled():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return render(self, "png"), {"width": round(self.get_figwidth() * PIXELS_PER_INCH)}


def new_figure(width: float, height: float) -> Figure:
    return StyledFigure(figsize=(width, height), layout="constrained")


def figure_of(ax: Axes) -> Figure:
    figure = ax.get_figure(root=True)
    assert figure is not None
    return figure


def figure_format(file: PathLike, formats: Sequence[str] = ("pdf", "png", "svg")) -> str:
    """The format that a file's suffix asks for."""
    suffix = Path(file).suffix.lower().removeprefix(".")
    if suffix not in formats:
        choices = f".{', .'.join(formats[:-1])} or .{formats[-1]}"
        raise ValueError(f"{file}: a plot's name must end in {choices}")
    return suffix


def settle(figure: Figure) -> None:
    """Give the axes their final places. Our own figures keep them, which halves a save."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    if isinstance(figure, StyledFigure):
        with styled():
            figure.set_layout_engine(None)


def render(figure: Figure, file_format: str, **options: Any) -> bytes:
    buffer = io.BytesIO()
    if file_format in _NO_METADATA:
        options["metadata"] = _NO_METADATA[file_format]
    figure.savefig(buffer, format=file_format, **options)
    return buffer.getvalue()


@cache
def has_letter(font: str, letter: str) -> bool:
    face = font_manager.get_font(font_manager.findfont(font))
    return letter.isspace() or bool(face.get_char_index(ord(letter)))


def legible(name: str, longest: int = 40) -> str:
    """A user's name as one line of a figure.

    A character that the font lacks is written as its code point, as rows of empty boxes would
    make different names look alike.
    """
    spelled = (
        letter
        if letter == notation.FORMULA or has_letter(venues.SANS, letter)
        else notation.code_point(letter)
        for letter in name
    )
    return notation.shortened("".join(spelled), longest)
