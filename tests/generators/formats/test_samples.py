"""Small files of the kinds that people have, through the command line."""

import json
import re
from pathlib import Path

import pytest

from tests.support.solving import run

pytestmark = pytest.mark.filterwarnings("always::generators.InputWarning")

LINES = "lines.csv --column u=from_bus --column v=to_bus --column length=length_km"
LOADS = "feeder.csv loads.csv --column location_u=bus --column weight=p_mw"
HITS = "moths.nwk hits.tsv --column point=READ --column location_u=NODE"


@pytest.fixture(autouse=True)
def _among_the_samples(monkeypatch):
    monkeypatch.chdir(Path(__file__).parent / "samples")


@pytest.mark.parametrize(
    ("arguments", "points", "covering_range", "warning"),
    [
        ("mcc.tree", 3, 7, None),
        ("colon.nwk", 3, 7, "'0.98:g__X'"),
        ("rfam.nwk", 3, 7, "3 unquoted labels"),
        ("colon.jplace", 2, 6.5, "'0.98:g__X'"),
        ("semicolon.jplace", 2, 6.5, "'o__X;f__Y'"),
        ("unplaced.jplace", 2, 6.5, "('lost'): the query was not placed"),
        ("flat.jplace", 2, 6.5, "is one row"),
        ("plain.edgelist", 4, 7.5, "taken as u, v, length"),
        ("dict.edgelist", 4, 7.5, None),
        ("r.txt", 4, 7.5, "line 1: the header has one field fewer than the rows"),
        ("parents.csv", 4, 6, None),
        (f"{LINES} --where in_service=True", 4, 5, None),
        (f"{LOADS} --column point=bus", 2, 6, None),
        ("three.nwk weights.csv --column point=taxon --column location_u=taxon", 3, 10.5, None),
        ("feeder.csv two-spellings.csv", 3, 10 / 3, "likely cause is that 'van' and 'Van' are one"),
        (HITS, 2, 4.5, "add --column probability=LWR"),
        (f"{HITS} --column probability=LWR", 2, 1.8, None),
        ("trails.edgelist", 3, 1.5, "add --column length=distance"),
        ("trails.edgelist --column length=distance", 3, 40, None),
        ("ferns.nex ferns-wanted.csv", 2, 5, None),
        ("reeds.nex reeds-at.csv", 2, 4, None),
        ("draw.trees", 3, 5, "'1' before the tree"),
        ("counted.trees", 3, 6, None),
        ("trace.trees", 3, 5, "RevBayes"),
        ("lanes.csv from-r.csv", 2, 4, None),
        ("numbered-feeder.csv from-pandas.csv", 2, 3.5, None),
        ("grid.edgelist", 3, 4, None),
    ],
)
def test_a_sample_is_read(tmp_path, arguments, points, covering_range, warning):
    result = run(f"kcenter -k 1 {arguments} --json --out", tmp_path)
    answer = json.loads(result.stdout)
    assert (answer["points"], answer["covering_range"]) == (points, pytest.approx(covering_range))
    assert result.stderr.count("warning:") == bool(warning)
    assert (warning or "") in result.stderr
    files = arguments.partition(" --")[0]  # the solution keeps the reading options
    assert "Verified" in run(f"verify {files} --solution", tmp_path).stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (
            "units.csv --column u=Bus1 --column v=Bus2",
            "line 3: column 'Units' has both 'km' and 'm'",
        ),
        ("plain.edgelist --column u=0 --column v=1 --column length=9.0", "line 1 holds data"),
        ("network.nwk", "'#H7' stands 2 times, .* network, not a tree"),
        ("support.nwk", "support value first, and Rich Newick puts the length first"),
        ("nan.nwk", "the branch length '-nan' is not a number"),
        (LINES, "closes a cycle. With --where in_service=True, the rows that remain are a tree"),
        (LOADS, "Name it with --column point=HEADER. One column may name both"),
        ("units.csv --column u=Bus1", "Name it with --column v=HEADER$"),
        ("cell.swc", "is SWC, a format that is not read; .* Newick, NEXUS, jplace, edge tables"),
        ("t.xml", "is XML, a format that is not read; .* Newick, NEXUS, jplace, edge tables"),
        ("three.nwk --where a=b", "--where keeps rows of an edge table"),
        ("spaced.edgelist", "line 1: 4 cells in 'Upper Mill Low Ford', not 2. .* with a space"),
    ],
)
def test_a_sample_is_refused_with_its_cause(arguments, cause):
    assert re.search(cause, run(f"kcenter -k 1 {arguments}", status=2).stderr)
