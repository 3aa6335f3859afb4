"""The figures and tables that an experiment file lists."""

import pytest

from experiments.reporting import write_report
from experiments.running import read_experiment
from experiments.running.runner import checked_plan
from tests.support.reports import series, stored
from tests.support.running import write
from tests.support.trials import frame

FIGURE = 'kind = "runtime", out = "a.pdf"'


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ('kind = "runtme", out = "a.pdf"', "Did you mean 'runtime'"),
        ('kind = "runtime"', "give out as text"),
        ('kind = "runtime", out = "a.tex"', "must end in .pdf"),
        ('kind = "runtime", out = "../a.pdf"', "bare file name"),
        ('kind = "k-center", out = "a.pdf"', "needs trials of k-center"),
        ('kind = "crossover", out = "a.pdf"', "needs two solvers"),
        ('kind = "memory", out = "a.pdf", x = "n"', "not for memory"),
        (f'{FIGURE}, venu = "lncs"', "Did you mean 'venue'"),
        (f'{FIGURE}, venue = "lnc"', "Did you mean 'lncs'"),
        (f'{FIGURE}, solvers = ["swep"]', "Did you mean 'sweep'"),
        (f"{FIGURE}, solvers = 3", "solvers cannot be 3"),
        (f'{FIGURE}, fits = "no"', "fits cannot be 'no'"),
        (f'{FIGURE}, families = "star"', "unknown family"),
        (f'{FIGURE}, measure = "secnds"', "Did you mean 'seconds'"),
        (f'{FIGURE}, x = "radius"', "unknown axis"),
        (f'{FIGURE}, labels = {{ swep = "Ours" }}', "Did you mean 'sweep'"),
        (f'{FIGURE} }}, {{ kind = "memory", out = "A.pdf"', "listed twice"),
    ],
)
def test_a_mistake_is_refused_before_any_trial(entry, cause, tmp_path):
    file = write(tmp_path, "mine.toml", f"figures = [{{ {entry} }}]")
    with pytest.raises(ValueError, match=rf"figures\[\d\]: .*{cause}"):
        checked_plan([read_experiment(file)], tmp_path / "out")


def folder_listing(folder, *tables):
    experiment = {"name": "scaling", "tables": list(tables)}
    return stored(
        folder, frame(series("mine", sizes=[64], peak_bytes=None)), experiments=[experiment]
    )


@pytest.mark.parametrize(
    "name", ["../race.md", "{}/race.md", "a/b.md", r"..\race.md", "..", "a\0.md"]
)
def test_a_stored_list_cannot_lead_out_of_its_folder(name, tmp_path):
    folder = folder_listing(tmp_path / "theirs", {"kind": "race", "out": name.format(tmp_path)})
    before = sorted(tmp_path.rglob("*"))
    with pytest.raises(ValueError, match=r"manifest\.json.*tables\[1\].*bare file name"):
        write_report(folder)
    assert sorted(tmp_path.rglob("*")) == before


def test_what_the_trials_cannot_fill_does_not_cost_the_report(tmp_path):
    folder_listing(tmp_path, {"kind": "fits", "out": "a.md"}, {"kind": "race", "out": "b.md"})
    with pytest.warns(UserWarning, match=r"paper/a\.md was not made: .*three or more sizes"):
        page = write_report(tmp_path)
    assert [file.name for file in (tmp_path / "paper").iterdir()] == ["b.md"]
    assert 'href="paper/b.md"' in page.read_text(encoding="utf-8")
