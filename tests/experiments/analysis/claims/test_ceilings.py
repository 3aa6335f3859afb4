"""A ceiling is an inequality about every instance, so no instance may exceed one."""

from contextlib import suppress
from random import Random

import pytest

from algorithms import cover, k_center, least_ranges
from algorithms.errors import InfeasibleError, UnsupportedError
from algorithms.sweep import decider
from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.running.bare_instance import Arrays
from experiments.running.measuring.meters import allocated
from generators import FAMILIES, default_range, generate
from tests.support.cases import case_instance
from tests.support.counted import counted
from tests.support.random_cases import HOSTILE, TIED, case_on
from tests.support.trials import frame, made_up

LARGER = ("sweep-hard", 4096), ("hull-heavy", 4096), ("star-certain", 8192)
WITH_CEILING = [claim for claim in CLAIMS if claim.ceiling]
each_claim = pytest.mark.parametrize("claim", WITH_CEILING, ids=lambda claim: claim.name)


def questions():
    """Tiny and hostile instances, whose constants matter most, and then every family."""
    random = Random(0)
    for numbers in [TIED, TIED, *HOSTILE.values()] * 12:
        count, reach = random.choice([1, 2, 3, 8, 40]), random.choice([1, 2, 40])
        edges = [(random.randrange(max(v - reach, 0), v), v) for v in range(1, count + 1)]
        points, most = random.choice([1, 2, 3, 9, 33]), random.choice([1, 2, 9])
        instance = case_instance(case_on(edges, random, points, most, numbers))
        yield instance, least_ranges(instance).max() * random.choice([1, 1, 1.5])
    for family, size in [*((family, 200) for family in FAMILIES), *LARGER]:
        instance = generate(family, size)
        yield instance, default_range(family, instance)


def solves(instance, covering_range, solver):
    """Rows for each problem and each place of centers that the solver takes."""
    rows = []
    for centers_at in ("anywhere", "vertices"):
        with suppress(UnsupportedError, InfeasibleError):
            # The first call loads the kernels, which is no part of a solve's memory.
            cover(instance, covering_range, solver, centers_at=centers_at)
            with allocated() as peak:
                bare = Arrays.of(instance).instance()
                solution = cover(bare, covering_range, solver, centers_at=centers_at)
            rows.append(counted(instance, solution, solver, peak_bytes=peak.bytes))
            if instance.point_count < 100:
                solution = k_center(instance, 2, solver, centers_at=centers_at)
                rows.append(counted(instance, solution, solver, problem="k_center"))
    return rows


@pytest.fixture(scope="module")
def trials():
    rows = []
    for instance, covering_range in questions():
        for solver in ("paper", "sweep", "naive", "path"):
            rows += solves(instance, covering_range, solver)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(decider, "SCAN_ALLOWANCE", -1)
            rows += solves(instance, covering_range, "sweep")
    return frame(rows)


def shares(claim, trials):
    measured = claim.measured if claim.ceiling.measured is None else claim.ceiling.measured
    own = trials.filter(solver=claim.solver, problem=claim.problem)
    return own.select(share=measured / claim.ceiling.limit)["share"].drop_nans().drop_nulls()


@each_claim
def test_no_instance_exceeds_the_ceiling(claim, trials):
    assert len(shares(claim, trials)) > 20
    assert 0 < shares(claim, trials).max() <= 1


@each_claim
def test_counts_that_grow_too_fast_earn_no_room(claim):
    """With every count as large as can be, the ceiling still grows no faster than the bound."""
    read = {name for name in claim.ceiling.limit.meta.root_names() if "_" in name}
    fixed = {"M": 2**8, "n": 2**6} if claim.along == ("vertices",) else {}
    trials = frame(made_up([2**16, 2**32], 1, **dict.fromkeys(read, 2**62), **fixed))
    limit = trials.select(claim.ceiling.limit).to_series()
    small, large = limit / claim.bound_on(trials)
    assert limit.to_list() == pytest.approx(trials.select(claim.ceiling.widest).to_series())
    assert large <= 1.05 * small


@each_claim
def test_nearness_reads_only_counts_that_have_a_claim_or_stand_in_the_bound(claim):
    claimed = [other.measured for other in CLAIMS if other.measure == "size"]
    allowed = [*claimed, *claim.variables.values()]
    read = set(claim.ceiling.widest.meta.root_names()) - {"M", "n", "vertices"}
    assert read <= {name for expression in allowed for name in expression.meta.root_names()}
