"""The catalogue of claims agrees with itself, the solvers, the docs and the shipped suites."""

import math
import re
from itertools import product
from pathlib import Path

import pytest

from algorithms import cover, k_center
from algorithms.solvers import SOLVERS
from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.analysis.claims.verdicts import judge_claims
from experiments.suites.profiles import PROFILES, read_suite
from experiments.trials.columns import COLUMNS
from generators import FAMILIES, default_range, generate
from tests.support.counted import counted
from tests.support.trials import count, frame, made_up

PAGE = (Path(__file__).parents[4] / "docs" / "shipped-claims.md").read_text(encoding="utf-8")
each_claim = pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.name)


def largest_size(profile, solver):
    return max(
        min(max(experiment.sizes), entry.max_size or math.inf)
        for experiment in read_suite(profile)
        for entry in experiment.solvers
        if entry.name == solver
    )


@each_claim
def test_the_solver_records_all_that_the_claim_reads(claim):
    """Otherwise a renamed phase would drop out of its claim unseen."""
    family, size = ("sweep-hard", 1024) if claim.solver == "sweep" else ("path-certain", 64)
    instance = generate(family, size)
    if claim.problem == "cover":
        work = cover(instance, default_range(family, instance), claim.solver).work
    else:
        work = k_center(instance, size // 3, claim.solver).work
    recorded = {f"ops_{name}" for name in work.operations} | {f"size_{name}" for name in work.sizes}
    expressions = [claim.measured, claim.where, claim.loaded, *claim.variables.values()]
    if ceiling := claim.ceiling:
        expressions += [ceiling.limit, *([] if ceiling.measured is None else [ceiling.measured])]
    read = {name for expression in expressions for name in expression.meta.root_names()}
    assert read <= {*recorded, *COLUMNS}


@pytest.mark.parametrize("solver", sorted(set(SOLVERS) - {"milp"}))
def test_each_solver_is_judged_on_the_bound_that_it_states(solver):
    stated = SOLVERS[solver].bounds["cover"].replace("M log s", "M")
    own = [claim for claim in CLAIMS if claim.solver == solver and claim.kind != "control"]
    assert any(stated.startswith(f"O({claim.bound})") for claim in own)


def test_no_two_claims_on_a_solver_have_one_title():
    assert len({(claim.solver, claim.statement) for claim in CLAIMS}) == len(CLAIMS)


def test_no_trend_alone_can_refute_a_claim_that_should_hold():
    """`kariv-hakimi` is linear only on random instances, so no inequality can say so."""
    bare = [claim.name for claim in CLAIMS if claim.expected == "holds" and not claim.ceiling]
    assert bare == ["kariv-hakimi-time"]


def test_the_docs_list_every_claim_and_experiment():
    listed = re.findall(r"`([\w-]+)`", PAGE)
    names = [claim.name for claim in CLAIMS]
    assert len(set(names)) == len(names)
    assert set(listed) >= {*names, *(one.name for one in read_suite("full"))}
    for claim in CLAIMS:
        cells = claim.statement, claim.bound
        row = ".*".join(map(re.escape, (f"| `{claim.name}` | ", *cells)))
        assert re.search(row, PAGE.replace("\\|", "|")), claim.name


@pytest.mark.parametrize("profile", PROFILES)
def test_each_profile_varies_all_that_each_claim_is_judged_along(profile):
    run = {
        (entry.name, experiment.problem, experiment.varies)
        for experiment in read_suite(profile)
        for entry in experiment.solvers
    }
    for claim in CLAIMS:
        assert {(claim.solver, claim.problem, varied) for varied in claim.along} <= run, claim.name
    assert {varies for *_, varies in run} == {"M", "n", "vertices", "k", "range", "radius"}
    assert {solver for solver, *_ in run} == set(SOLVERS)


@pytest.mark.parametrize(
    ("profile", "solver"), [("quick", "sweep"), ("full", "sweep"), ("full", "paper")]
)
def test_no_family_is_left_out(profile, solver):
    scaled = [experiment for experiment in read_suite(profile) if experiment.varies == "M"]
    own = [one for one in scaled if solver in (entry.name for entry in one.solvers)]
    assert {family for experiment in own for family in experiment.families} == set(FAMILIES)


def test_the_full_profile_reaches_its_sizes():
    assert (largest_size("full", "paper"), largest_size("full", "sweep")) == (2**20, 2**22)


def test_an_unknown_profile_is_refused():
    with pytest.raises(ValueError, match="quick, full"):
        read_suite("fast")


def test_trials_from_before_the_maxima_are_judged_on_means_and_break_no_ceiling():
    newer = ("size_costliest", "size_a1_entry_levels", "size_a1_hidden", "size_a1_repairs")
    rows = []
    for power, seed in product(range(7, 12), range(2)):
        instance = generate("hull-heavy", 2**power, seed)
        row = counted(instance, cover(instance, 1.0, "paper"), "paper", seed=seed)
        rows.append({name: value for name, value in row.items() if not name.startswith(newer)})
    claims = judge_claims(frame(rows)).filter(expected="holds")
    assert {"status", "a1-build", "a1-removal", "a2-query", "a3-query"} <= set(claims["claim"])
    assert "status-query" not in claims["claim"]
    assert "violated" not in claims["verdict"]


@pytest.mark.parametrize(
    ("switch", "logs", "passes"), [(2**14, 1, True), (2**14, 2, False), (2**17, 1, False)]
)
def test_sweep_is_judged_beyond_the_step_at_which_its_scan_gives_up(switch, logs, passes):
    def hulls(size, seed):
        return count(logs=logs, constant=2)(size, seed) if size >= switch else None

    def operations(size, seed):
        return count(logs=1, constant=2)(size, seed) + (hulls(size, seed) or 0)

    trials = frame(made_up(solver="sweep", ops_hulls=hulls, operations=operations))
    verdict = judge_claims(trials).filter(claim="sweep-time")["verdict"].item()
    assert (verdict == "consistent") == passes


@pytest.mark.parametrize(("deleted", "series"), [(0.5, 2), (0.03, 1)])
def test_a_series_that_leaves_a1_idle_says_nothing_of_its_removals(deleted, series):
    counts = {"size_a1_entries": count(), "ops_a1_removal": count()}
    busy = made_up(family="busy", size_a1_removed=count(), **counts)
    other = made_up(size_a1_removed=count(constant=10 * deleted), **counts)
    assert judge_claims(frame(busy, other)).filter(claim="a1-removal")["series"].item() == series
