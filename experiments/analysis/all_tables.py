"""Every table that follows from the trials of a result folder."""

from dataclasses import dataclass, field

import polars as pl

from experiments.analysis.claims.verdicts import judge_claims
from experiments.analysis.performance.center_counts import center_counts
from experiments.analysis.performance.crossover import crossovers
from experiments.analysis.performance.fits import fit_trials
from experiments.analysis.performance.race import races
from experiments.analysis.series import trials_of
from experiments.results import Results


@dataclass(frozen=True, eq=False)
class Analysis:
    """A table that the trials say nothing about is empty, and keeps its columns."""

    fits: pl.DataFrame
    claims: pl.DataFrame
    crossover: pl.DataFrame
    centers: pl.DataFrame
    race: pl.DataFrame = field(default_factory=pl.DataFrame)


def analyse(trials: Results | pl.DataFrame) -> Analysis:
    """Everything that follows from the trials of a result folder. Equal trials, equal tables.

    Users' claims are stored beside the trials, so only `Results` get verdicts on them.
    """
    frame = trials_of(trials)
    fits, claims = fit_trials(frame), judge_claims(trials)
    return Analysis(fits, claims, crossovers(frame), center_counts(frame), races(frame, fits))
