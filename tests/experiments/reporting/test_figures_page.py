import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from experiments import reporting
from experiments.cli import app
from experiments.reporting.catalogue import FIGURES, TABLES
from experiments.reporting.venues import VENUES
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


def test_the_manual_names_every_kind_and_public_function():
    assert all(f"| `{name}` |" in PAGE for name in (*FIGURES, *TABLES))
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    assert all(name in manual for name in reporting.__all__)


def test_the_pages_widths_are_the_venues():
    for name, venue in VENUES.items():
        column, full = (f"{25.4 * inches:.0f} mm" for inches in (venue.column, venue.full))
        assert re.search(rf"`{name}` .*\| {column} \| {full} \| {venue.type_size:g} pt", PAGE)
