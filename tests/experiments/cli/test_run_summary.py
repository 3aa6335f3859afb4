import re

from experiments.analysis import analyse
from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.cli.run_summary import print_summary
from experiments.results import Results
from tests.support.trials import count, frame, made_up

OWN = {"name": "mine-time", "solver": "mine", "measure": "operations", "bound": "M"}


def printed(capsys, *series, every_claim=False, claims=()):
    manifest = {"experiments": [{"name": "scaling", "claims": list(claims)}]}
    print_summary(Results(manifest | {"profile": every_claim and "quick"}, frame(*series)))
    return capsys.readouterr().out


def test_every_claim_is_shown_by_its_name_within_80_columns(capsys):
    named = {name for claim in CLAIMS for name in claim.measured.meta.root_names()}
    counts = dict.fromkeys(named - {"M", "n", "vertices"}, count(logs=2))
    counts["operations"] = count(power=2, constant=1000)
    series = [
        made_up(solver=solver, problem=problem, **counts)
        for solver, problem in sorted({(claim.solver, claim.problem) for claim in CLAIMS})
    ]
    text = printed(capsys, *series, every_claim=True)
    assert max(map(len, text.splitlines())) <= 80
    claims = analyse(frame(*series)).claims
    assert len(claims) > len(CLAIMS) / 2
    for name, verdict in claims.select("claim", "verdict").rows():
        assert re.search(rf"^{name} .* {verdict} ", text, re.MULTILINE), name
    assert claims.filter(claim="theorem")["reason"][0] in " ".join(text.split())


def test_a_users_claim_is_first_the_shipped_ones_are_not_mentioned_and_the_race_is_last(capsys):
    sweep = made_up(solver="sweep", operations=count())
    mine = made_up(solver="mine", operations=count(), seconds=lambda M, _: 3e-6 * M)
    text = printed(capsys, sweep, [row | {"timing": "process"} for row in mine], claims=[OWN])
    order = r"mine-time +M +consistent.*\nsweep +131 ms +1 "
    assert re.search(order + r".*\nmine \(whole process\) +393 ms +3 ", text, re.DOTALL)
    assert "sweep-time" not in text
    assert "shipped" not in text


def test_a_shipped_claim_that_fails_is_not_folded(capsys):
    text = printed(capsys, made_up(solver="sweep", operations=count(power=2)))
    assert re.search(r"^sweep-time .* violated ", text, re.MULTILINE)


def test_undecided_shipped_claims_are_not_put_to_a_user(capsys):
    text = printed(capsys, made_up([1024], solver="sweep", operations=count()))
    assert not re.search("claim|inconclusive", text, re.IGNORECASE)
