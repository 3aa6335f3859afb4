"""Everything that is derived from the trials of a result folder."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path

import polars as pl

from experiments.analysis import Analysis, analyse
from experiments.reporting.choices import Names
from experiments.reporting.figures.kinds import KINDS
from experiments.reporting.figures.sheets import SUFFIXES, Sheet, sheets
from experiments.reporting.file_names import FileNames, earlier_files
from experiments.reporting.page import Picture, page
from experiments.reporting.parallel_drawing import draw_all
from experiments.reporting.tables.catalogue import TABLES
from experiments.reporting.tables.latex import ARTICLE, LINES_PER_PAGE, fitted, latex
from experiments.reporting.tables.table import Table
from experiments.results import read_results
from generators.output.safe_writing import PathLike, whole_folder, write_csv

REPORT = "report.html"


def write_report(folder: PathLike) -> Path:
    """Rebuild the fits, verdicts, figures, tables and page from the stored trials.

    Files of an earlier report are replaced or removed, but only once all the new ones are ready.
    Other files stay. Returns the path of the page.
    """
    folder = Path(folder)
    results = read_results(folder)
    analysis = analyse(results)
    frames = {f"{name}.csv": frame for name, frame in vars(analysis).items()}
    figures = sheets(results, analysis)
    tables, sources = typeset_tables(results.trials, analysis)
    figure_files = [f"{name}.{suffix}" for name in figures for suffix in ("pdf", "png", "csv")]
    figure_stems = [kind + suffix for kind in KINDS for suffix in SUFFIXES]
    with (
        whole_folder(folder, replacing=[*frames, REPORT]) as draft,
        _renewed(folder / "figures", figure_stems, figure_files) as figure_draft,
        _renewed(folder / "tables", TABLES, sources) as table_draft,
    ):
        for name, frame in frames.items():
            write_csv(frame, draft / name)
        for name, source in sources.items():
            (table_draft / name).write_bytes(source.encode())
        pictures = _write_figures(figures, figure_draft)
        (draft / REPORT).write_bytes(page(results, analysis, pictures, tables).encode())
    return folder / REPORT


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


def _renewed(
    folder: Path, stems: Iterable[str], coming: Iterable[str]
) -> AbstractContextManager[Path]:
    earlier = earlier_files(folder, stems, folder.parent / REPORT)
    return whole_folder(folder, replacing=[*earlier, *coming])


def _write_figures(figures: dict[str, Sheet], folder: Path) -> list[Picture]:
    drawings = draw_all([(sheet.kind, sheet.table) for sheet in figures.values()])
    pictures = []
    for (name, sheet), (pdf, png, inches) in zip(figures.items(), drawings, strict=True):
        (folder / f"{name}.pdf").write_bytes(pdf)
        (folder / f"{name}.png").write_bytes(png)
        write_csv(sheet.table, folder / f"{name}.csv")
        pictures.append(Picture(sheet.kind, name, sheet.experiment, png, inches))
    return pictures
