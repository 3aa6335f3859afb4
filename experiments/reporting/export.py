"""One figure or table of an author's choosing, as a file."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from algorithms.validation import require_known
from experiments.analysis import analyse
from experiments.reporting import saving, style, words
from experiments.reporting.choices import Choices, Names
from experiments.reporting.figures.kinds import KINDS
from experiments.reporting.figures.selection import plot
from experiments.reporting.figures.sheets import sheets
from experiments.reporting.report import typeset_tables
from experiments.reporting.tables import latex
from experiments.reporting.tables.catalogue import TABLES
from experiments.reporting.tables.markdown import markdown
from experiments.reporting.tables.selection import chosen_table
from experiments.reporting.tables.table import Table
from experiments.reporting.venues import POINT
from experiments.results import Results, read_results
from generators.output.safe_writing import PathLike, write_csv, write_text

_TABLE_OF = {"runtime": "runtimes", "bounds": "claims"}
"""A figure and the table of the same results answer to each other's name."""
_FIGURE_OF = {table: figure for figure, table in _TABLE_OF.items()}


def write_figure(results: Results | PathLike, kind: str, file: PathLike, **choices: Any) -> None:
    """As `treecover figure`. `results` may be a folder, and `file` ends in its format."""
    style.figure_format(file, saving.FORMATS)
    chosen, results = Choices(**choices), _opened(results)
    kind = _FIGURE_OF.get(kind, kind)
    if kind not in KINDS:
        named = sheets(results, analyse(results))
        sheet = named[require_known("figure", kind, dict.fromkeys([*KINDS, *named]))]
        kind = sheet.kind
        chosen = replace(chosen, experiment=chosen.experiment or sheet.experiment or None)
        if kind == "bounds" and not chosen.claims:
            chosen = replace(chosen, claims=list(sheet.table["panel"]))
        if kind == "crossover" and not chosen.solvers:
            chosen = replace(chosen, solvers=sheet.table.select("solver", "rival").row(0))
    saving.save_figure(plot(KINDS[kind], results, None, chosen), file)


def write_table(results: Results | PathLike, kind: str, file: PathLike, **choices: Any) -> None:
    """As `treecover table`. `results` may be a folder, and `file` ends in its format."""
    if (suffix := Path(file).suffix.lower()) not in (".tex", ".md", ".csv"):
        raise ValueError(f"{file}: a table's name must end in .tex, .md or .csv")
    chosen, results = Choices(**choices), _opened(results)
    kind = _TABLE_OF.get(kind, kind)
    if kind not in TABLES:
        kind, chosen = _named_in_report(results, kind, chosen)
    table, names = chosen_table(kind, results, chosen)
    if suffix == ".csv":
        write_csv(_labelled(table.numbers, names), file)
    else:
        write_text(markdown(table) if suffix == ".md" else _typeset(table, chosen), file)


def _opened(results: Results | PathLike) -> Results:
    if isinstance(results, pl.DataFrame):
        return Results({}, results)
    return results if isinstance(results, Results) else read_results(results)


def _named_in_report(results: Results, name: str, chosen: Choices) -> tuple[str, Choices]:
    named = {
        file.removesuffix(".tex"): (kind, table)
        for kind, tables in typeset_tables(results.trials, analyse(results))[0].items()
        for table in tables
        for file in table.files
    }
    kind, table = named[require_known("table", name, dict.fromkeys([*TABLES, *named]))]
    if kind == "crossover":
        pair = table.numbers.select("solver", "rival").row(0)
        return kind, replace(chosen, solvers=chosen.solvers or pair)
    return kind, replace(chosen, experiment=chosen.experiment or table.subject or None)


def _typeset(whole: Table, chosen: Choices) -> str:
    page = chosen.page if chosen.venue else latex.ARTICLE
    inches = chosen.inches()[0]
    table = latex.fitted(whole, inches or page.full, page.type_size)
    if left_out := [name for name in whole.header if name not in table.header]:
        _warn(f"there is no room for {words.listed(left_out)}. A greater width keeps more.")
    if latex.inches_needed(table, page.type_size) > 1.1 * (inches or page.full):
        _warn("the table is too wide, so LaTeX will scale it down, which needs graphicx.")
    lines = len(table.rows) + 1.5 * len(table.sections) + 5
    if lines * (page.type_size + 1.5) * POINT > page.page_height:
        _warn(f"with {len(table.rows)} rows, the table is taller than a page: choose fewer.")
    return latex.latex(table, page, inches)


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=4)


def _labelled(numbers: pl.DataFrame, names: Names) -> pl.DataFrame:
    shown: dict[str, Callable[[str], str]] = dict.fromkeys(("solver", "rival"), names.solver)
    shown |= dict.fromkeys(("claim", "family", "panel", "exponent_family"), names.other)
    return numbers.with_columns(
        pl.Series(
            column.name,
            [name and shown[column.name](name).replace(words.FORMULA, "$") for name in column],
            pl.String,
        )
        for column in numbers
        if column.name in shown
    )
