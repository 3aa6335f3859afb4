import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments.bound_text import parse_bound
from experiments.trials.axes import SIZE_VARIABLES

M, n, T, k = 256, 16, 100, 3
VALUES = {"M": M, "n": n, "|T|": T, "k": k}

SPELLINGS = {
    M * 64: [
        *("M log^2 M", "M log² M", "M*log(M)^2", "M (log M)^2", "M·log2(M)**2", "Mlog^2M"),
        *("O(M log^2(M))", r"$O(M \cdot \log_{2}^{2} M)$", "M lg M log₂ M"),
    ],
    T + n * M: ["|T| + n M", "|T|+nM", "T + n*M", "O(|T|) + O(n M)"],
    n * (T + M): ["n (|T| + M)", "n(|T|+M)"],
    n**2 * 4 * 8: ["n^2 log n log M", "n² log(n) log(M)"],
    M * 16: ["M sqrt(M)", "M^1.5", "M^(3/2)", "M √M", "M sqrt M", "M^2 M^-0.5"],
    M * 3: ["M log log M", "M loglog M", "k M", "M min(k, n)", "M ceil(ln n)"],
    12: ["log nM", "log(n M)", "log n + log M", "log n^3"],
    n * M**2: ["nM^2"],
    M / 8: ["M / log M"],
    120: ["n (n - 1) / 2"],
    2**n: ["2^n"],
    3**8: ["M^log2(3)"],
    math.log10(M): ["log10 M", "log_10(M)"],
    1: ["1", "O(1)", "log(n / M)"],
}


@pytest.mark.parametrize(
    ("text", "value"), [(text, value) for value, texts in SPELLINGS.items() for text in texts]
)
def test_a_bound_has_the_value_that_a_reader_gives_it(text, value):
    assert parse_bound(text, SIZE_VARIABLES).at(VALUES) == pytest.approx(value)


def test_a_bound_knows_its_text_and_its_variables():
    bound = parse_bound(" O( n (T  + M) ) ", SIZE_VARIABLES)
    assert (bound.text, bound.variables) == ("n (T + M)", {"n", "|T|", "M"})
    assert parse_bound("O(n) (M)", SIZE_VARIABLES).text == "O(n) (M)"
    assert parse_bound("1", ["x"]).at({"x": [5, 6]}).tolist() == [1, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "at its end: expected a variable"),
        ("M log", "at its end: expected a variable"),
        ("M log N", "at character 7: unknown name 'N'. A bound here uses M, n, |T|, k"),
        ("M lgo M", "at character 3: unknown name 'lgo'"),
        ("|V| + M", "at character 1: unknown name '|V|'"),
        ("n (M + 1", "at its end: expected ')'"),
        ("M)", "at character 2: ')' is out of place"),
        ("M2", "at character 2: put ^ or * before the number 2"),
        ("M log 2 M", "write a power of a logarithm with ^"),
        ("M log* M", "at character 6: expected a variable"),
        ("n!", "at character 2: '!' has no meaning"),
        ("Θ(M)", "only upper bounds"),
        ("__import__('os')", "unknown name '__import__'"),
        ("(" * 999, "longer than"),
        ("(" * 150, "at its end"),
    ],
)
def test_an_error_names_the_place_and_the_cause(text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        parse_bound(text, SIZE_VARIABLES)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"Mn()^²_2 +-/,.|O", "log", "min", "sqrt"]), max_size=8))
def test_any_text_gives_a_value_or_a_clear_error(pieces):
    try:
        outcome = parse_bound("".join(pieces), SIZE_VARIABLES).at(VALUES).shape
    except ValueError as error:
        outcome = str(error)[:9]
    assert outcome in ((), "the bound")
