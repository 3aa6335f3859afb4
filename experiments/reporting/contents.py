"""The figures and tables that a report holds, and the names of their files."""

import math
from typing import NamedTuple

import polars as pl

from experiments.analysis.study import Study
from experiments.reporting.catalogue import FIGURES, TABLES, figure_kind, table_kind
from experiments.reporting.file_names import FileNames
from experiments.reporting.kind import Exhibit
from experiments.reporting.labels import Labels
from experiments.reporting.selection import selected
from experiments.reporting.typesetting import latex
from experiments.reporting.typesetting.text_table import TextTable
from experiments.trials.axes import AXES

# No experiment's name may take a file name that a kind keeps for itself.
_SUFFIXES = ("", "-parts", "-k-center", *(f"-{name}" for name in AXES))
_MOST_PANELS = 12


class ReportFigure(NamedTuple):
    name: str
    kind: str
    exhibit: Exhibit
    numbers: pl.DataFrame


class ReportTable(NamedTuple):
    kind: str
    exhibit: Exhibit
    text: TextTable
    pages: dict[str, str]
    """Its LaTeX, by the names of the files."""


def report_figures(study: Study) -> list[ReportFigure]:
    """Return every figure that has data. What overflows a page goes on to further figures."""
    names = FileNames(kind + suffix for kind in FIGURES for suffix in _SUFFIXES)
    figures = []
    for kind in FIGURES:
        for exhibit in figure_kind(kind).in_report(study):
            numbers = selected(figure_kind(kind), study, exhibit.choices).numbers
            for number, page in enumerate(_pages_of_panels(numbers), 1):
                name = names.new(kind + exhibit.suffix, _subject(exhibit), number)
                figures.append(ReportFigure(name, kind, exhibit, page))
    return figures


def _pages_of_panels(numbers: pl.DataFrame) -> list[pl.DataFrame]:
    """Return whole rows of three, spread evenly, so that no page is left with a lone panel."""
    if numbers.is_empty():
        return []
    panels = numbers.partition_by("panel", maintain_order=True)
    pages = math.ceil(len(panels) / _MOST_PANELS)
    each = 3 * math.ceil(len(panels) / pages / 3)
    return [pl.concat(panels[start : start + each]) for start in range(0, len(panels), each)]


def report_tables(study: Study) -> list[ReportTable]:
    """Return every table that has rows, cut to fit the pages of the plain article class."""
    names, tables = FileNames(TABLES), []
    for kind in TABLES:
        for exhibit in table_kind(kind).in_report(study):
            chosen, numbers = selected(table_kind(kind), study, exhibit.choices)
            if numbers.is_empty():
                continue
            whole = table_kind(kind).lay_out(numbers, chosen, Labels())
            for text in whole.side_by_side(latex.fits_article):
                pages = {
                    names.new(kind, _subject(exhibit), number): page
                    for number, page in enumerate(latex.article_pages(text), 1)
                }
                tables.append(ReportTable(kind, exhibit, text, pages))
    return tables


def _subject(exhibit: Exhibit) -> str:
    return exhibit.subject or exhibit.choices.experiment or ""
