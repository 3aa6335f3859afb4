"""From trials and an author's choices to the table of one figure, and its drawing."""

import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from experiments.analysis.claims.points import claims_of
from experiments.reporting import claim_groups
from experiments.reporting.choices import Choices, begins_with, require_among
from experiments.reporting.figures import kinds
from experiments.reporting.figures.kinds import Kind
from experiments.reporting.figures.panels import Canvas
from experiments.results import Results
from generators.output.safe_writing import unguarded

_TEXT_COLUMNS = ("panel", "series", "solver", "rival", "variable", "row", "family", "bound")
_TIMINGS = ("timing", "solver_timing", "rival_timing")
_SOLVERS_ARE_SERIES = (kinds.RUNTIME, kinds.K_CENTER, kinds.MEMORY, kinds.PROFILE)


def plot(kind: Kind, source: Results | pl.DataFrame, ax: Axes | None, choices: Choices) -> Figure:
    _require_fitting(kind, ax, choices)
    if not isinstance(source, Results | pl.DataFrame):
        raise ValueError(f"expected what read_results returns, or a frame, not {source!r:.60}")
    if isinstance(source, pl.DataFrame) and "panel" in source:
        table = _from_csv(source, choices)
        solvers, others = _solvers_in(kind, table), list(table["panel"])
    else:
        results = source if isinstance(source, Results) else Results({}, source)
        try:
            table = _from_trials(kind, results, choices, whole=results is not source)
        except pl.exceptions.ColumnNotFoundError as error:
            cause = str(error).splitlines()[0].split(";")[0]
            raise ValueError(f"expected trials or a figure's CSV: {cause}") from None
        solvers, others = list(results.trials["solver"]), list(results.trials["family"])
    if table.is_empty():
        counts = f", with {choices.measure}" if choices.measure else ""
        raise ValueError(f"nothing to draw: this figure needs {kind.needs}{counts}")
    if kind is kinds.BOUNDS:
        others += list(table["panel"])
        table = _of_claims(table, choices, source if isinstance(source, Results) else None)
    if kind in _SOLVERS_ARE_SERIES:
        require_among("solver for this figure", choices.solvers, table["series"])
    return kind.draw(table, Canvas(ax, choices, choices.names(solvers, others)))


def _require_fitting(kind: Kind, ax: Axes | None, choices: Choices) -> None:
    if ax is not None and any(choices.inches()):
        raise ValueError("an ax has its own size and font: leave out venue, width and height")
    if choices.claims and kind is not kinds.BOUNDS:
        raise ValueError(f"claims can be chosen for the figure bounds, not for {kind.name}")
    if choices.measure and kind not in (kinds.RUNTIME, kinds.K_CENTER):
        raise ValueError(f"a measure can be chosen for runtime and k-center, not for {kind.name}")
    if len(choices.solvers) > 2 and kind is kinds.CROSSOVER:
        raise ValueError("a crossover is between two solvers: choose two")
    for label in choices.labels.values() if choices.math else ():
        try:
            MathTextParser("path").parse(label)
        except ValueError as error:
            cause = str(error).splitlines()[-1].split(": ", 1)[-1].split(", found")[0]
            raise ValueError(
                f"the label {label!r} has a formula that is not understood: {cause}"
            ) from None


def _from_trials(kind: Kind, results: Results, choices: Choices, *, whole: bool) -> pl.DataFrame:
    results = choices.narrowed(results)
    if kind.experiments and (suited := kind.experiments(results.trials)):
        trials = pl.concat(suited) if whole else choices.best_of(suited)
        choices.require_in(trials)
        results = Results(results.manifest, results.trials if whole else trials)
    table = kind.tabulate(results, choices)
    if len(table) and choices.families and kind in (kinds.CENTERS, kinds.CROSSOVER):
        shown = [
            family
            for family in results.trials["family"].unique(maintain_order=True)
            if any(begins_with(panel, family) for panel in table["panel"])
        ]
        require_among("family for this figure", choices.families, shown)
    return table


def _of_claims(table: pl.DataFrame, choices: Choices, results: Results | None) -> pl.DataFrame:
    """In the order that they were asked for; or of whole results, the main ones."""
    known = table["panel"].unique(maintain_order=True).to_list()
    if missing := [claim for claim in choices.claims if claim not in known]:
        raise ValueError(f"no data for the claim {missing[0]!r}, only for {', '.join(known)}")
    chosen = choices.claims
    if not chosen and results is not None:
        main = claim_groups.main_names(claims_of(results))
        chosen = [claim for claim in known if claim in main]
    return pl.concat(table.filter(panel=claim) for claim in chosen or known)


def _from_csv(frame: pl.DataFrame, choices: Choices) -> pl.DataFrame:
    """CSV keeps no types: a name may look like a number, and an empty column like text."""
    if choices.experiment or choices.solvers or choices.families or choices.measure:
        raise ValueError("trials are chosen from results; of a figure's CSV, filter the rows")
    text = pl.selectors.by_name(*_TEXT_COLUMNS, *_TIMINGS, require_all=False)
    table = frame.with_columns(unguarded(text.cast(pl.String).fill_null("")))
    empty = [column.name for column in table if column.is_null().all()]
    return table.with_columns(pl.col(empty).cast(pl.Float64))


def _solvers_in(kind: Kind, table: pl.DataFrame) -> list[str]:
    columns = ("series",) if kind in _SOLVERS_ARE_SERIES else ("solver", "rival")
    named = [name for column in columns if column in table for name in table[column]]
    return named or ["paper", "naive"]
