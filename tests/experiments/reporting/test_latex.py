from dataclasses import replace

import polars as pl
import pytest

from experiments.analysis import analyse
from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.reporting.choices import Names
from experiments.reporting.report import typeset_tables
from experiments.reporting.tables.latex import escape
from experiments.reporting.tables.runtimes import runtimes_tables
from tests.support.reports import HOSTILE, SIZES, everything, failed, series
from tests.support.trials import frame
from tests.support.typesetting import compiled


@pytest.mark.slow
def test_the_tables_of_a_report_fit_a_plain_article_unscaled(tmp_path):
    names = [HOSTILE, "_x", "[1]*", r"\input{x}%#~^", "Gödel ß λ Ж 木 🌳", "a_long_module:" * 5]
    built_in = ["paper", "sweep", "naive", "path", "kariv-hakimi", "milp"]
    rows = [series(solver, family=family) for solver in names + built_in for family in names[::2]]
    long = series("mine", sizes=range(100, 160), experiment="long")
    trials = frame(*rows, everything().to_dicts(), long)
    analysis = analyse(trials)
    # Every shipped claim, with the widest verdict and interval.
    widest = analysis.claims.row(0, named=True) | {"verdict": "inconclusive", "tightness": "tight"}
    widest |= dict.fromkeys(("excess", "excess_low", "excess_high"), -1.23)
    widest |= {"evidence": "ceiling", "ceiling_share": 0.55}
    fields = ("solver", "statement", "bound", "kind", "expected")
    claims = [
        widest | {name: getattr(claim, name) for name in fields} | {"claim": claim.name}
        for claim in CLAIMS
    ]
    spellings = ["M**1.5 · ln(n)", r"M \log^{2} M", "√M log₂ M", "2^(n/9)", "M^2^2", "M sqrt(M)"]
    claims += [claims[0] | {"kind": "user", "claim": HOSTILE, "bound": text} for text in spellings]
    _, sources = typeset_tables(trials, replace(analysis, claims=pl.DataFrame(claims)))
    for name, source in sources.items():
        (tmp_path / name).write_text(source, encoding="utf-8")
    floats = (rf"\centering\caption{{A caption.}}\input{{{name}}}" for name in sources)
    body = "\n".join(rf"\begin{{table}}[p]{one}\end{{table}}\clearpage" for one in floats)
    assert not compiled(tmp_path, "{article}", "booktabs", body)


@pytest.mark.parametrize(
    ("text", "typeset"),
    [
        (HOSTILE, r"a\_b \& \textless{}c\textgreater{} \$x\$"),
        ("\\x{1}", r"\textbackslash{}x\{1\}"),
        ("a--b\n\n50%", r"a-{}-b 50\%"),
        ("Moré λ", r"Mor\'{e} $\lambda$"),
        ("木", "{[U+6728]}"),
    ],
)
def test_text_is_escaped(text, typeset):
    assert escape(text) == typeset


def test_runtimes_keep_every_failure_and_gap():
    naive = failed(failed(series("naive"), "timeout", SIZES[3]), "skipped", SIZES[4])
    mine = failed(failed(series("mine"), "crashed", SIZES[1], seeds=[2]), "wrong", SIZES[2], [0])
    (table,) = runtimes_tables(frame(naive, mine), Names())
    assert table.header == ["M", "naive", "mine"]
    assert table.sections[0].rows == [
        ["1,024", "11 µs", "11 µs"],
        ["2,048", "22 µs", "21 µs*"],
        ["4,096", "44 µs", "wrong"],
        ["8,192", "> 60 s", "88 µs"],
        ["16,384", "–", "176 µs"],
    ]


def test_pages_lose_no_row():
    (table,) = runtimes_tables(frame(series("paper", sizes=range(100, 220))), Names())
    pages = list(table.pages(50))
    assert len(pages) == 3
    kept = [row for page in pages for section in page.sections for row in section.rows]
    assert kept == table.sections[0].rows
