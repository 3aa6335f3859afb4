"""No true claim is `violated` on an experiment such as a user might write. `-s` shows the tally."""

from collections import Counter

import pytest

from experiments.analysis.claims.verdicts import judge_claims
from generators import FAMILIES
from tests.support.ordinary_experiments import plain_grid, rows_of, varied_grid, warm_up
from tests.support.trials import frame


@pytest.mark.parametrize("grid", [plain_grid, varied_grid])
def test_no_true_claim_is_violated(grid):
    warm_up()
    experiments = list(dict.fromkeys(grid()))
    assert len(experiments) >= 100
    assert {experiment.family for experiment in experiments} == set(FAMILIES)
    tally, accused = Counter(), []
    for experiment in experiments:
        true_claims = judge_claims(frame(rows_of(experiment))).filter(expected="holds")
        tally.update(true_claims["verdict"])
        violated = true_claims.filter(verdict="violated").select("claim", "reason")
        accused += [(str(experiment), *row) for row in violated.rows()]
    print(f"\n{grid.__name__}: {len(experiments)} experiments, verdicts {dict(tally)}")
    assert accused == []
    assert tally["consistent"] > tally["inconclusive"]
