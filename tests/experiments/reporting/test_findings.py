"""The report's first sentences say what the verdicts say, and no more."""

import pytest

from experiments.analysis.claims.verdict_words import ceiling_share
from experiments.analysis.study import Study
from experiments.reporting.findings import findings
from experiments.results import Results
from tests.support.reports import SIZES, failed, series
from tests.support.trials import count, frame


def opening(*rows, **manifest):
    return findings(Study.of(Results({"profile": "quick"} | manifest, frame(*rows))))


def said(*rows):
    return " ".join(text for text, _ in opening(*rows))


@pytest.mark.parametrize(
    ("paper", "words"),
    [
        (series("paper", operations=count(logs=2)), "time, is consistent"),
        (series("paper", operations=count(power=2)), "time, is violated"),
        (series("paper", sizes=SIZES[:1]), "time, is inconclusive"),
    ],
)
def test_the_theorem_is_told_as_it_was_judged(paper, words):
    text = said(paper)
    assert words in text
    assert "k-center, was not tested" in text


def test_a_run_without_paper_says_nothing_for_the_theorems():
    assert "does not test the paper's theorems" in said(series("mine"))


def test_a_control_that_is_not_caught_is_told():
    assert "(control-paper) was not caught" in said(series("paper"))


def test_bad_news_comes_first():
    mine = failed(failed(series("mine"), "wrong", SIZES[0], [0]), "timeout", SIZES[-1])
    first, second, third, *_ = opening(series("paper"), mine, planned_trials=40)
    assert "unfinished: it lacks 10 trials" in first.text
    assert second == ("1 trial gave a wrong answer, by mine.", "bad")
    assert third.text == "3 trials did not finish (timeout), by mine."


def test_the_fastest_is_named_with_its_lead():
    text = said(series("paper"), series("cpp", power=2, timing="process"))
    assert "M = 16,384" in text
    assert "paper was fastest: cpp (whole process) took 16 times as long" in text


def test_a_lead_within_the_noise_is_no_win():
    noisy = series("b", seconds=lambda _, seed: (0.5, 1, 2.2)[seed])
    assert "the noise leaves it open" in said(series("a", seconds=1.0), noisy)


def test_a_fast_solver_with_wrong_answers_is_not_plainly_the_fastest():
    cheat = failed(series("cheat", seconds=1e-9), "wrong", SIZES[0])
    assert "cheat was fastest" not in said(series("a"), series("b", power=2), cheat)


def test_a_share_of_a_ceiling_is_never_rounded_across_it():
    shares = [ceiling_share({"ceiling_share": share}) for share in (None, 0.626, 0.999, 1, 1.001)]
    assert shares == ["", "63%", "99%", "100%", "101%"]


def test_wins_say_when_the_usual_winner_was_not_there():
    def race(name, *solvers):
        return [
            row
            for place, solver in enumerate(solvers, 1)
            for row in series(solver, experiment=name, seconds=10.0**place)
        ]

    text = said(race("a", "sweep", "paper"), race("b", "sweep", "paper"), race("c", "paper", "x"))
    assert "sweep 2 of 2; paper 1 of 3, none of them against sweep." in text
    assert "That rests on 3 of 15 instances, and the experiment had 0 failed trials." in text


def test_an_inexact_solver_never_leads_unmarked():
    greedy = series("greedy", exact=False, approximation_ratio=1.25, seconds=1e-9)
    text = said(series("sweep"), greedy)
    assert "greedy (inexact) was fastest" in text
    assert "greedy 1.250 on average and 1.250 at worst" in text


def test_a_users_run_mentions_shipped_claims_only_if_one_is_violated():
    def of_user(rows):
        return [text for text, _ in opening(rows, profile=None)]

    assert of_user(series("sweep", sizes=SIZES[:1])) == []
    (text,) = of_user(series("sweep", operations=count(power=2)))
    assert "(sweep-time)" in text
