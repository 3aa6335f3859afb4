import json
import re
import shlex
from pathlib import Path

import polars as pl
import pytest

from tests.support.solving import run, run_json

pytestmark = pytest.mark.filterwarnings("default::generators.InputWarning")

FILES = "edges.csv locations.csv"
SOLVE = f"cover {FILES} --range 1 --skip-uncoverable --out out"
VERIFY = f"verify {FILES} --solution out"


@pytest.fixture(autouse=True)
def path_with_a_vague_point(tmp_path, monkeypatch):
    """At range 1, p and q share the spot 1 from =a, r needs its own center, and vague needs 5."""
    monkeypatch.chdir(tmp_path)
    Path("edges.csv").write_text("u,v,length\n=a,b,2\nb,c,8\n")
    Path("locations.csv").write_text("point,u\n@p,=a\nq,b\nvague,=a\nvague,c\nr,c\n")


def edit(file, pattern, replacement):
    text = Path("out", file).read_text()
    edited = re.sub(pattern, replacement, text, count=1)
    assert edited != text
    Path("out", file).write_text(edited)


def test_json_is_in_the_users_names():
    answer = run_json(f"cover {FILES} --range 1 --skip-uncoverable")
    assert (answer["points"], answer["locations"], answer["center_count"]) == (4, 5, 2)
    assert {"u": "=a", "v": "b", "offset": 1} in answer["centers"]
    assert answer["skipped"] == [{"point": "vague", "least_range": 5}]


def test_an_infeasible_range_names_the_points_and_the_way_on():
    result = run(f"cover {FILES} --range 1 --out out", status=3)
    assert re.search(r"vague\. The least range .* is 5\.0\..*--skip-uncoverable", result.stderr)
    assert not result.stdout
    assert not Path("out").exists()


def test_every_point_may_be_out_of_reach():
    Path("locations.csv").write_text("point,u\nvague,=a\nvague,c\n")
    assert "0 centers cover 0 of 1 point" in run(SOLVE).stdout
    run(VERIFY)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("cover nowhere.csv --range 1", "nowhere.csv: No such file"),
        ("cover locations.csv --range 1", "no column 'v' or 'length' .* --column"),
        ("cover edges.csv --range -1", "not negative"),
        ("cover edges.csv --range nan", "must be finite"),
        ("cover edges.csv --range 1 --solver swep", "Did you mean 'sweep'"),
        ("cover edges.csv --range 1 --column Bus1", "ROLE=HEADER"),
        ("cover edges.csv --range 1 --out edges.csv", "is a file, not a folder"),
        ("cover edges.csv --range 1 --out out --plot x.doc", "must end in"),
        ("cover edges.csv --range 1 --solver paper --centers-at vertices", "cannot keep centers"),
        ("cover edges.csv --range 1 --out out --plot x.png --highlight z", "no point 'z'"),
        ("cover edges.csv --range 1 --out out --plot x.png --width 84", "such as 84mm"),
        ("cover edges.csv --range 1 --highlight b", "--highlight needs --plot"),
        ("tradeoff edges.csv -k 2 --out out --plot x.doc", "must end in"),
        ("kcenter edges.csv -k 0", "at least 1"),
        ("tradeoff edges.csv -k 0", "at least 1"),
        ("verify edges.csv --solution .", "solution.json: No such file"),
        ("generate rnadom --size 8 --out out", "Did you mean 'random'"),
        ("generate random --size 8 --out .", "edges.csv: exists and is not from an earlier"),
    ],
)
def test_bad_input_has_status_2_and_leaves_nothing(command, message):
    assert re.search(message, run(command, status=2).stderr)
    assert sorted(file.name for file in Path().iterdir()) == FILES.split()


def test_warnings_go_to_standard_error():
    Path("tree.nwk").write_text("(A,B);")
    result = run("cover tree.nwk --range 1 --json")
    assert json.loads(result.stdout)["center_count"] == 1
    assert result.stderr.count("warning: tree.nwk has no branch lengths") == 1


def test_control_characters_do_not_reach_the_terminal():
    Path("edges.csv").write_text("u,v,length\n\x1b[2Ja,[bold]b,2\n")
    assert r"'\x1b[2Ja'  [bold]b" in run("cover edges.csv --range 1").stdout


def test_a_new_answer_replaces_the_old_one_and_nothing_else():
    run(SOLVE)
    Path("out/notes.txt").write_text("mine")
    run(f"cover {FILES} --range 5 --solver milp --out out")
    names = {file.name for file in Path("out").iterdir()}
    assert names == {"solution.json", "centers.csv", "points.csv", "notes.txt"}
    assert "Only coverage was checked" in run(VERIFY).stdout
    Path("out/skipped.csv").write_text("mine")
    assert "skipped.csv: exists" in run(SOLVE, status=2).stderr
    assert Path("out/skipped.csv").read_text() == "mine"
    run(VERIFY)


def test_names_in_the_tables_are_not_formulas():
    run(SOLVE)
    assert ",'=a,b," in Path("out/centers.csv").read_text()
    assert "\n'@p," in Path("out/points.csv").read_text()


@pytest.mark.parametrize("centers_at", ["anywhere", "vertices"])
@pytest.mark.parametrize(
    "command", ["cover --range 0 --skip-uncoverable", "kcenter -k 1", "kcenter -k 9"]
)
@pytest.mark.parametrize("files", [FILES, "edges.csv"])
def test_verify_accepts_what_was_solved(files, command, centers_at):
    assert run_json(f"{command} {files} --centers-at {centers_at} --out out")["centers_at"]
    assert "Verified" in run(f"verify {files} --solution out").stdout


def test_no_name_is_mistaken_for_a_remark_or_a_total():
    Path("locations.csv").write_text("point,u\n#1,b\nTotal,c\n")
    run(SOLVE)
    run(VERIFY)


def test_verify_reads_with_the_stored_options():
    Path("edges.csv").write_text("A;B;km\n=a;b;2,000\nb;c;8\n")
    run(f"{SOLVE} --column u=A --column v=B --column length=km --decimal ,")
    run(VERIFY)


def test_verify_accepts_tables_that_a_spreadsheet_sorted_and_saved():
    run(f"cover {FILES} --range 5.1 --centers-at anywhere --out out")
    for file in Path("out").glob("*.csv"):
        text = pl.read_csv(file).reverse().write_csv(separator=";", decimal_comma=True)
        file.write_bytes(text.encode("utf-16"))
    run(VERIFY)


@pytest.mark.parametrize(
    ("file", "pattern", "replacement", "message"),
    [
        ("centers.csv", r"=a,b,1\.0", "=a,b,1.5", "point @p is not covered"),
        ("centers.csv", r"b,c,7\.0", "b,c,7.5", "expected_distance of point 'r' is 0.5, not 1.0"),
        ("centers.csv", r"b,c,7\.0", "b,c,9", "is off its edge"),
        ("centers.csv", "b,c", "b,x", "no vertex 'x'"),
        ("centers.csv", r".*b,c.*\n", "", "has no center"),
        ("centers.csv", r"\Z", "2,b,c,1,0\n", "center_count is 2, not 3"),
        ("centers.csv", r",2\n", ",3\n", "this center has 2 points, not 3"),
        ("points.csv", r"q,.*\n", "", "point q has no row"),
        ("points.csv", "q,", "r,", "'r' is listed more than once"),
        ("points.csv", "q,", "z,", "the instance has no point 'z'"),
        ("witnesses.csv", r"(?s)\n.*", "\n'@p\nq\n", "can share a center"),
        ("witnesses.csv", r"(?s)\n.*", "\n", "need as many witnesses"),
        ("witnesses.csv", r"\nr\n", "\nvague\n", "'vague' is also listed as skipped"),
        ("skipped.csv", r"5\.0", "4.0", "least_range of point 'vague' is 5.0, not 4.0"),
        ("skipped.csv", r"vague.*\n", "", "point vague has no row"),
        ("solution.json", r'range": 1\.0', 'range": 0.9', "is not covered"),
        ("solution.json", r'range": 1\.0', 'range": 5', "skipped, but a range of 5.0 reaches it"),
        ("solution.json", "anywhere", "vertices", "is not at a vertex"),
        ("../edges.csv", "8", "8.5", "solved for another instance"),
    ],
)
def test_verify_fails_what_is_false(file, pattern, replacement, message):
    run(SOLVE)
    edit(file, pattern, replacement)
    result = run(VERIFY, status=1)
    assert message in result.stderr
    assert not result.stdout


def test_verify_fails_a_k_center_range_that_is_not_least():
    run(f"kcenter {FILES} -k 1 --out out")
    edit("solution.json", r'range": 5\.0', 'range": 6')
    assert "optimality is not shown" in run(VERIFY, status=1).stderr


@pytest.mark.parametrize(
    ("file", "pattern", "replacement", "message"),
    [
        ("solution.json", '"version": 1', '"version": 3', "has format version 3"),
        ("solution.json", r"\}\s*\Z", "", "not valid JSON"),
        ("solution.json", r'range": 1\.0', 'range": "1"', "solution.json: the range must be"),
        ("solution.json", '"reading": {}', '"reading": {"a": 1}', "unknown option 'a'"),
        ("centers.csv", r"7\.0", "seven", "offset is 'seven'"),
        ("witnesses.csv", "point", "name", "no column 'point'"),
    ],
)
def test_verify_refuses_what_it_cannot_read(file, pattern, replacement, message):
    run(SOLVE)
    edit(file, pattern, replacement)
    assert message in run(VERIFY, status=2).stderr


def test_tradeoff_stops_at_one_center_a_point():
    rows = [(1, 5), (2, 1), (3, 0)]
    answer = run_json("tradeoff edges.csv -k 1000000000 --out out")
    assert [(row["k"], row["covering_range"]) for row in answer["ranges"]] == rows
    assert pl.read_csv("out/tradeoff.csv").rows() == rows
    table = run("tradeoff edges.csv -k 2 --centers-at vertices").stdout
    assert table.split()[-4:] == ["1", "8", "2", "2"]


def test_generate_is_seeded_and_suggests_a_command_that_works():
    printed = run("generate star-weighted --size 40 --points 5 --seed 3 --out 'a b'").stdout
    assert run_json(shlex.join(shlex.split(printed.splitlines()[-1])[1:]))["points"] == 5
    first = Path("a b/locations.csv").read_bytes()
    for seed in (3, 4):
        run(f"generate star-weighted --size 40 --points 5 --seed {seed} --out again")
        assert (Path("again/locations.csv").read_bytes() == first) == (seed == 3)


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        (f"{SOLVE} --highlight q --width 84mm", "within range of q"),
        (f"{SOLVE} --highlight vague", "2 centers for 3 points"),
        (f"tradeoff {FILES} -k 3 --out out", "least range"),
    ],
)
def test_plot(command, shown):
    result = run(f"{command} --plot out/plot.svg")
    assert shown in Path("out/plot.svg").read_text()
    assert ("not highlighted" in result.stderr) == ("vague" in command)


@pytest.mark.parametrize("command", ["kcenter", "tradeoff"])
def test_a_plot_fits_a_column_of_its_venue(command):
    assert "needs --plot" in run(f"{command} {FILES} -k 2 --venue ieee", status=2).stderr
    refusal = run(f"{command} {FILES} -k 2 --venue iee --plot a.svg --out out", status=2)
    assert "Did you mean 'ieee'" in refusal.stderr
    assert not Path("out").exists()
    run(f"{command} {FILES} -k 2 --venue ieee --plot a.svg")
    assert 'width="251.05' in Path("a.svg").read_text()
    assert "STIXGeneral" in Path("a.svg").read_text()


def test_a_row_wider_than_the_terminal_keeps_to_one_line():
    long = "x" * 200
    Path("edges.csv").write_text(f"u,v,length\n{long},b,2\n")
    last_line = run("kcenter edges.csv -k 1").stdout.splitlines()[-1]
    assert last_line.split() == ["0", long, "b", "1", "2"]
