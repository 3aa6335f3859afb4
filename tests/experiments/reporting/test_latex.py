import polars as pl
import pytest

from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.analysis.study import Study
from experiments.reporting import write_table
from experiments.reporting.choices import Choices
from experiments.reporting.contents import report_tables
from experiments.reporting.rendering import table_of_study
from experiments.reporting.typesetting.latex import escape
from experiments.results import Results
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
    spellings = ["M**1.5 · ln(n)", r"M \log^{2} M", "√M log₂ M", "2^(n/9)", "M^(2^2)", "M sqrt(M)"]
    own = [
        {"name": f"{HOSTILE} {number}", "solver": "mine", "bound": bound}
        for number, bound in enumerate(spellings)
    ]
    study = Study.of(Results({"experiments": [{"name": "long", "claims": own}]}, trials))
    # Every shipped claim, with the widest verdict and interval.
    widest = study.claims.row(-1, named=True) | {"verdict": "inconclusive", "tightness": "tight"}
    widest |= dict.fromkeys(("excess", "excess_low", "excess_high"), -1.23)
    widest |= {"evidence": "ceiling", "ceiling_share": 0.55}
    fields = ("solver", "statement", "bound", "kind", "expected")
    shipped = [
        widest | {name: getattr(claim, name) for name in fields} | {"claim": claim.name}
        for claim in CLAIMS
    ]
    rows = [*study.claims.filter(kind="user").to_dicts(), *shipped]
    vars(study)["claims"] = pl.DataFrame(rows, schema=study.claims.schema)
    sources = {name: page for table in report_tables(study) for name, page in table.pages.items()}
    for name, source in sources.items():
        (tmp_path / f"{name}.tex").write_text(source, encoding="utf-8")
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


def runtimes(*rows):
    return table_of_study("runtimes", Study.of(frame(*rows)), Choices()).text


def test_a_bound_is_typeset_as_it_is_read(tmp_path):
    claim = {"name": "mine-time", "solver": "mine", "bound": "M log10 M"}
    manifest = {"experiments": [{"name": "scaling", "claims": [claim]}]}
    results = Results(manifest, frame(series("mine")))
    write_table(results, "claims", tmp_path / "a.tex", width="20cm")
    assert r"$M \log_{10} M$" in (tmp_path / "a.tex").read_text()


def test_runtimes_keep_every_failure_and_gap():
    naive = failed(failed(series("naive"), "timeout", SIZES[3]), "skipped", SIZES[4])
    mine = failed(failed(series("mine"), "crashed", SIZES[1], seeds=[2]), "wrong", SIZES[2], [0])
    table = runtimes(naive, mine)
    assert table.header == ["M", "naive", "mine"]
    assert table.sections[0].rows == [
        ["1,024", "11 µs", "11 µs"],
        ["2,048", "22 µs", "crashed"],
        ["4,096", "44 µs", "wrong"],
        ["8,192", "> 60 s", "88 µs"],
        ["16,384", "–", "176 µs"],
    ]


def test_pages_lose_no_row():
    table = runtimes(series("paper", sizes=range(100, 220)))
    pages = list(table.pages(50))
    assert len(pages) == 3
    kept = [row for page in pages for section in page.sections for row in section.rows]
    assert kept == table.sections[0].rows
