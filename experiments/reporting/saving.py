"""Saving any figure so that a publisher takes it."""

import copy
import shutil

import matplotlib
from matplotlib.figure import Figure

from experiments.reporting import style
from generators.output.safe_writing import PathLike, whole_file

FORMATS = ("pdf", "png", "svg", "pgf")
_PRINT_DPI = 300


def save_figure(figure: Figure, file: PathLike) -> None:
    """Write a .pdf, .png, .svg or .pgf file, with no Type 3 font and no date in it."""
    content = figure_bytes(figure, file)
    with whole_file(file) as draft:
        draft.write_bytes(content)


def figure_bytes(figure: Figure, file: PathLike) -> bytes:
    """Return what `save_figure` would write to this file."""
    file_format = require_format(file)
    if file_format == "pgf":
        from experiments.reporting import figure_text  # It loads the harness.

        figure = copy.deepcopy(figure)
        figure_text.for_tex(figure)
    with matplotlib.rc_context(style.PORTABLE_FILES):
        return style.render(figure, file_format, dpi=_PRINT_DPI)


def require_format(file: PathLike) -> str:
    """Return the format that a file's suffix asks for, if this machine can write it."""
    file_format = style.figure_format(file, FORMATS)
    if file_format == "pgf" and not shutil.which("pdflatex"):
        raise ValueError(f"{file}: PGF needs pdflatex, to measure the text. A .pdf needs no TeX.")
    return file_format
