from pathlib import Path

import pytest

from tests.support.solving import run


@pytest.fixture(autouse=True)
def path_with_three_points(tmp_path, monkeypatch):
    """They lie at 0, 2 and 10. One center needs range 5, two need 1, and three need 0."""
    monkeypatch.chdir(tmp_path)
    Path("edges.csv").write_text("u,v,length\na,b,2\nb,c,8\n")


def verify(rows, options, status):
    Path("centers.csv").write_text("\n".join(["u,v,offset", *rows, ""]))
    return run(f"verify edges.csv --centers centers.csv {options}", status=status)


@pytest.mark.parametrize(
    ("rows", "options", "least"),
    [
        (["b,c,3"], "-k 1", "5.0"),
        (["b,c,3.0000000001"], "-k 1", "5.0"),
        (["b,c,0"], "-k 1 --centers-at vertices", "8.0"),
    ],
)
def test_the_best_k_centers_are_verified(rows, options, least):
    printed = verify(rows, options, status=0).stdout
    assert f"at range {least}, the least for k = 1." in printed
    assert "a smaller range would not do" in printed


@pytest.mark.parametrize(
    ("rows", "k", "achieved", "least", "message"),
    [
        (["b,c,0"], 1, "8.0, at point c", "5.0", "1.6 times the least"),
        (["b,c,3"], 2, "5.0, at point a", "1.0", "5 times the least"),
        (["b,c,3.0000005"], 1, f"{2 + 3.0000005}, at point a", "5.0", "1.0000001 times the least"),
        (["a,b,1", "b,c,8"], 3, "1.0, at point a", "0.0", "the least range is 0"),
    ],
)
def test_worse_centers_get_their_range_beside_the_least(rows, k, achieved, least, message):
    result = verify(rows, f"-k {k}", status=1)
    assert f"the range is {achieved}.\nThe least for k = {k} is {least}.\n" in result.stdout
    assert message in result.stderr


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        ("-k 1", 1, "2 centers, but k is 1"),
        ("-k 2 --centers-at vertices", 1, "not at a vertex"),
        ("-k 0", 2, "at least 1"),
        ("-k 2 --range 1", 2, "with --range R or with -k K"),
        ("", 2, "with --range R or with -k K"),
    ],
)
def test_what_has_no_range_is_refused(options, status, message):
    result = verify(["a,b,1", "b,c,8"], options, status)
    assert message in result.stderr
    assert not result.stdout


def test_a_solution_has_its_own_k():
    run("kcenter edges.csv -k 1 --out out")
    assert "takes no other" in run("verify edges.csv --solution out -k 2", status=2).stderr
