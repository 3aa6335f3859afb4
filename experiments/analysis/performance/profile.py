"""Dolan and Moré's performance profile: how often a solver is within a factor of the fastest."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from experiments.trials.columns import is_ok, status
from experiments.trials.series import CASE, groups

# A set of solvers within a larger set gets a profile only if it adds this share of the cases.
_WORTH_A_PROFILE = 0.1


class Profile(NamedTuple):
    solvers: frozenset[str]
    trials: pl.DataFrame
    """One for each solver and case. Its `ratio` to the fastest is null if it did not finish."""


def profiles(trials: pl.DataFrame) -> Iterator[Profile]:
    """Yield one for each problem, host and set of solvers that met, over all that they share.

    So a solver is not charged for an instance that it does not take or was not given. It is
    charged for one that was skipped because it had timed out on a smaller one.
    """
    tried = trials.filter((status != "skipped") | pl.col("gave_up"))
    tried = tried.unique([*CASE, "host", "solver"], keep="first", maintain_order=True)
    for _, own in groups(tried, ["problem", "host"]):
        for solvers in _sets_that_met(own):
            yield Profile(solvers, _with_ratios(own, solvers))


def _sets_that_met(trials: pl.DataFrame) -> list[frozenset[str]]:
    """Return the sets of solvers that are worth a profile, those that share most cases first."""
    on_each_case = trials.group_by(CASE).agg("solver")["solver"]
    meetings = Counter(frozenset(solvers) for solvers in on_each_case if len(solvers) > 1)

    def shared(solvers: frozenset[str]) -> int:
        return sum(count for present, count in meetings.items() if present >= solvers)

    def adds_enough(solvers: frozenset[str]) -> bool:
        most = max((shared(larger) for larger in meetings if larger > solvers), default=None)
        return most is None or shared(solvers) - most >= _WORTH_A_PROFILE * meetings.total()

    return sorted(filter(adds_enough, meetings), key=lambda one: (-shared(one), sorted(one)))


def _with_ratios(trials: pl.DataFrame, solvers: frozenset[str]) -> pl.DataFrame:
    own = trials.filter(pl.col("solver").is_in(list(solvers)))
    shared = own.filter(pl.len().over(CASE) == len(solvers))
    seconds = pl.when(is_ok).then("seconds")
    return shared.with_columns(ratio=seconds / seconds.min().over(CASE))
