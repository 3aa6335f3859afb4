import math

import polars as pl
import pytest

from experiments.analysis.claims.ceilings.formulas import Formulas
from experiments.analysis.claims.claim import Ceiling, Claim
from experiments.analysis.claims.verdicts import judge_claims
from tests.support.trials import frame, made_up


def counts(ratio, **columns):
    """Operations that are `ratio` of log₂ M, times 1000 M."""
    return made_up(operations=lambda M, _: round(1000 * M * ratio(math.log2(M))), **columns)


def judged(ceiling, *series, limit=None):
    limit = 1000 * ceiling * pl.col("M") if limit is None else limit
    claim = Claim("c", "", "", pl.col("operations"), "M", ceiling=Ceiling("so many M", limit))
    return judge_claims(frame(*series), [claim]).row(0, named=True)


def climbing(L):
    return 1 - 7 / L


@pytest.mark.parametrize(
    ("ratio", "ceiling", "verdict", "evidence"),
    [
        pytest.param(lambda L: 1, 1, "consistent", "trend", id="level, on the ceiling"),
        pytest.param(lambda L: 1, 0.999, "violated", "ceiling", id="level, but above"),
        pytest.param(climbing, 1, "consistent", "ceiling", id="climbs under a near one"),
        pytest.param(climbing, 2, "inconclusive", "trend", id="climbs under a slack one"),
        pytest.param(lambda L: L, 20, "inconclusive", "ceiling", id="grows under a near one"),
        pytest.param(lambda L: L, 100, "inconclusive", "ceiling", id="grows under a slack one"),
        pytest.param(lambda L: L**0.4, 3.5, "inconclusive", "trend", id="heads for it"),
        pytest.param(lambda L: 9 + (L == 17), 10, "consistent", "ceiling", id="a last step"),
    ],
)
def test_what_a_ceiling_adds_to_a_trend(ratio, ceiling, verdict, evidence):
    row = judged(ceiling, counts(ratio))
    assert (row["verdict"], row["evidence"], row["ceiling"]) == (verdict, evidence, "so many M")
    assert row["ceiling_share"] == pytest.approx(ratio(17) / ceiling, rel=1e-4)


def test_one_trial_above_refutes_and_is_named_even_outside_any_series():
    lone = counts(lambda L: 3, sizes=[64], seeds=1, seed=5, family="odd", varies="range")
    row = judged(2, counts(lambda L: 1), lone)
    assert (row["verdict"], row["family"], row["ceiling_share"]) == ("violated", "odd", 1.5)
    assert row["reason"] == "odd, M = 64, n = 16, seed 5 is at 150.0% of the ceiling"


def test_one_family_that_comes_near_the_ceiling_vouches_for_it():
    easy = counts(lambda L: climbing(L) / 10, family="easy")
    row = judged(1, easy, counts(lambda L: 0.5))
    assert (row["verdict"], row["evidence"], row["family"]) == ("consistent", "ceiling", "easy")
    assert judged(1, easy, counts(lambda L: 5 / L**1.1))["verdict"] == "inconclusive"


@pytest.mark.parametrize("status", ["wrong", "timeout"])
def test_a_ceiling_does_not_excuse_failed_trials(status):
    row = judged(1, counts(climbing), made_up(family="hard", status=status))
    assert (row["verdict"], row["family"]) == ("inconclusive", "hard")


def test_a_ceiling_at_one_size_says_nothing_of_growth():
    assert judged(1, counts(climbing, sizes=[4096]))["verdict"] == "inconclusive"


def test_trials_stored_before_a_ceilings_counter_are_judged_on_their_trend():
    row = judged(None, counts(climbing), limit=pl.col("size_newer"))
    assert (row["verdict"], row["evidence"], row["ceiling_share"]) == (
        "inconclusive",
        "trend",
        None,
    )


def test_a_ceiling_that_follows_the_trials_own_count_is_near_only_at_that_counts_cap():
    def verdict(cap, **options):
        formulas = Formulas()
        formulas.define("steps", pl.col("operations"), cap, **options)
        claim = Claim("c", "", "", pl.col("operations"), "M", ceiling=formulas.ceiling("2 steps"))
        row = judge_claims(frame(counts(climbing)), [claim]).row(0, named=True)
        assert row["ceiling_share"] == 0.5
        return row["verdict"], round(row["nearness"], 2)

    assert verdict("700 M") == ("consistent", 0.42)
    assert verdict("7000 M") == ("inconclusive", 0.04)
    assert verdict("7000 M", has_claim=True) == ("consistent", 0.5)


def test_growth_that_steps_could_explain_is_not_confirmed_by_a_near_ceiling():
    row = judged(30, counts(lambda L: L + 1, sizes=[1000, 3000, 9000]))
    assert (row["verdict"], row["evidence"]) == ("inconclusive", "trend")
