"""One figure or table of an author's choosing, as a file."""

from dataclasses import replace
from typing import Unpack

import polars as pl

from algorithms.validation import require_known
from experiments.analysis.study import Study
from experiments.reporting import saving
from experiments.reporting.catalogue import FIGURE_OF_TABLE, FIGURES, TABLE_OF_FIGURE, TABLES
from experiments.reporting.choices import Choices, Keywords, listing_keywords
from experiments.reporting.contents import report_figures, report_tables
from experiments.reporting.rendering import (
    figure_of_study,
    table_bytes,
    table_format,
    table_of_study,
)
from experiments.results import Results, read_results
from generators.output.safe_writing import PathLike, whole_file


@listing_keywords
def write_figure(
    results: Results | PathLike, kind: str, file: PathLike, **choices: Unpack[Keywords]
) -> None:
    """Draw a figure as `treecover figure` does. `results` may be a folder."""
    saving.require_format(file)
    chosen, study = Choices.of(choices), _study_of(results)
    kind, panels = FIGURE_OF_TABLE.get(kind, kind), []
    if kind not in FIGURES:
        named = {figure.name: figure for figure in report_figures(study)}
        found = named[require_known("figure", kind, dict.fromkeys([*FIGURES, *named]))]
        if not (
            chosen.experiment or chosen.solvers or chosen.families or chosen.claims or chosen.x
        ):
            panels = found.numbers["panel"].to_list()
        kind, chosen = found.kind, _filled_in(chosen, found.exhibit.choices)
        if found.exhibit.choices.claims and not choices.get("claims"):
            chosen = replace(chosen, claims=found.numbers["panel"].to_list())
    saving.save_figure(figure_of_study(kind, study, chosen, panels=panels), file)


@listing_keywords
def write_table(
    results: Results | PathLike, kind: str, file: PathLike, **choices: Unpack[Keywords]
) -> None:
    """Write a table as `treecover table` does. `results` may be a folder."""
    table_format(file)
    chosen, study = Choices.of(choices), _study_of(results)
    kind = TABLE_OF_FIGURE.get(kind, kind)
    if kind not in TABLES:
        named = {name: table for table in report_tables(study) for name in table.pages}
        found = named[require_known("table", kind, dict.fromkeys([*TABLES, *named]))]
        kind, chosen = found.kind, _filled_in(chosen, found.exhibit.choices)
    content = table_bytes(table_of_study(kind, study, chosen), chosen, file)
    with whole_file(file) as draft:
        draft.write_bytes(content)


def _study_of(results: Results | PathLike) -> Study:
    if isinstance(results, Results | pl.DataFrame):
        return Study.of(results)
    return Study.of(read_results(results))


def _filled_in(chosen: Choices, of_report: Choices) -> Choices:
    """Return an author's choices, with the report's wherever the author made none."""
    return replace(
        chosen,
        experiment=chosen.experiment or of_report.experiment,
        solvers=chosen.solvers or of_report.solvers,
        measure=chosen.measure or of_report.measure,
    )
