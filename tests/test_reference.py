"""The committed run opens, gives its report again, and says what the manual says."""

import math
import re
import shutil
from pathlib import Path

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from experiments.reporting import plot_k_center, plot_runtime, write_report
from experiments.running import read_results
from tests.support.drawn import require_clean

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "results/reference"
PAGE = (ROOT / "docs/results.md").read_text(encoding="utf-8")
README = (ROOT / "README.md").read_text(encoding="utf-8")
TABLES = ["claims.csv", "fits.csv", "race.csv", "crossover.csv", "centers.csv"]


def rows(page, header):
    """The cells of the table whose header starts with this word."""
    table = re.search(rf"(?m)^\| {header} \|.*\n.*\n((?:\|.*\n)+)", page)[1]
    lines = [re.split(r"(?<!\\)\|", line)[1:-1] for line in table.splitlines()]
    return [[cell.strip(" `").replace(r"\|", "|") for cell in line] for line in lines]


def links():
    page = (REFERENCE / "report.html").read_text(encoding="utf-8")
    return re.findall(r'<a href="([^"#:]+)"', page)


def medians(measure, by, **where):
    trials = read_results(REFERENCE).trials.filter(status="ok", **where)
    return dict(trials.group_by(by).agg(pl.median(measure)).rows())


def largest_covers(solver):
    """For each family, the median centers, seconds and MiB at M = 2^20."""
    trials = read_results(REFERENCE).trials.unique("trial")
    trials = trials.filter(status="ok", problem="cover", size=2**20, solver=solver)
    by_family = trials.group_by("family").agg(
        pl.median("centers", "seconds"), pl.median("peak_bytes") / 2**20
    )
    return {family: figures for family, *figures in by_family.rows()}


def test_the_run_is_whole_right_and_small():
    manifest, trials = read_results(REFERENCE)
    assert (manifest["profile"], len(trials)) == ("full", manifest["planned_trials"])
    assert set(trials["status"]) == {"ok", "skipped"}
    largest = dict(trials.filter(status="ok").group_by("solver").agg(pl.max("M")).rows())
    assert (largest["paper"], largest["sweep"]) == (2**20, 2**22)
    assert f"{trials.filter(status='ok')['trial'].n_unique():,} distinct" in PAGE
    assert f"{len(trials.filter(status='skipped'))} rows skipped" in PAGE
    kept = [*REFERENCE.glob("*.*"), *map(REFERENCE.joinpath, [*links(), "figures/bounds.png"])]
    assert sum(file.stat().st_size for file in kept) < 5 * 10**6


def test_the_report_has_no_dead_link():
    assert len(links()) > 50
    assert [link for link in links() if not (REFERENCE / link).is_file()] == []


@pytest.mark.slow
def test_the_stored_trials_give_the_committed_tables_and_all_that_the_report_links_to(tmp_path):
    for name in ("manifest.json", "trials.parquet"):
        shutil.copy(REFERENCE / name, tmp_path)
    write_report(tmp_path)
    for name in TABLES:
        assert_frame_equal(pl.read_csv(tmp_path / name), pl.read_csv(REFERENCE / name))
    committed = (REFERENCE / "report.html").read_text(encoding="utf-8")
    assert [link for link in links() if not (tmp_path / link).exists()] == []
    # A verdict against the paper must not stand on the page without its reach.
    assert "Theorem 2 still holds" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Theorem 2 still holds" in committed


@pytest.mark.parametrize("plot", [plot_runtime, plot_k_center])
def test_no_exponent_hides_another_in_one_column(plot, monkeypatch):
    require_clean(plot(read_results(REFERENCE), width="84mm"), monkeypatch)


def test_the_pages_verdicts_are_the_runs():
    claims = pl.read_csv(REFERENCE / "claims.csv")
    table = rows(PAGE, "Claim")
    assert len(table) >= 5
    for name, *stated, excess in table:
        claim = claims.row(by_predicate=pl.col("claim") == name, named=True)
        radius = claim["excess_high"] - claim["excess"]
        assert stated == [claim["bound"], claim["verdict"], claim["evidence"]]
        assert excess.replace("−", "-") == f"{claim['excess']:+.2f} ± {radius:.2f}"
    held = claims.filter(verdict="consistent")
    by_trend = len(held.filter(evidence="trend"))
    undecided = {name for name, profile, _ in rows(PAGE, "Undecided") if profile != "quick"}
    assert set(claims.filter(verdict="inconclusive")["claim"]) == undecided
    assert claims.filter(verdict="violated").equals(claims.filter(expected="fails"))
    true = len(claims.filter(expected="holds"))
    assert f"{by_trend} by their trend, and {len(held) - by_trend} by a ceiling" in PAGE
    assert f"Of the {true} claims that should hold, {len(held)} are" in PAGE
    assert f"Of {true} bounds that should hold, {len(held)} are" in README
    assert f"{len(held) - by_trend} of the {len(held)} rest on a *ceiling*" in README


def test_the_pages_timings_are_the_runs():
    paper, sweep = largest_covers("paper"), largest_covers("sweep")
    stated = rows(PAGE, "Family")
    assert {family for family, *_ in stated} == paper.keys()
    for family, *cells in stated:
        (centers, slow, large), (_, fast, small) = paper[family], sweep[family]
        for cell, value in zip(
            cells, (centers, slow, fast, slow / fast, large, small), strict=True
        ):
            rounding = 0.501 / 10 ** len(cell.partition(".")[2])
            assert float(cell.replace(",", "")) == pytest.approx(value, abs=rounding), family


def test_the_pages_crossovers_are_the_runs():
    crossovers = pl.read_csv(REFERENCE / "crossover.csv").filter(measure="seconds")
    for share, *cells in rows(PAGE, "n / M"):
        at_share = crossovers.filter(n_over_M=1 / int(share.split("/")[-1]))
        for family, cell in zip(("random", "path-scattered"), cells, strict=True):
            found = at_share.filter(family=family).select("M", "M_low", "M_high").row(0)
            assert re.findall(r"[\d,]+", cell) == [f"{size:,}" for size in found if size]


def test_the_pages_sentences_on_rivals_are_the_runs():
    many = medians("seconds", "solver", experiment="k-center", family="random", n=2048)
    said = "`paper` takes {paper:.2g} s, `naive` {naive:.2g} s and `sweep` {sweep:.2g} s"
    assert said.format(**many) in PAGE
    few = medians("seconds", "solver", experiment="k-center", family="random", n=16)
    assert f"k-center {few['sweep'] / few['paper']:.1f} times as fast" in PAGE
    for family in ("path-certain", "random-certain"):
        certain = medians("seconds", "solver", experiment="special-cases", family=family, M=2**18)
        assert f"`kariv-hakimi` is {certain['sweep'] / certain['kariv-hakimi']:.1f} times" in PAGE
    large_trees = [
        medians("seconds", "solver", family=family, M=256, vertices=2**20).values()
        for family in ("path", "random", "star")
    ]
    spread = max(max(seconds) / min(seconds) for seconds in large_trees) - 1
    assert f"within {math.ceil(100 * spread)}% of each other" in PAGE


def test_the_pages_center_counts_are_the_runs():
    for family, covering_range, *stated in rows(PAGE, "Tree"):
        centers = medians("centers", "param_radius", experiment="uncertainty", family=family)
        radii = (share * float(covering_range) for share in (0, 0.5, 1))
        assert stated == [f"{centers[radius]:,.0f}" for radius in radii]


def test_the_readmes_timings_are_the_runs():
    paper, sweep = largest_covers("paper"), largest_covers("sweep")
    stated = [row[-1] for row in rows(README, "Solver")[:2]]
    assert stated == [f"{solver['random'][1]:.2f}" for solver in (paper, sweep)]
    ratios = [paper[family][1] / sweep[family][1] for family in paper]
    assert f"{min(ratios):.2g} to {max(ratios):.2g} times as fast" in README
