"""`treecover figure` and `treecover table`, and the same choices in Python."""

import re

import polars as pl
import pytest
from matplotlib.figure import Figure
from PIL import Image
from typer.testing import CliRunner

from experiments.cli import app
from experiments.reporting import plot_bounds, plot_runtime, write_figure, write_table
from experiments.reporting.drawing.series_styles import solver_styles
from experiments.results import Results
from tests.support.drawn import drawn_texts
from tests.support.reports import HOSTILE, series, stored
from tests.support.trials import frame
from tests.support.typesetting import compiled

TRIALS = frame(
    *(series(name, family=family) for name in ("paper", "sweep") for family in ("random", "path")),
    series("naive", power=2),
    series("path", family="path", experiment="special"),
    series("cpp", family="path", experiment="special", timing="process"),
)
RESULTS = Results({}, TRIALS)


@pytest.fixture
def treecover(tmp_path, monkeypatch):
    monkeypatch.chdir(stored(tmp_path, TRIALS))
    return lambda line: CliRunner().invoke(app, line, catch_exceptions=False)


def legend(figure):
    (found,) = figure.legends
    return dict(zip((text.get_text() for text in found.texts), found.legend_handles, strict=True))


def titles(figure):
    return [ax.get_title("left") for ax in figure.axes]


def test_a_renamed_solver_keeps_its_colour_and_marker():
    labels = {"paper": "Wang–Zhang", "random": "Random trees"}
    figure = plot_runtime(RESULTS, solvers=["paper", "naive"], families="random", labels=labels)
    line = legend(figure)["Wang–Zhang"]
    assert (line.get_color(), line.get_marker()) == solver_styles(["paper"])["paper"]
    assert not {"paper", "sweep"} & set(legend(figure))
    assert titles(figure) == ["Random trees"]


def test_results_give_the_experiment_that_suits_the_choices_and_a_frame_gives_all():
    assert titles(plot_runtime(RESULTS)) == ["random", "path"]
    assert len(plot_runtime(TRIALS).axes) == 3
    figure = plot_runtime(RESULTS, solvers=["path", "cpp"], labels={"path": "On a line"})
    assert {"On a line", "cpp (whole process)"} <= set(legend(figure))
    assert titles(figure) == ["path"]


def test_claims_come_in_the_order_asked_for():
    figure = plot_bounds(RESULTS, claims=["sweep-time", "theorem"], labels={"theorem": "Thm. 1"})
    first, second = titles(figure)
    assert re.match(r"sweep: Cover.*\(sweep-time\)\nO\(", first, re.DOTALL)
    assert second.startswith("Thm. 1\nO(")


@pytest.mark.parametrize("venue", [None, "ieee", "siam"])
def test_a_label_is_mathematics_only_if_asked(venue, monkeypatch, caplog):
    def shown(**choices):
        choices |= {"labels": {"paper": "é $x^2$"}, "families": "random", "venue": venue}
        texts = drawn_texts(plot_runtime(RESULTS, solvers="paper", **choices), monkeypatch)
        return next(text for text in texts if text.get_text().startswith("é"))

    assert not shown().get_parse_math()
    assert (shown(math=True).get_text(), shown(math=True).get_parse_math()) == ("é $x^2$", True)
    assert "does not have a glyph" not in caplog.text


def test_computer_modern_is_not_given_the_letters_that_it_would_swap():
    labels = {"paper": "a<b", "sweep": "my_sweep"}
    (found,) = plot_runtime(RESULTS, families="path", labels=labels, venue="lncs").legends
    shown = [(text.get_text(), text.get_fontfamily()[0]) for text in found.texts[:2]]
    assert shown == [("a<b", "STIXGeneral"), (r"my$\_$sweep", "cmr10")]


@pytest.mark.parametrize(
    ("options", "inches"),
    [("--width 84mm", 84 / 25.4), ("--venue ieee", 3.487), ("--venue acm --width full", 7.006)],
)
def test_the_command_writes_the_size_asked_for(treecover, options, inches):
    done = treecover(f"figure . runtime --family random --height 2.5in --out a.png {options}")
    assert (done.exit_code, done.stdout) == (0, "figure: a.png\n")
    with Image.open("a.png") as image:
        assert image.size == pytest.approx((300 * inches, 750), abs=1)


def test_a_name_from_the_report_serves_as_the_kind(treecover, tmp_path):
    assert treecover("figure . runtime-special --out a.svg").exit_code == 0
    write_figure(RESULTS, "runtime", "b.svg", experiment="special")
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    assert treecover("table . runtimes-special --out a.md").exit_code == 0
    assert "cpp (whole process)" in (tmp_path / "a.md").read_text()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("figure . runtme", "Did you mean 'runtime'"),
        ("figure . runtime --solver papr", "Choose from paper, sweep, naive, path, cpp"),
        ("figure . runtime --family star", "Choose from random, path"),
        ("figure . runtime --experiment x", "Choose from scaling, special"),
        ("figure . runtime --solver naive --solver cpp", "'cpp' has no trials .* in scaling"),
        ("figure . runtime --label swep=Ours", "Did you mean 'sweep'"),
        ("figure . runtime --label sweep", "--label takes NAME=TEXT"),
        ("figure . runtime --label sweep=$x --math", "never closes"),
        (r"figure . runtime --label 'sweep=$\foo$' --math", "label .* Unknown symbol"),
        ("figure . runtime --venue acme", "Choose from lipics, lncs, acm, ieee, siam"),
        ("figure . runtime --width 84", "such as 84mm"),
        ("figure . runtime --width 84mm --height 1in", "the least height is"),
        ("figure . runtime --measure instructions", "needs trials of cover, with instructions"),
        ("figure . memory --claim theorem", "not for memory"),
        ("figure . bounds --claim lemma", "only for theorem, space"),
        ("figure . k-center", "needs trials of k-center"),
        ("table . claim", "Did you mean 'claims'"),
        ("table . claims --claim lemma", "Choose from theorem, space"),
        ("table . crossover --solver cpp", "needs two solvers"),
    ],
)
def test_a_bad_choice_says_what_there_is_and_writes_nothing(treecover, tmp_path, line, cause):
    done = treecover(f"{line} --out out.{'pdf' if line.startswith('figure') else 'tex'}")
    assert done.exit_code == 2
    assert re.search(cause, done.stderr)
    assert not list(tmp_path.glob("out*"))


def test_what_cannot_be_honoured_is_refused(tmp_path, monkeypatch):
    with pytest.raises(ValueError, match="an ax has its own size"):
        plot_runtime(RESULTS, Figure().add_subplot(), venue="acm")
    with pytest.raises(ValueError, match=r"must end in \.tex, \.md or \.csv"):
        write_table(RESULTS, "claims", tmp_path / "a.txt")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(ValueError, match="PGF needs pdflatex"):
        write_figure(RESULTS, "memory", tmp_path / "a.pgf", families="random")


def test_each_format_of_a_table_has_the_choices_and_keeps_text_as_text(tmp_path):
    choices = {"solvers": ["paper"], "families": ["path"], "labels": {"paper": "=a|b $x$"}}
    for suffix in ("tex", "md", "csv"):
        write_table(RESULTS, "runtimes", tmp_path / f"a.{suffix}", **choices)
    assert r"=a\textbar{}b \$x\$" in (tmp_path / "a.tex").read_text()
    lines = (tmp_path / "a.md").read_text(encoding="utf-8").splitlines()
    assert (lines[0], lines[2]) == (r"| M | =a\|b \$x\$ |", "| 1,024 | 11 µs |")
    first = pl.read_csv(tmp_path / "a.csv").select("panel", "solver", "x", "y").row(0)
    assert first == ("path", "'=a|b $x$", 1024, 1.1e-5)
    write_table(RESULTS, "race", tmp_path / "a.tex", labels={"paper": "50% $x_1$"}, math=True)
    assert r"50\% $x_1$" in (tmp_path / "a.tex").read_text()


def test_a_narrow_table_says_which_columns_it_left_out(tmp_path):
    with pytest.warns(UserWarning, match="no room for Measured"):
        write_table(RESULTS, "claims", tmp_path / "a.tex", venue="acm")
    assert "Claim & Bound & Verdict & Evidence" in (tmp_path / "a.tex").read_text()


CLASSES = {
    "lipics": "{lipics-v2021}",
    "lncs": "{llncs}",
    "acm": "[sigconf]{acmart}",
    "ieee": "[conference]{IEEEtran}",
    "siam": "{siamart220329}",
}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:there is no room", "ignore:the table is too wide")
@pytest.mark.parametrize("venue", CLASSES)
def test_a_figure_and_tables_go_into_the_venues_class_untouched(venue, tmp_path):
    choices = {"venue": venue, "families": "random", "labels": {"paper": HOSTILE + " long" * 3}}
    write_figure(RESULTS, "runtime", tmp_path / "figure.pdf", **choices)
    floats = [r"\begin{figure}\centering\includegraphics{figure}\caption{A.}\end{figure}"]
    for kind in ("claims", "race", "runtimes", "fits", "crossover"):
        write_table(RESULTS, kind, tmp_path / f"{kind}.tex", **choices)
        floats.append(rf"\begin{{table}}\centering\caption{{B.}}\input{{{kind}}}\end{{table}}")
    columns = r"\twocolumn" * (venue == "acm")  # as its \maketitle does
    body = "\n".join([columns, r"\typeout{column \the\columnwidth}Text.", *floats])
    assert not compiled(tmp_path, CLASSES[venue], "booktabs,graphicx", body)
    pdf = (tmp_path / "figure.pdf").read_bytes()
    assert not re.search(rb"/Subtype\s*/Type3", pdf)
    column = re.search(r"^column ([\d.]+)pt", (tmp_path / "main.log").read_text("latin-1"), re.M)
    width = re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", pdf)
    assert float(width[1]) / 72 == pytest.approx(float(column[1]) / 72.27, abs=0.001)


@pytest.mark.slow
@pytest.mark.parametrize("venue", [None, "lncs"])
def test_pgf_compiles_with_any_name(venue, tmp_path):
    assert not compiled(
        tmp_path, "{article}", "pgf,underscore", "Skipped without what matplotlib needs."
    )
    labels = {"paper": r"a_b & #1 50% \$ \end", "sweep": r"$O(M \log M)$"}
    choices = {"venue": venue, "width": "84mm", "families": "random", "labels": labels}
    write_figure(RESULTS, "runtime", tmp_path / "figure.pgf", math=True, **choices)
    assert not compiled(tmp_path, "{article}", "pgf", r"\noindent\input{figure.pgf}")
    source = (tmp_path / "figure.pgf").read_text(encoding="utf-8")
    assert r"b \& \#1 50\% \ensuremath{\mathdollar} \textbackslash{}end" in source
    assert r"$O(M \log M)$" in source
    assert "2$^{12}$" in source


def test_a_figure_and_its_table_answer_to_each_others_name(tmp_path):
    write_table(RESULTS, "runtime", tmp_path / "a.md")
    write_table(RESULTS, "runtimes", tmp_path / "b.md")
    assert (tmp_path / "a.md").read_text() == (tmp_path / "b.md").read_text()
    write_figure(RESULTS, "claims", tmp_path / "a.svg", claims="theorem")
    assert "theorem" in (tmp_path / "a.svg").read_text()


def test_computer_modern_is_embedded_without_complaint(tmp_path, caplog):
    write_figure(RESULTS, "runtime", tmp_path / "a.pdf", venue="lipics", families="path")
    assert not caplog.records
