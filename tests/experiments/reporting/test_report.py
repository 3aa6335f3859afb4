import html
import re

import polars as pl
import pytest
from typer.testing import CliRunner

from experiments import reporting
from experiments.cli import app
from experiments.reporting import plot_runtime, report, write_report
from experiments.reporting.catalogue import FIGURES
from experiments.reporting.page import Picture
from experiments.reporting.style import render
from tests.support.reports import HOSTILE, everything, failed, series, stored
from tests.support.trials import frame


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.*")}


def figures_in(folder):
    return {file.stem for file in (folder / "figures").glob("*.pdf")}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    manifest = {
        "code": {"version": "1.2", "commit": None},
        "hardware": {"a": {"cpu": "Example CPU", "memory_bytes": 2**33}},
        "experiments": [{"name": "scaling", "solvers": [{"name": HOSTILE, "max_size": 64}]}],
    }
    folder = stored(tmp_path_factory.mktemp("report"), everything(), **manifest)
    write_report(folder)
    return folder


@pytest.mark.parametrize("kind", FIGURES)
def test_each_figure_is_redrawn_to_the_byte_from_its_csv(folder, kind):
    file = folder / "figures" / kind
    assert file.with_suffix(".png").read_bytes().startswith(b"\x89PNG")
    redrawn = getattr(reporting, f"plot_{kind.replace('-', '_')}")(
        pl.read_csv(file.with_suffix(".csv"))
    )
    assert render(redrawn, "pdf") == file.with_suffix(".pdf").read_bytes()


def test_the_page_has_its_parts_in_order_and_needs_no_other_file(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    parts = ["verdicts", "race", "figures", "tables", "failures", "provenance"]
    assert re.findall(r'<h2 id="(\w+)"', page) == parts
    sources = re.findall(r'src="(.{22})', page)
    assert sources == ["data:image/png;base64,"] * len(figures_in(folder))
    assert not re.search(r"<script|https?:|url\(|@import", page)
    assert all((folder / link).is_file() for link in re.findall(r'<a href="([^#"]+)"', page))
    for fact in ("60 ok", "3 timeout", "it went wrong", "Example CPU", "memory 8 GiB"):
        assert fact in page
    assert '<span class="tag good">violated</span>' in page
    assert "Left out" not in page


def test_the_tables_are_written(folder):
    names = {file.stem for file in (folder / "tables").iterdir()}
    assert names >= {"claims", "race", "fits", "runtimes", "crossover"}
    assert "theorem" in pl.read_csv(folder / "claims.csv")["claim"]
    assert "exponent" in pl.read_csv(folder / "fits.csv").columns


def test_names_stay_text_and_a_second_report_has_the_same_bytes(tmp_path):
    rows = series(HOSTILE, family="=1+1", experiment="<i>é", peak_bytes=None)
    stored(tmp_path, frame(failed(rows, "wrong", 2048, reason="<b>bad</b>")))
    page = write_report(tmp_path).read_text(encoding="utf-8")
    assert html.escape(HOSTILE) in page
    assert not re.search("<[cib]>", page)
    assert "3 trials gave a wrong answer" in page
    assert (
        r"a\_b \& \textless{}c\textgreater{} \$x\$"
        in (tmp_path / "tables/runtimes.tex").read_text()
    )
    table = pl.read_csv(tmp_path / "figures/runtime.csv")
    assert table["panel"][0] == "'=1+1"
    assert plot_runtime(table).axes[0].get_title("left") == "=1+1"
    first = contents(tmp_path)
    write_report(tmp_path)
    assert contents(tmp_path) == first


UNSEEN = {"n": None, "vertices": None, "covering_range": None, "host": None}


@pytest.mark.parametrize(
    ("rows", "drawn"),
    [
        ([], set()),
        (failed(series("path", sizes=[64], **UNSEEN), "skipped", 64), set()),
        (failed(series("paper", sizes=[64], **UNSEEN), "crashed", 64), {"runtime"}),
        (series("sweep", sizes=[1], seeds=1), {"runtime", "memory"}),
        (series("mine", problem="k_center", varies="k", k=lambda size, _: size), {"k-center-k"}),
        (
            series("mine", varies="range", sizes=[64], covering_range=0.0),
            {"runtime-range", "centers"},
        ),
    ],
    ids=["empty", "skipped", "crashed", "one trial", "k-center", "range zero"],
)
def test_any_folder_gets_a_report_that_says_what_is_left_out(tmp_path, rows, drawn):
    page = write_report(stored(tmp_path, frame(rows))).read_text(encoding="utf-8")
    assert figures_in(tmp_path) == drawn
    assert "Performance profile: needs two or more solvers" in page


def test_the_page_says_that_a_run_is_unfinished(tmp_path):
    with pytest.warns(UserWarning, match="unfinished"):
        page = write_report(stored(tmp_path, frame(), planned_trials=12))
    assert "unfinished: it lacks 12 trials" in page.read_text(encoding="utf-8")


def test_the_users_own_files_stay_whatever_they_are_called(tmp_path):
    own = ["figures/runtime-2.pdf", "figures/profile.csv", "tables/fits-12.tex", "notes.txt"]
    for name in own:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("mine")
    for _ in range(2):
        write_report(stored(tmp_path, frame()))
        assert [(tmp_path / name).read_text() for name in own] == ["mine"] * len(own)


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr(report, "_picture", lambda figure: Picture(figure, b"", b"", (1, 1)))


@pytest.mark.usefixtures("undrawn")
def test_further_files_are_named_for_their_experiment_and_go_with_it(tmp_path):
    names = ["scaling", "big trees", "big/trees", "n"]
    rows = [series("mine", experiment=name, peak_bytes=None) for name in names]
    write_report(stored(tmp_path, frame(*rows)))
    assert figures_in(tmp_path) == {
        *("runtime", "runtime-big-trees", "runtime-big-trees-2", "runtime-n-2")
    }
    assert (tmp_path / "tables/fits-big-trees.tex").is_file()
    write_report(stored(tmp_path, frame(rows[0])))
    assert figures_in(tmp_path) == {"runtime"}
    assert not list(tmp_path.glob("*/*big*"))


@pytest.mark.usefixtures("undrawn")
def test_a_users_claim_comes_first_everywhere(tmp_path):
    claim = {"name": "mine-time", "solver": "mine", "measure": "seconds", "bound": "M"}
    trials = frame(series("paper"), series("mine", power=2, timing="process"))
    stored(tmp_path, trials, experiments=[{"name": "scaling", "claims": [claim]}])
    page = write_report(tmp_path).read_text(encoding="utf-8")
    assert "O(M) for the seconds of mine, is violated (weak evidence)" in page
    assert page.index('<td data-name="Claim">mine-time') < page.index(">theorem<")
    assert pl.read_csv(tmp_path / "figures/bounds.csv")["panel"][0] == "mine-time"
    typeset = (tmp_path / "tables/claims.tex").read_text()
    assert re.search(r"mine-time .*violated.*weak.*whole process.*\ntheorem", typeset, re.DOTALL)


def test_a_users_report_leads_with_what_is_varied_and_folds_our_claims(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    header, _, rest = page.partition("</header>")
    assert re.findall(r'href="figures/(\S+)\.pdf', header) == ["runtime"]
    assert "inconclusive" not in header.partition("<body>")[2]
    assert rest.index("<details><summary>treecover's own claims") < rest.index(">theorem<")


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize(("power", "status"), [(1, 0), (2, 1)])
def test_check_fails_on_a_violated_claim_and_only_check_does(tmp_path, power, status):
    claim = {"name": "mine-time", "solver": "mine", "bound": "M"}
    control = series("naive", operations=lambda size, _: size**2)
    trials = frame(series("mine", power), control)
    stored(tmp_path, trials, experiments=[{"name": "scaling", "claims": [claim]}])
    assert CliRunner().invoke(app, ["report", str(tmp_path)]).exit_code == 0
    checked = CliRunner().invoke(app, ["report", str(tmp_path), "--check"])
    assert (checked.exit_code, "violated: mine-time" in checked.stderr) == (status, bool(status))


def test_a_failure_midway_changes_nothing(tmp_path, monkeypatch):
    write_report(stored(tmp_path, frame()))
    before = contents(stored(tmp_path, frame(series("mine", peak_bytes=None))))

    def full_disk(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(report, "page", full_disk)
    with pytest.raises(OSError, match="No space"):
        write_report(tmp_path)
    assert contents(tmp_path) == before


def test_the_command_names_the_page_or_the_cause(tmp_path):
    refused = CliRunner().invoke(app, ["report", str(tmp_path)])
    assert refused.exit_code == 2
    assert "is not a result folder" in refused.stderr
    done = CliRunner().invoke(app, ["report", str(stored(tmp_path, frame()))])
    assert done.exit_code == 0
    assert str(tmp_path / "report.html") in done.stdout
