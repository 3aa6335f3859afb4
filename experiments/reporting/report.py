"""Everything that is derived from the trials of a result folder."""

from dataclasses import replace
from pathlib import Path

import polars as pl

from experiments.analysis import Analysis, analyse
from experiments.owned_files import PAGE, replace_report
from experiments.reporting.choices import Names
from experiments.reporting.figures.sheets import Sheet, sheets
from experiments.reporting.file_names import FileNames
from experiments.reporting.page import Picture, page
from experiments.reporting.parallel_drawing import draw_all
from experiments.reporting.tables.catalogue import TABLES
from experiments.reporting.tables.latex import ARTICLE, LINES_PER_PAGE, fitted, latex
from experiments.reporting.tables.table import Table
from experiments.results import read_results
from generators.output.safe_writing import PathLike, csv_bytes


def write_report(folder: PathLike) -> Path:
    """Rebuild the fits, verdicts, figures, tables and page from the stored trials.

    Files of an earlier report are replaced or removed, but only once all the new ones are ready.
    Other files stay. Returns the path of the page.
    """
    folder = Path(folder)
    results = read_results(folder)
    analysis = analyse(results)
    figure_files, pictures = _drawn(sheets(results, analysis))
    tables, sources = typeset_tables(results.trials, analysis)
    files = {f"{name}.csv": csv_bytes(frame) for name, frame in vars(analysis).items()}
    files |= {f"tables/{name}": source.encode() for name, source in sources.items()}
    files |= figure_files
    files[PAGE] = page(results, analysis, pictures, tables).encode()
    replace_report(folder, files)
    return folder / PAGE


def typeset_tables(
    trials: pl.DataFrame, analysis: Analysis
) -> tuple[dict[str, list[Table]], dict[str, str]]:
    """The tables of each kind, with the names of their files; and the LaTeX in each file."""
    names, tables = FileNames(TABLES), {}
    sources: dict[str, str] = {}
    for kind, make in TABLES.items():
        tables[kind] = make(trials, analysis, Names())
        for index, table in enumerate(tables[kind]):
            pages = fitted(table, ARTICLE.full, ARTICLE.type_size).pages(LINES_PER_PAGE)
            files = {
                f"{names.new(kind, table.subject, number)}.tex": latex(part)
                for number, part in enumerate(pages, 1)
            }
            sources |= files
            tables[kind][index] = replace(table, files=tuple(files))
    return tables, sources


def _drawn(figures: dict[str, Sheet]) -> tuple[dict[str, bytes], list[Picture]]:
    """The files of the figures, by their paths in the result folder, and the page's pictures."""
    drawings = draw_all([(sheet.kind, sheet.table) for sheet in figures.values()])
    files, pictures = {}, []
    for (name, sheet), (pdf, png, inches) in zip(figures.items(), drawings, strict=True):
        files[f"figures/{name}.pdf"] = pdf
        files[f"figures/{name}.png"] = png
        files[f"figures/{name}.csv"] = csv_bytes(sheet.table)
        pictures.append(Picture(sheet.kind, name, sheet.experiment, png, inches))
    return files, pictures
