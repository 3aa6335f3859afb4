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
    file_format = style.figure_format(file, FORMATS)
    with whole_file(file) as draft:
        if file_format == "pgf":
            from experiments.reporting import lettering  # It loads the harness.

            _require_tex(file)
            figure = copy.deepcopy(figure)
            lettering.for_tex(figure)
        with matplotlib.rc_context(style.PORTABLE_FILES):
            draft.write_bytes(style.render(figure, file_format, dpi=_PRINT_DPI))


def _require_tex(file: PathLike) -> None:
    if not shutil.which("pdflatex"):
        raise ValueError(f"{file}: PGF needs pdflatex, to measure the text. A .pdf needs no TeX.")
