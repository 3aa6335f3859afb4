import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from experiments.cli import app
from experiments.reporting.catalogue import FIGURES, TABLES
from experiments.reporting.venues import VENUES
from experiments.trials.measures import MEASURES
from tests.support.reports import everything, numbers, series, stored
from tests.support.trials import frame

DOCS = Path(__file__).parents[3] / "docs"
PAGE = (DOCS / "figures.md").read_text(encoding="utf-8")


@pytest.mark.filterwarnings("ignore:there is no room")
def test_the_examples_run(tmp_path, monkeypatch):
    folder = tmp_path / "results/quick"
    (folder / "figures").mkdir(parents=True)
    stored(folder, frame(everything().to_dicts(), series("sweep")))
    numbers("runtime", everything()).write_csv(folder / "figures/runtime.csv")
    monkeypatch.chdir(tmp_path)
    for line in re.findall(r"^treecover ((?:figure|table) .*)", PAGE.replace("\\\n", ""), re.M):
        done = CliRunner().invoke(app, shlex.split(line))
        assert done.exit_code == 0, done.output
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)), {})
    written = {file.name for file in tmp_path.glob("*.*")}
    assert written == {"race.pdf", "claims.tex", "fits.md", "mine.pdf", "paper-only.pdf"}


def test_the_page_names_every_kind_and_measure():
    assert [name for name in (*FIGURES, *TABLES, *MEASURES) if f"`{name}`" not in PAGE] == []


def test_the_pages_widths_are_the_venues():
    for name, venue in VENUES.items():
        column, full = (f"{25.4 * inches:.0f} mm" for inches in (venue.column, venue.full))
        assert re.search(rf"`{name}` .*\| {column} \| {full} \| {venue.type_size:g} pt", PAGE)
