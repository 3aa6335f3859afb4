import math

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from experiments.analysis import analyse, claim_points, fitted_values, law_name
from tests.support.trials import SIZES, count, frame, made_up

HONEST = made_up(operations=count(logs=2))


def claim(name, *series):
    return analyse(frame(*series)).claims.row(by_predicate=pl.col("claim") == name, named=True)


def test_only_claims_that_the_trials_speak_to_are_judged():
    claims = analyse(frame(made_up(solver="naive", operations=count(power=2, constant=2)))).claims
    assert claims.select("claim", "verdict", "tightness", "control").rows() == [
        ("naive-time", "consistent", "tight", False),
        ("control-naive", "violated", None, True),
    ]


def test_a_claim_is_as_bad_as_its_worst_family():
    easy = [made_up(family=f"easy {number}", operations=count()) for number in range(5)]
    assert claim("theorem", *easy)["tightness"] == "loose"
    row = claim("theorem", *easy, made_up(family="hard", operations=count(logs=3)))
    assert (row["verdict"], row["family"], row["series"]) == ("violated", "hard", 6)
    assert row["excess"] == pytest.approx(1, abs=0.02)


def test_the_settings_of_a_grid_are_not_pooled():
    easy = made_up(setting="n = 4", operations=count(constant=10**6))
    hard = made_up(setting="n = M/4", operations=count(logs=3))
    assert claim("theorem", easy, hard)["setting"] == "n = M/4"


def test_a_phase_is_judged_for_each_query():
    queries = {"size_a3_queries": count(power=2, constant=1)}
    fair = made_up(ops_a3_query=count(power=2, logs=1), **queries)
    assert claim("a3-query", fair)["verdict"] == "consistent"
    slow = made_up(ops_a3_query=count(power=2, logs=2), **queries)
    assert claim("a3-query", slow)["verdict"] == "violated"


def test_an_idle_structure_is_no_evidence():
    idle = made_up(family="idle", ops_a3_query=0, size_a3_queries=0)
    busy = made_up(ops_a3_query=count(logs=1), size_a3_queries=count())
    assert claim("a3-query", idle, busy)["series"] == 1
    assert "a3-query" not in analyse(frame(idle)).claims["claim"]


def test_the_control_on_naive_applies_only_where_n_grows_with_m():
    trials = frame(made_up(solver="naive", n=4, operations=count()))
    assert "control-naive" not in analyse(trials).claims["claim"]


@pytest.mark.parametrize(("logs", "verdict"), [(0, "consistent"), (1, "violated")])
def test_the_slip_in_lemma_17_is_measured_and_not_charged_to_theorem_2(logs, verdict):
    # The operations hold a linear set-up, which must not be charged to the pairs.
    iterations = count(0, logs, constant=10**4)
    fixed = made_up(
        problem="k_center", n=64, size_bisection_steps=iterations, ops_candidates=count()
    )
    claims = analyse(frame(fixed)).claims
    assert dict(claims.select("claim", "verdict").rows()) == {
        "pair-search": verdict,
        "pair-search-corrected": "consistent",
    }
    assert claims["expected"].to_list() == ["fails", "holds"]


def test_a_fixed_large_tree_does_not_look_like_growth():
    rows = made_up(SIZES[:5], vertices=SIZES[4], ops_reduction=lambda size, _: SIZES[4] + 9 * size)
    assert claim("reduction", rows)["verdict"] != "violated"


def test_the_tree_term_is_judged_with_m_fixed():
    def rows(logs):
        fixed = {"varies": "vertices", "size": 16, "M": 16, "n": 4}
        return made_up(**fixed, ops_reduction=count(logs=logs, constant=2))

    assert claim("reduction", rows(0))["verdict"] == "consistent"
    assert claim("reduction", rows(1))["verdict"] == "violated"


def test_one_size_gives_no_number():
    found = analyse(frame(made_up([4096], operations=count())))
    assert set(found.claims["verdict"]) == {"inconclusive"}
    assert found.claims["excess"].is_null().all()
    assert found.fits["exponent"].is_null().all()
    assert "too few sizes" in found.fits["note"][0]
    assert np.isnan(fitted_values(found.fits.row(0, named=True), [1, 2])).all()


def test_a_file_beside_the_families_does_not_spoil_their_verdict():
    file = made_up([5000], family="reads.jplace", operations=count())
    assert claim("theorem", HONEST, file)["verdict"] == "consistent"


def test_a_size_that_some_seeds_did_not_finish_is_left_out():
    status = lambda _, seed: "timeout" if seed else "ok"  # noqa: E731
    survivor = made_up([2**18], status=status, operations=1)
    row = claim("theorem", HONEST, survivor, made_up([2**19], status="skipped"))
    assert (row["verdict"], row["largest"], row["unfinished"]) == ("consistent", SIZES[-1], 2)


@pytest.mark.parametrize("status", ["timeout", "out_of_memory", "crashed", "wrong"])
def test_a_family_on_which_the_solver_fails_is_not_passed_over(status):
    row = claim("theorem", HONEST, made_up(family="hard", status=status))
    assert (row["verdict"], row["family"]) == ("inconclusive", "hard")


def test_one_wrong_answer_withholds_the_verdict():
    row = claim("theorem", HONEST, made_up([1024], seeds=1, seed=9, status="wrong"))
    wrong_answer = "the solver gave a wrong answer; a run without one would decide it"
    assert (row["verdict"], row["reason"]) == ("inconclusive", wrong_answer)


def test_a_plug_in_gets_fits_and_no_claims():
    found = analyse(frame(made_up(solver="mine:solve", seconds=count(logs=2))))
    assert found.claims.is_empty()
    (fit,) = found.fits.iter_rows(named=True)
    assert (fit["measure"], law_name(fit)) == ("seconds", "M log² M")
    assert fitted_values(fit, [2**20]) == pytest.approx([10 * 2**20 * 400])


def test_a_law_that_is_no_model_is_drawn_as_its_power():
    fit = analyse(frame(made_up(seconds=count(power=1.5)))).fits.row(0, named=True)
    assert law_name(fit) == "M^1.50"
    assert fitted_values(fit, [10**6]) == pytest.approx([1e10], rel=1e-4)


def test_seconds_are_fitted_for_each_host_and_counts_across_hosts():
    fast = made_up(SIZES[:4], operations=count())
    slow = made_up(SIZES[4:], host="b", seconds=lambda size, _: size * 1e-4, operations=count())
    fits = analyse(frame(fast, slow)).fits
    assert fits.select("measure", "host", "sizes", "exponent").rows() == [
        ("seconds", "a", 4, 1),
        ("seconds", "b", 4, 1),
        ("operations", None, 8, 1),
    ]


@pytest.mark.parametrize("rows", [[], made_up(status="skipped", seconds=None, n=None)])
def test_with_nothing_measured_the_tables_are_empty_and_keep_their_columns(rows):
    usual = vars(analyse(frame(HONEST)))
    for name, table in vars(analyse(frame(rows))).items():
        assert table.is_empty()
        assert table.schema == usual[name].schema


def test_the_order_of_trials_changes_nothing():
    random = np.random.default_rng(0)
    noisy = lambda size, _: round(size * random.uniform(100, 120))  # noqa: E731
    trials = frame(
        *(
            made_up(solver=solver, family=family, seconds=noisy, operations=noisy)
            for solver in ("paper", "naive")
            for family in "ab"
        )
    )
    shuffled = vars(analyse(trials.sample(fraction=1, shuffle=True, seed=0)))
    for name, table in vars(analyse(trials)).items():
        assert_frame_equal(table, shuffled[name], check_exact=True)


def test_claim_points_are_the_measurements_over_the_bound():
    points = claim_points(frame(made_up([1024], seeds=1, operations=5000)), "theorem")
    bound = 1024 + 1024 * 100
    place = ("scaling", "random", "", "M", 1024, 0)
    assert points.drop("variant", "host").rows() == [(*place, 5000, bound, 5000 / bound)]
    with pytest.raises(ValueError, match="unknown claim 'theory'"):
        claim_points(frame(HONEST), "theory")


def race(share, paper_cost, noise=0.0, **columns):
    """`naive` takes nM and `paper` takes `paper_cost` M, so they cross at n = `paper_cost`."""
    random = np.random.default_rng(0)
    columns |= {"setting": str(share), "n": lambda size, _: round(size * share)}

    def paper(size, _):
        return paper_cost * size * math.exp(random.normal(0, noise))

    naive = made_up(solver="naive", seconds=count(power=2, constant=share), **columns)
    return made_up(seconds=paper, **columns) + naive


def test_the_crossover_is_interpolated_for_each_share():
    found = analyse(frame(race(1 / 4, 750), race(1 / 64, 750), race(1 / 512, 750), race(1, 750)))
    assert found.crossover.select("n_over_M", "outcome", "M", "n").rows() == [
        (1 / 512, "naive throughout", None, None),
        (1 / 64, "crosses", 48000, 750),
        (1 / 4, "crosses", 3000, 750),
        (1, "paper throughout", None, None),
    ]


def test_the_crossover_has_an_interval():
    row = analyse(frame(race(1 / 4, 750, noise=0.1))).crossover.row(0, named=True)
    assert 2400 < row["M_low"] < 3000 < row["M_high"] < 3750


def test_solvers_on_unlike_hosts_do_not_race():
    trials = frame(race(1 / 4, 750)).with_columns(host="solver")
    assert analyse(trials).crossover.is_empty()


def test_center_counts_have_one_row_for_each_instance_and_range():
    series = [
        made_up([1024], 1, varies="range", solver=solver, covering_range=reach, centers=centers)
        for solver in ("paper", "sweep")
        for reach, centers in ((8.0, 1), (2.0, 40))
    ]
    centers = analyse(frame(HONEST, *series)).centers
    assert centers.select("covering_range", "centers").rows() == [(2, 40), (8, 1)]


def test_a_users_solver_gets_a_crossover_with_each_other_one():
    mine = made_up(solver="mine", setting="0.25", seconds=count(power=2, constant=1 / 8))
    found = analyse(frame(race(1 / 4, 750), mine, made_up(solver="sweep", setting="0.25")))
    assert found.crossover.select("solver", "rival", "outcome", "M").rows() == [
        ("paper", "naive", "crosses", 3000),
        ("mine", "naive", "mine throughout", None),
        ("paper", "mine", "crosses", 6000),
        ("mine", "sweep", "sweep throughout", None),
    ]


def test_instructions_are_fitted():
    fits = analyse(frame(made_up(instructions=count(power=2)))).fits
    assert fits.filter(measure="instructions")["exponent"].to_list() == [2]


def test_a_frame_from_before_the_newer_columns_is_analysed():
    older = frame(HONEST).drop("instructions", "timing", "file")
    assert_frame_equal(analyse(older).claims, analyse(frame(HONEST)).claims)
