"""From trials and an author's choices to one table."""

import polars as pl

from experiments.analysis.claims.verdicts import judge_claims
from experiments.analysis.performance.crossover import crossovers
from experiments.analysis.performance.fits import fit_trials
from experiments.analysis.performance.race import races
from experiments.reporting import summaries
from experiments.reporting.choices import Choices, Names, require_among
from experiments.reporting.figures.crossover import overtaking
from experiments.reporting.tables.claims import claims_table
from experiments.reporting.tables.crossover import crossover_table
from experiments.reporting.tables.fits import fits_table
from experiments.reporting.tables.race import race_table
from experiments.reporting.tables.runtimes import runtimes_tables
from experiments.reporting.tables.table import Table
from experiments.results import Results

_NEEDS = {
    "claims": "trials that are evidence for a claim",
    "race": "a solver that was timed",
    "runtimes": "trials that ran, with the chosen measure",
    "fits": "a solver that was measured at three or more sizes",
    "crossover": "two solvers on the same instances of cover, at two or more sizes",
}


def chosen_table(kind: str, results: Results, choices: Choices) -> tuple[Table, Names]:
    """Claims and crossovers draw on every experiment, and the other kinds on one."""
    _require_fitting(kind, choices)
    solvers, others = results.trials["solver"], list(results.trials["family"])
    results = choices.narrowed(results)
    trials = results.trials
    if kind not in ("claims", "crossover") and len(trials):
        trials = choices.best_of(summaries.experiments(trials))
        choices.require_in(trials)
    rows = _rows(kind, Results(results.manifest, trials), choices)
    if rows.is_empty():
        raise ValueError(f"nothing to tabulate: this table needs {_NEEDS[kind]}")
    names = choices.names(solvers, [*others, *(rows["claim"] if kind == "claims" else ())])
    match kind:
        case "claims":
            return claims_table(rows, trials, names), names
        case "crossover":
            return crossover_table(rows, trials, names), names
        case "fits":
            return fits_table(rows, names), names
        case "race":
            return race_table(rows, names), names
    return runtimes_tables(trials, names, choices.measure or "seconds", split=False)[0], names


def _require_fitting(kind: str, choices: Choices) -> None:
    if choices.height is not None:
        raise ValueError("a table's height follows from its rows: leave out the height")
    if choices.claims and kind != "claims":
        raise ValueError(f"claims can be chosen for the table claims, not for {kind}")
    if choices.measure and kind in ("claims", "race"):
        raise ValueError(f"a measure can be chosen for runtimes, fits and crossover, not {kind}")
    if len(choices.solvers) > 2 and kind == "crossover":
        raise ValueError("a crossover is between two solvers: choose two")


def _rows(kind: str, results: Results, choices: Choices) -> pl.DataFrame:
    trials = results.trials
    measured = pl.col("measure") == choices.measure if choices.measure else pl.lit(True)
    match kind:
        case "claims":
            claims = judge_claims(results)
            require_among("claim", choices.claims, claims["claim"])
            return claims.filter(pl.col("claim").is_in(choices.claims or claims["claim"].to_list()))
        case "crossover":
            pair = choices.solvers if len(choices.solvers) == 2 else None
            found = (overtaking(trials, *pair)[1] if pair else crossovers(trials)).filter(measured)
            return next(iter(found.partition_by("solver", "rival", maintain_order=True)), found)
        case "fits":
            return fit_trials(trials).drop_nulls("exponent").filter(measured)
        case "race":
            return races(trials, fit_trials(trials))
    return summaries.runtimes(summaries.attempts(trials), choices.measure or "seconds")
