import pytest

from experiments.analysis import analyse, claim_points
from experiments.results import Results
from tests.support.trials import count, frame, made_up


def stated(*series, experiments=("scaling",), **claim):
    claim = {"name": "my-claim", "solver": "mine", "bound": "O(M log M)"} | claim
    entries = [{"name": name, "problem": "cover", "claims": [claim]} for name in experiments]
    return Results({"experiments": entries}, frame(*series))


def row(*series, **claim):
    return analyse(stated(*series, **claim)).claims.row(0, named=True)


def mine(**columns):
    return made_up(solver="mine", **columns)


@pytest.mark.parametrize(("logs", "verdict"), [(1, "consistent"), (2, "violated")])
@pytest.mark.parametrize("measure", ["operations", "instructions", "peak_bytes", "seconds", "sort"])
def test_a_users_claim_is_judged_on_its_measure_and_comes_first(measure, logs, verdict):
    column = "ops_sort" if measure == "sort" else measure
    found = row(made_up(operations=count()), mine(**{column: count(logs=logs)}), measure=measure)
    assert (found["claim"], found["kind"], found["bound"]) == ("my-claim", "user", "M log M")
    assert (found["verdict"], found["measure"]) == (verdict, measure)
    assert ("weaker evidence" in found["reason"]) == (measure == "seconds")


def test_each_experiment_is_evidence_for_its_own_claims_only():
    series = mine(operations=count()), mine(experiment="other", operations=count(power=2))
    results = stated(*series, experiments=("scaling", "other"))
    assert analyse(results).claims.select("claim", "verdict").rows() == [
        ("my-claim (scaling)", "consistent"),
        ("my-claim (other)", "violated"),
    ]
    assert set(claim_points(results, "my-claim (other)")["experiment"]) == {"other"}


@pytest.mark.parametrize(
    ("columns", "claim", "reason"),
    [
        ({"status": "skipped"}, {}, "mine solved no trial"),
        ({"status": "crashed"}, {}, "too few sizes finished"),
        ({"operations": None}, {}, "mine reported no 'operations'"),
        ({}, {"measure": "sort"}, "mine reported no 'sort'"),
        ({"varies": "range"}, {}, "varies no size"),
        ({}, {"bound": "k M"}, "uses k"),
        ({}, {"bound": "1 - M"}, "not a positive number"),
        ({"vertices": 2**30}, {}, "must outgrow"),
        ({"vertices": 2**16}, {}, "too few sizes count for this claim; a wider span"),
        ({"sizes": [1024]}, {}, "too few sizes"),
    ],
)
def test_a_claim_without_evidence_says_what_is_missing(columns, claim, reason):
    found = row(mine(**{"operations": count()} | columns), **claim)
    assert (found["claim"], found["verdict"]) == ("my-claim", "inconclusive")
    assert reason in found["reason"]
    assert found["reason"].endswith("would decide it")


def test_the_start_of_a_program_does_not_hide_its_growth():
    hidden = mine(seconds=lambda M, _: 1 + 1e-12 * M**2)
    assert "fixed costs" in row(hidden, measure="seconds")["reason"]
    shown = mine(seconds=lambda M, _: 1e-3 + 1e-9 * M**2)
    assert row(shown, measure="seconds")["verdict"] == "violated"


def test_a_glob_of_files_is_one_series_with_each_at_its_own_size():
    sizes = [913, 2400, 2417, 7001, 20500, 61000]
    files = mine(sizes=sizes, seeds=1, file=lambda M, _: f"{M}.jplace", operations=count(logs=2))
    found = row(files)
    assert (found["verdict"], found["series"], found["largest"]) == ("violated", 1, 61000)


def test_each_variant_of_a_solver_is_a_series_and_the_worst_is_named():
    variants = [
        mine(operations=count(logs=logs), solver_parameters="block", param_block=block, exact=False)
        for block, logs in ((1, 1), (2, 2), (4, 0))
    ]
    found = row(*variants)
    assert (found["verdict"], found["series"]) == ("violated", 3)
    assert (found["solver"], found["variant"]) == ("mine", "mine, block = 2")
    assert claim_points(stated(*variants), "my-claim")["variant"].n_unique() == 3
    assert row(variants[0])["variant"] is None
