import random

import numpy as np
import pytest

from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.bound_text import parse_bound
from tests.support.typesetting import compiled

VALUES = {
    name: np.random.default_rng(place).uniform(1.1, 9, 5)
    for place, name in enumerate(["M", "n", "|T|", "k", "S", "q", "block_size"])
}

WRITTEN = [
    ("1", "1", "1"),
    ("O(T + M*log(M)**2)", "|T| + M log² M", r"|T| + M \log^{2} M"),
    ("M^2 log^3 M", "M² log³ M", r"M^{2} \log^{3} M"),
    ("M log10 M", "M log₁₀ M", r"M \log_{10} M"),
    (r"$M \cdot \log_{2}^{2} M$", "M log₂² M", r"M \log_{2}^{2} M"),
    ("log_1.5(2 M)", "log_1.5(2M)", r"\log_{1.5}(2M)"),
    ("MloglogM + ln n lg n", "M log log M + ln n lg n", r"M \log \log M + \ln n \lg n"),
    ("(q log M + k) log n + S", "(q log M + k) log n + S", r"(q \log M + k) \log n + S"),
    ("log nM", "log(nM)", r"\log(nM)"),
    ("log n M", "log n · M", r"\log n \cdot M"),
    ("log n^3", "log(n³)", r"\log(n^{3})"),
    ("M sqrt M", "M √M", r"M\,\sqrt{M}"),
    ("sqrt(n log n)^3", "(√(n log n))³", r"(\sqrt{n \log n})^{3}"),
    ("sqrt(n) M", "√n · M", r"\sqrt{n}\,M"),
    ("ceil(n/2) floor(k)", "ceil(n / 2) floor(k)", r"\lceil n / 2 \rceil\,\lfloor k \rfloor"),
    ("M min{k, n}", "M min(k, n)", r"M \min(k, n)"),
    ("exp n", "exp(n)", r"\exp(n)"),
    ("M^1.5 n^-1", "M^1.5 n⁻¹", r"M^{1.5}\,n^{-1}"),
    ("M^(3/2)", "M^(3 / 2)", "M^{3 / 2}"),
    ("2^(2^n)", "2^(2^n)", "2^{2^{n}}"),
    ("(M^2)^10", "(M²)¹⁰", "(M^{2})^{10}"),
    ("M^log2(3)", "M^(log₂(3))", r"M^{\log_{2}(3)}"),
    ("[n - (k - 1)] * 2", "(n − (k − 1)) · 2", r"(n - (k - 1)) \cdot 2"),
    ("M/2n", "(M / 2) n", r"(M / 2)\,n"),
    ("M/(2n)", "M / (2n)", "M / (2n)"),
    ("1e6 + 2.5E-03 M", "10⁶ + 2.5 · 10⁻³ M", r"10^{6} + 2.5 \cdot 10^{-3}\,M"),
    ("n block_size", "n block_size", r"n\,\mathit{block\_size}"),
]
SHAPES = [
    *("{} + {}", "{} - {}", "{} * {}", "{} * {}", "{} / {}", "{}^{}", "{}^-{}", "min({}, {})"),
    *("log{}", "ln{}", "log10{}", "log_1.5{}", "log^{}{}", "sqrt{}", "ceil{}", "exp{}"),
]


def random_text(source, depth=3):
    if depth == 0 or source.random() < 0.2:
        return source.choice([*VALUES, "2", "10", "1.5", "3e-1"])
    operands = [f"({random_text(source, depth - 1)})" for _ in range(2)]
    return source.choice(SHAPES).format(*operands)


def bounds(random_ones):
    source = random.Random(0)
    texts = [text for text, _, _ in WRITTEN] + [claim.bound for claim in CLAIMS]
    texts += [random_text(source) for _ in range(random_ones)]
    return [parse_bound(text, VALUES) for text in texts]


@pytest.mark.parametrize(("text", "label", "tex"), WRITTEN)
def test_a_bound_is_written_as_in_a_paper(text, label, tex):
    bound = parse_bound(text, VALUES)
    assert (bound.label, bound.tex) == (label, tex)


def test_a_label_parses_back_to_the_same_values():
    for bound in bounds(1500):
        again = parse_bound(bound.label, VALUES)
        np.testing.assert_allclose(again.at(VALUES), bound.at(VALUES), 1e-9, err_msg=bound.text)


@pytest.mark.slow
def test_the_tex_compiles_with_no_package(tmp_path):
    body = "\n\n".join(f"${bound.tex}$" for bound in bounds(300))
    assert compiled(tmp_path, "{article}", "", r"\raggedright " + body) == []
