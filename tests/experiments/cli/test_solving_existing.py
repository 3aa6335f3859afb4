"""`--existing` and `--assign nearest`."""

import json
import re
from pathlib import Path

import polars as pl
import pytest

from tests.support.solving import run, run_json

FILES = "edges.csv locations.csv"
BESIDE = f"{FILES} --existing built.csv"
VERIFY = f"verify {FILES} --solution out"


@pytest.fixture(autouse=True)
def road_with_a_depot(tmp_path, monkeypatch):
    """Along a road, p is at 0, q at 2, inner at 6 and r at 10. A center exists at 9."""
    monkeypatch.chdir(tmp_path)
    Path("edges.csv").write_text("u,v,length\na,b,2\nb,c,8\n")
    Path("locations.csv").write_text("point,u,v,offset\np,a,,\nq,b,,\ninner,b,c,4\nr,c,,\n")
    Path("built.csv").write_text("u,v,offset\nc,b,1\n")


def test_only_new_centers_are_counted_and_existing_ones_are_numbered_after_them():
    answer = run_json(f"cover {BESIDE} --range 1 --out out")
    assert (answer["center_count"], answer["existing_count"], len(answer["centers"])) == (2, 1, 2)
    assert answer["existing"] == [{"u": "b", "v": "c", "offset": 7}]
    assert pl.read_csv("out/existing.csv").rows() == [(2, "b", "c", 7, 1)]
    assert pl.read_csv("out/points.csv").row(3) == ("r", 2, 1)
    assert "2 new centers and 1 existing center cover every point" in run(VERIFY).stdout


@pytest.mark.parametrize("centers_at", ["anywhere", "vertices"])
@pytest.mark.parametrize("solver", ["sweep", "naive"])
@pytest.mark.parametrize(
    "command",
    ["cover --range 0 --skip-uncoverable", "cover --range 9", "kcenter -k 0", "kcenter -k 2"],
)
def test_verify_accepts_what_was_solved(command, solver, centers_at):
    run(
        f"{command} {BESIDE} --solver {solver} --centers-at {centers_at} --assign nearest --out out"
    )
    run(VERIFY)


def test_only_a_folder_with_existing_centers_takes_version_2():
    for files, version in ((BESIDE, 2), (FILES, 1)):
        run(f"cover {files} --range 1 --out out")
        assert json.loads(Path("out/solution.json").read_text())["version"] == version
        assert Path("out/existing.csv").exists() == (version == 2)


def test_a_solutions_centers_serve_even_if_there_are_none():
    run(f"cover {FILES} --range 1 --out first")
    again = run_json(f"cover {FILES} --range 1 --existing first/centers.csv --out second")
    assert again["center_count"] == 0
    assert run_json(f"cover {FILES} --range 1 --existing second/centers.csv")["center_count"] == 3


def test_an_existing_center_inside_an_edge_reaches_what_no_vertex_does():
    solve = f"cover {BESIDE} --centers-at vertices --skip-uncoverable --out out --range"
    assert run_json(f"{solve} 3")["skipped"] == []
    assert run_json(f"{solve} 2")["skipped"] == [{"point": "inner", "least_range": 3}]
    run(VERIFY)
    Path("out/existing.csv").write_text("center,u,v,offset,points\n1,b,c,6,1\n")
    assert "'inner' is skipped, but a range of 2.0 reaches it" in run(VERIFY, status=1).stderr


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2,b,c,7,1\n3,a,b,1,0", "existing_count is 1, not 2"),
        ("2,b,c,6,1", "point r is not covered"),
        ("0,b,c,7,1", "existing.csv, line 2: center 0 is there twice"),
        ("2,b,c,7,4", "existing.csv, line 2: this center has 1 points, not 4"),
    ],
)
def test_verify_fails_what_is_false(row, message):
    run(f"cover {BESIDE} --range 1 --out out")
    Path("out/existing.csv").write_text(f"center,u,v,offset,points\n{row}\n")
    assert message in run(VERIFY, status=1).stderr


def test_verify_fails_a_needless_new_center():
    Path("built.csv").write_text("u,v,offset\nc,b,1\nc,b,2.5\n")
    run(f"cover {BESIDE} --range 1 --out out")
    Path("out/existing.csv").write_text("center,u,v,offset,points\n2,b,c,7,1\n3,b,c,4,0\n")
    assert "inner is covered by the existing center 3" in run(VERIFY, status=1).stderr


def test_the_curve_counts_new_centers():
    answer = run_json(f"tradeoff {BESIDE} -k 3")
    assert answer["existing_range"] == 9
    assert [row["covering_range"] for row in answer["ranges"]] == [3, 1, 1]
    assert "alone, the range is 9.0" in run(f"tradeoff {BESIDE} -k 0").stdout


def test_assign_nearest_moves_a_point_to_a_nearer_center():
    for assign, distance in (("any", 4), ("nearest", 3)):
        Path("locations.csv").write_text("point,u,v,offset\np,a,,\nq,b,c,1\nr,c,,\n")
        Path("built.csv").write_text("u,v,offset\nb,c,5\n")
        run(f"cover {BESIDE} --range 4 --assign {assign} --out out")
        assert pl.read_csv("out/points.csv")["expected_distance"][1] == distance
        run(VERIFY)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"cover {BESIDE} --range 1 --solver paper", "cannot take existing centers"),
        (f"cover {FILES} --range 1 --existing edges.csv", "edges.csv, line 2: .* offset"),
        (f"kcenter {BESIDE} -k -1", "at least 0"),
    ],
)
def test_bad_input_has_status_2(command, message):
    assert re.search(message, run(command, status=2).stderr)


@pytest.mark.parametrize("command", ["kcenter", "tradeoff"])
def test_no_new_center_beside_an_empty_table_names_the_table(command):
    Path("lanes.csv").write_text("u,v,length\nforge,green,6\ngreen,manse,4\n")
    Path("no-depots.csv").write_text("u,v,offset\n")
    result = run(f"{command} lanes.csv -k 0 --existing no-depots.csv --json", status=2)
    assert "no-depots.csv has no rows" in result.stderr
