"""One figure or table of a study, from its kind's name and an author's choices."""

import warnings
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from experiments.analysis.study import Study
from experiments.reporting import notation
from experiments.reporting.catalogue import figure_kind, table_kind
from experiments.reporting.choices import Choices
from experiments.reporting.drawing.panels import Canvas
from experiments.reporting.kind import FigureKind, Kind
from experiments.reporting.labels import Labels, begins_with, require_among
from experiments.reporting.selection import require_options, selected, solver_names
from experiments.reporting.typesetting import latex
from experiments.reporting.typesetting.markdown import markdown
from experiments.reporting.typesetting.text_table import TextTable
from generators.output.safe_writing import PathLike, csv_bytes, unguarded

_TEXT_COLUMNS = (
    *("panel", "series", "entry", "solver", "rival", "variable", "row", "family", "bound"),
    *("title", "timing", "solver_timing", "rival_timing"),
)


def figure_of_study(
    name: str,
    study: Study,
    choices: Choices,
    ax: Axes | None = None,
    *,
    whole: bool = False,
    panels: Collection[str] = (),
) -> Figure:
    """Draw a kind of figure. With `whole` it shows all the trials, and with `panels` only those."""
    kind = _checked_kind(name, ax, choices)
    table = selected(kind, study, choices, whole=whole).numbers
    if choices.claims and (table.is_empty() or set(choices.claims) - set(table["panel"])):
        # The message names the claims that could be drawn.
        table = selected(kind, study, replace(choices, claims=()), whole=True).numbers
    if table.is_empty():
        raise ValueError(f"nothing to draw: this figure needs {_needs(kind, choices)}")
    _require_shown(table, choices)
    if panels:
        table = table.filter(pl.col("panel").is_in(list(panels)))
    solvers = [*solver_names(study.trials), *_solvers_in(table)]
    labels = choices.labels_among(solvers, [*study.trials["family"].unique(), *_texts_in(table)])
    return _drawn(kind, table, Canvas(ax, choices, labels))


def figure_of_csv(name: str, frame: pl.DataFrame, choices: Choices, ax: Axes | None) -> Figure:
    kind = _checked_kind(name, ax, choices)
    if choices.experiment or choices.solvers or choices.families or choices.measure or choices.x:
        raise ValueError("trials are chosen from results; of a figure's CSV, filter the rows")
    if frame.is_empty():
        raise ValueError(f"nothing to draw: this figure needs {kind.needs}")
    # CSV keeps no types: a name may look like a number, and an empty column like text.
    text = pl.selectors.by_name(*_TEXT_COLUMNS, require_all=False)
    table = frame.with_columns(unguarded(text.cast(pl.String).fill_null("")))
    table = table.cast({column.name: pl.Float64 for column in table if column.is_null().all()})
    _require_shown(table, choices)
    if choices.claims:
        table = pl.concat(table.filter(panel=claim) for claim in choices.claims)
    labels = choices.labels_among(_solvers_in(table) or ["paper", "naive"], _texts_in(table))
    return _drawn(kind, table, Canvas(ax, choices, labels))


def _checked_kind(name: str, ax: Axes | None, choices: Choices) -> FigureKind:
    if ax is not None and any(choices.inches()):
        raise ValueError("an ax has its own size and font: leave out venue, width and height")
    require_options(name, kind := figure_kind(name), choices)
    return kind


def _drawn(kind: FigureKind, table: pl.DataFrame, canvas: Canvas) -> Figure:
    if canvas.choices.math:
        for label in (*canvas.labels.solvers.values(), *canvas.labels.others.values()):
            require_formulas(notation.as_typed(label))
    return kind.draw(table, canvas)


def require_formulas(label: str) -> None:
    """Refuse a label whose mathematics matplotlib cannot set."""
    try:
        MathTextParser("path").parse(label)
    except ValueError as error:
        cause = str(error).splitlines()[-1].split(": ", 1)[-1].split(", found")[0]
        message = f"the label {label!r} has a formula that is not understood: {cause}"
        raise ValueError(message) from None


def _needs(kind: Kind, choices: Choices) -> str:
    return f"{kind.needs}, with {choices.measure}" if choices.measure else kind.needs


def _require_shown(table: pl.DataFrame, choices: Choices) -> None:
    """Refuse to leave out in silence anything that was asked for."""
    panels = table["panel"].unique(maintain_order=True).to_list()
    if missing := [claim for claim in choices.claims if claim not in panels]:
        raise ValueError(f"no data for the claim {missing[0]!r}, only for {', '.join(panels)}")
    if "entry" in table and (drawn := solver_names(table.filter(pl.col("entry") != ""))):
        # A chosen value of the varied parameter is a point of its solver's curve.
        absent = [one for one in choices.solvers if not any(begins_with(one, to) for to in drawn)]
        require_among("solver for this figure", absent, drawn)
    if "family" in table and not choices.claims and "verdict" not in table:
        families = table["family"].unique(maintain_order=True)
        absent = [
            one for one in choices.families if not any(begins_with(to, one) for to in families)
        ]
        require_among("family for this figure", absent, families)


def _solvers_in(table: pl.DataFrame) -> list[str]:
    columns = [name for name in ("entry", "solver", "rival") if name in table]
    return [name for column in columns for name in table[column].unique() if name] or (
        table["series"].unique().to_list() if "series" in table else []
    )


def _texts_in(table: pl.DataFrame) -> list[str]:
    columns = [name for name in ("panel", "family", "series") if name in table]
    return [text for column in columns for text in table[column].unique(maintain_order=True)]


class ChosenTable(NamedTuple):
    text: TextTable
    numbers: pl.DataFrame
    labels: Labels


def table_of_study(name: str, study: Study, choices: Choices) -> ChosenTable:
    require_table_options(name, choices)
    kind = table_kind(name)
    chosen, numbers = selected(kind, study, choices)
    if numbers.is_empty():
        raise ValueError(f"nothing to tabulate: this table needs {_needs(kind, choices)}")
    headings = kind.lay_out(numbers, chosen, Labels()).headings
    claims = numbers.get_column("claim", default=[])
    others = [*study.trials["family"].unique(maintain_order=True), *claims, *headings]
    labels = choices.labels_among(solver_names(study.trials), others)
    return ChosenTable(kind.lay_out(numbers, chosen, labels).for_a_paper(labels), numbers, labels)


def require_table_options(name: str, choices: Choices) -> None:
    if choices.height is not None:
        raise ValueError("a table's height follows from its rows: leave out the height")
    require_options(name, table_kind(name), choices)


def table_format(file: PathLike) -> str:
    if (suffix := Path(file).suffix.lower()) not in (".tex", ".md", ".csv"):
        raise ValueError(f"{file}: a table's name must end in .tex, .md or .csv")
    return suffix


def table_bytes(table: ChosenTable, choices: Choices, file: PathLike) -> bytes:
    """Return a table in the format that this file's suffix asks for."""
    text = table.text if choices.fits else table.text.without(table.text.fitted_columns)
    match table_format(file):
        case ".csv":
            return csv_bytes(_labelled(table.numbers, table.labels))
        case ".md":
            return markdown(text).encode()
    return _typeset(text, choices).encode()


def _typeset(whole: TextTable, choices: Choices) -> str:
    page = choices.page if choices.venue else latex.ARTICLE
    inches = choices.inches()[0]
    table = latex.fitted(whole, inches or page.full, page.type_size)
    if left_out := [name for name in whole.header if name not in table.header]:
        _warn(f"there is no room for {notation.listed(left_out)}. A greater width keeps more.")
    if latex.inches_needed(table, page.type_size) > 1.1 * (inches or page.full):
        _warn("the table is too wide, so LaTeX will scale it down, which needs graphicx.")
    if latex.height(table, page.type_size) > page.page_height:
        _warn(f"with {len(table.rows)} rows, the table is taller than a page: choose fewer.")
    return latex.latex(table, page, inches)


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=5)


def _labelled(numbers: pl.DataFrame, labels: Labels) -> pl.DataFrame:
    relabel: dict[str, Callable[[str], str]] = {}
    relabel |= dict.fromkeys(("solver", "rival", "series", "entry"), labels.solver)
    relabel |= dict.fromkeys(("claim", "family", "panel", "exponent_family"), labels.other)
    for column in relabel.keys() & set(numbers.columns):
        shown = [
            name and relabel[column](name).replace(notation.FORMULA, "$")
            for name in numbers[column]
        ]
        numbers = numbers.with_columns(pl.Series(column, shown, pl.String))
    return numbers
