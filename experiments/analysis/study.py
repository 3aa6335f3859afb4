"""Everything that follows from the trials of a result folder."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Self

import polars as pl

from experiments.analysis.claims.verdicts import judge_claims
from experiments.analysis.performance.center_counts import center_counts
from experiments.analysis.performance.crossover import crossovers
from experiments.analysis.performance.fits import fit_trials
from experiments.analysis.performance.quality import qualities
from experiments.analysis.performance.race import races
from experiments.results import Results, tidy_trials


@dataclass(frozen=True, eq=False)
class Analysis:
    """A table that the trials say nothing about is empty, and keeps its columns."""

    fits: pl.DataFrame
    claims: pl.DataFrame
    crossover: pl.DataFrame
    centers: pl.DataFrame
    race: pl.DataFrame = field(default_factory=pl.DataFrame)
    quality: pl.DataFrame = field(default_factory=pl.DataFrame)


def analyse(trials: Results | pl.DataFrame) -> Analysis:
    """Return the fits, verdicts and comparisons of some trials. Equal trials give equal tables.

    Users' claims are stored beside the trials, so only `Results` get verdicts on them.
    """
    study = Study.of(trials)
    return Analysis(*(getattr(study, table.name) for table in fields(Analysis)))


@dataclass(frozen=True, eq=False)
class Study:
    """Tidy trials, with the tables of `Analysis`. Each is worked out when it is first used."""

    manifest: Mapping[str, Any]
    trials: pl.DataFrame

    @classmethod
    def of(cls, source: Results | pl.DataFrame) -> Self:
        return cls(source.manifest if isinstance(source, Results) else {}, tidy_trials(source))

    def with_trials(self, trials: pl.DataFrame) -> "Study":
        return Study(self.manifest, trials)

    def where(self, *conditions: pl.Expr, **values: object) -> "Study":
        """Return the study of the trials that match. If all do, its tables are kept."""
        kept = self.trials.filter(*conditions, **values)
        return self if len(kept) == len(self.trials) else self.with_trials(kept)

    @property
    def results(self) -> Results:
        return Results(dict(self.manifest), self.trials)

    @property
    def is_ours(self) -> bool:
        """Whether it is a run of the shipped experiments."""
        return bool(self.manifest.get("profile"))

    @cached_property
    def experiments(self) -> dict[str, "Study"]:
        names = self.trials["experiment"].unique().sort()
        return {name: self.where(experiment=name) for name in names}

    @cached_property
    def claims(self) -> pl.DataFrame:
        return judge_claims(self.results)

    @cached_property
    def crossover(self) -> pl.DataFrame:
        return crossovers(self.trials)

    @cached_property
    def centers(self) -> pl.DataFrame:
        return center_counts(self.trials)

    @cached_property
    def fits(self) -> pl.DataFrame:
        if len(self.experiments) > 1:
            return self._gathered(lambda part: part.fits)
        return fit_trials(self.trials)

    @cached_property
    def race(self) -> pl.DataFrame:
        if len(self.experiments) > 1:
            return self._gathered(lambda part: part.race)
        return races(self.trials, self.fits)

    @cached_property
    def quality(self) -> pl.DataFrame:
        return qualities(self.trials)

    def _gathered(self, table_of: Callable[["Study"], pl.DataFrame]) -> pl.DataFrame:
        """Each experiment keeps its part, since most figures and tables show just one."""
        return pl.concat(table_of(part) for part in self.experiments.values())
