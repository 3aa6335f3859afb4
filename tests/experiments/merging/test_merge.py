"""Merging folders whose outcomes are made up, and folders of older releases."""

import json
import shutil
from pathlib import Path

import polars as pl
import pytest

from algorithms import VerificationError
from experiments.merging import merge as merging
from experiments.merging.merge import merge
from experiments.running import fingerprints, read_results
from experiments.running.measuring.wrong_answers import WrongAnswer
from tests.experiments.cli.test_running import treecover
from tests.support.running import made_up_run, opened_store, write

BASE = "sizes = [64, 128]\nseeds = 1\n"
MINE = "solvers = [{ name = 'mine', function = 'mine:solve' }]\n"
ROUGH = "solvers = [{ name = 'mine', function = 'mine:solve', exact = false }]\n"
STORED = Path(__file__).parents[2] / "stored"


def blocks(values):
    entry = f"name = 'mine', function = 'mine:solve', parameters = {{ block = {values} }}"
    return f"solvers = [{{ {entry} }}]\n"


def claim(bound):
    return f"[[claims]]\nname = 'fast'\nsolver = 'sweep'\nbound = '{bound}'\n"


def figure(measure):
    return f"[[figures]]\nkind = 'curves'\nout = 'a.pdf'\nmeasure = '{measure}'\n"


@pytest.fixture
def part(tmp_path, monkeypatch):
    monkeypatch.setattr(merging, "write_report", lambda folder: None)
    write(tmp_path, "mine.py", "def solve(instance, goal, block=1): ...")

    def folder(name, text=BASE, **outcome):
        return made_up_run(write(tmp_path, "study.toml", text), tmp_path / name, **outcome).folder

    return folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "merged"


def labels(trials):
    return sorted(trials.select("experiment", "varies", "setting", "trial").rows())


@pytest.mark.parametrize(
    ("shared", "key", "first", "second"),
    [
        ("seeds = 2", "sizes", [64, 128], [128, 256]),
        (BASE, "solvers", ["sweep"], ["paper", "sweep"]),
        (BASE, "families", ["random"], ["star"]),
        ("sizes = [64, 128]", "seeds", [0, 1], [1, 2]),
        (BASE, "point_shares", [0.25], [0.5]),
        (BASE + "vertices = [8, 16]", "points", [4], [8, 16]),
        (BASE, "ranges", [1.5], [2.5]),
        (BASE + "problem = 'k_center'", "k", [2], [4]),
        ("sizes = 64\nproblem = 'k_center'", "k", [2], [4]),
        ("sizes = 64\nproblem = 'k_center'", "k", [2], [4, 8]),
        ("k = [2, 4]\nvaries = 'k'\nproblem = 'k_center'", "sizes", [64], [128]),
        ("k = [2, 4]\nvaries = 'M'\nproblem = 'k_center'\nsizes = 64", "seeds", [0], [1]),
    ],
)
def test_the_parts_of_an_experiment_merge_to_what_one_run_gives(
    part, out, shared, key, first, second
):
    union = list(dict.fromkeys(first + second))
    values = {"a": first, "b": second, "whole": union}
    a, b, whole = (part(name, f"{shared}\n{key} = {values[name]}") for name in values)
    expected = read_results(whole)
    merged = merge([a, b], out)
    assert labels(merged.trials) == labels(expected.trials)
    assert merged.manifest["experiments"] == expected.manifest["experiments"]
    assert merged.manifest["format_version"] == 1
    again = merge([out, b, a], out.with_name("again"))
    assert again.trials.equals(merged.trials)
    assert again.manifest == merged.manifest


def test_values_of_a_parameter_become_a_grid_that_older_releases_refuse(part, out):
    a, b, whole = (
        part(name, "sizes = 64\n" + blocks(values))
        for name, values in {"a": [1], "b": [2], "whole": [1, 2]}.items()
    )
    merged, expected = merge([a, b], out), read_results(whole)
    assert labels(merged.trials) == labels(expected.trials)
    assert merged.manifest["experiments"] == expected.manifest["experiments"]
    assert [read_results(one).manifest["format_version"] for one in (a, out)] == [1, 2]


def test_a_default_stays_apart_from_a_given_value_in_every_later_merge(part, out):
    a, b = part("a"), part("b", BASE + "points = 8")
    merge([a, b], out)
    settings = merge([out, a, b], out).trials["setting"]
    assert settings.to_list() == ["", "", "n = 8", "n = 8"]


def test_each_host_keeps_its_seconds_and_each_row_its_origin(part, out):
    a, b = part("a", host="laptop", seconds=2.0), part("b", host="server", seconds=1.0)
    manifest, trials = merge([a, b], out)
    origins = [manifest["parts"][number - 1]["name"] for number in trials["part"]]
    found = set(zip(origins, trials["host"], trials["seconds"], strict=True))
    assert (len(trials), found) == (4, {("a", "laptop", 2.0), ("b", "server", 1.0)})
    assert (list(manifest["hardware"]), manifest["format_version"]) == (["laptop", "server"], 2)
    assert str(out.parent) not in json.dumps(manifest)
    with pytest.warns(UserWarning, match="2 of the 4 trials"):
        assert len(opened_store(out.with_name("study.toml"), out).rows) == 2


@pytest.mark.parametrize(
    ("first", "second", "standing"),
    [
        ({"seconds": 2.0}, {"seconds": 1.0}, "a"),
        ({}, {"status": "crashed", "reason": "killed by SIGSEGV"}, "b"),
        ({"status": "crashed", "reason": "killed by SIGKILL"}, {}, "b"),
        ({"status": "timeout", "text": BASE + "timeout = 1"}, {}, "b"),
        ({"text": BASE + "solvers = { name = 'sweep', max_size = 1 }"}, {}, "b"),
    ],
)
def test_of_two_attempts_on_one_host_one_stands(part, out, first, second, standing):
    manifest, trials = merge([part("a", **first), part("b", **second)], out)
    assert [manifest["parts"][number - 1]["name"] for number in trials["part"]] == [standing] * 2


def test_rows_that_share_a_trial_keep_their_own_labels(part, out):
    a = part("a", "sizes = 64\nseeds = 1\npoint_shares = [0.25, 0.251]")
    b = part("b", "name = 'other'\nsizes = 64\nseeds = 1\npoints = 16")
    trials = merge([a, b], out).trials
    assert (trials["point_share"].to_list(), trials["trial"].n_unique()) == ([0.25, 0.251, None], 1)


def test_experiments_of_other_names_stay_apart_unless_they_are_given_one(part, out):
    a, b = part("a", seconds=2.0), part("b", BASE + "name = 'rival'", seconds=1.0)
    trials = merge([a, b], out).trials
    assert trials["experiment"].to_list() == ["study", "study", "rival", "rival"]
    assert set(trials["seconds"]) == {2.0}
    result = treecover("merge", a, b, "--out", out)
    assert "study, rival stay apart" in result.stderr
    assert merge([a, b], out / "one", name="all").trials["experiment"].to_list() == ["all"] * 2


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ({}, {"centers": 4}, "2 instances, such as random, M = 64, seed 0: sweep has centers = 3"),
        ({}, {"text": BASE + "solvers = 'naive'", "centers": 4}, "naive has 4 in the other"),
        ({}, {"status": "wrong"}, "sweep is ok in one and wrong in the other"),
        ({}, {"instance": "other"}, "made different instances of random"),
        ({"imports": '{"lib.py": "1"}'}, {"imports": '{"lib.py": "2"}'}, "versions of lib.py"),
        ({}, {"text": BASE + "threads = 2"}, "different numbers of threads on here"),
        ({"text": BASE + MINE}, {"text": "sizes = 256\n" + ROUGH}, "whether mine is exact"),
        (
            {"text": BASE + ROUGH, "optimum": 3},
            {"text": BASE + ROUGH, "optimum": 3, "centers": 4, "host": "there"},
            "mine has centers = 3",
        ),
        ({}, {"text": BASE + ROUGH, "optimum": 2}, "sweep has optimum = 3"),
    ],
)
def test_folders_that_conflict_are_pooled_only_by_force(part, out, first, second, cause):
    folders = [part("a", **first), part("b", **second)]
    with pytest.raises(VerificationError, match=cause):
        merge(folders, out)
    assert not out.exists()
    with pytest.warns(UserWarning, match=cause):
        (caveat,) = merge(folders, out, force=True).manifest["caveats"]
    assert caveat.startswith("Merged although a and b")
    assert cause in caveat


def test_a_heuristic_may_differ_from_the_optimum_and_from_itself_at_another_seed(part, out):
    a = part("a", BASE + ROUGH, optimum=3, centers=4, instance="one file")
    b = part("b", "sizes = 64\nseeds = [1]\n" + ROUGH, optimum=3, centers=5, instance="one file")
    trials = merge([a, b, part("c", instance="one file")], out).trials
    assert trials["centers"].to_list() == [4, 4, 5, 3, 3]


def test_an_edited_solver_is_noticed_though_no_trial_is_shared(part, out, tmp_path):
    a = part("a", BASE + MINE)
    write(tmp_path, "mine.py", "def solve(instance, goal): 'edited'")
    result = treecover("merge", a, part("b", "sizes = 256\n" + MINE), "--out", out)
    assert (result.exit_code, out.exists()) == (1, False)
    assert "give the name mine to different code" in result.stderr


def test_an_edited_family_is_noticed(part, out, tmp_path):
    a = part("a", BASE + "families = 'mine:solve'")
    write(tmp_path, "mine.py", "def solve(size, seed): 'edited'")
    with pytest.raises(VerificationError, match="give the name mine:solve to different code"):
        merge([a, part("b", "sizes = 256\nfamilies = 'mine:solve'")], out)


def test_one_name_for_two_files_is_a_conflict(part, out, tmp_path):
    folders = []
    for name, tree in {"a": "(a:1,b:2);", "b": "(a:1,b:3);"}.items():
        write(tmp_path, "tree.nwk", tree)
        folders.append(part(name, "files = 'tree.nwk'"))
    with pytest.raises(VerificationError, match=r"name tree\.nwk to different instances"):
        merge(folders, out)


def test_other_packages_matter_only_on_one_host(part, out, monkeypatch):
    a = part("a", BASE + MINE)
    monkeypatch.setattr(fingerprints, "harness_hash", lambda: "with a newer numba")
    with pytest.raises(VerificationError, match="ran mine on here with different packages"):
        merge([a, part("b", BASE + MINE)], out)
    with pytest.warns(UserWarning, match="different versions"):
        assert len(merge([a, part("c", BASE + MINE, host="there")], out).trials) == 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BASE + "problem = 'k_center'", "problem = 'cover' in one folder and 'k_center'"),
        ("sizes = 64\npoints = [4, 8]", "varies M in one folder and n in another"),
    ],
)
def test_one_name_for_two_studies_is_refused(part, out, text, cause):
    with pytest.raises(ValueError, match=cause):
        merge([part("a"), part("b", text)], out, force=True)


def test_claims_and_figures_of_all_parts_are_kept(part, out):
    a = part("a", BASE + claim("M") + figure("seconds"))
    b = part("b", BASE + claim("M log M") + figure("centers"))
    with pytest.warns(UserWarning, match="the later one becomes"):
        (experiment,) = merge([a, b, a], out).manifest["experiments"]
    claims = [(one["name"], one["bound"]) for one in experiment["claims"]]
    assert claims == [("fast", "M"), ("fast-2", "M log M")]
    figures = [(one["out"], one["measure"]) for one in experiment["figures"]]
    assert figures == [("a.pdf", "seconds"), ("a-2.pdf", "centers")]
    assert merge([out, b], out).manifest["experiments"] == [experiment]


def test_wrong_answers_keep_their_evidence(part, out, tmp_path):
    for name, size in {"a": 64, "b": 128}.items():
        part(name, f"sizes = {size}\nseeds = 1", status="wrong", evidence="wrong/case")
        store = opened_store(tmp_path / "study.toml", tmp_path / name)
        store.keep(WrongAnswer("case", {"case.json": name.encode()}))
    trials = merge([tmp_path / "a", tmp_path / "b"], out).trials
    assert [(out / path / "case.json").read_text() for path in trials["evidence"]] == ["a", "b"]


def test_no_result_and_no_file_in_the_way_is_lost(part, out):
    a, b, c = part("a"), part("b", "sizes = 256\nseeds = 1"), part("c", "sizes = 32\nseeds = 1")
    with pytest.warns(UserWarning, match="had other results"):
        merge([a, b], c)
    assert read_results(c / "superseded/1").trials["M"].to_list() == [32]
    assert merge([a, b], a).trials["M"].to_list() == [64, 128, 256]
    out.mkdir()
    theirs = write(out, "race.csv", "mine")
    with pytest.raises(FileExistsError, match=r"race\.csv"):
        merge([a, b], out)
    assert list(out.iterdir()) == [theirs]


def test_an_unfinished_part_is_remembered(part, out, tmp_path):
    a = part("a")
    opened_store(write(tmp_path, "study.toml", "sizes = 256"), tmp_path / "b")
    with pytest.warns(UserWarning, match="unfinished"):
        caveats = merge([a, tmp_path / "b"], out).manifest["caveats"]
    assert caveats == ["b lacked 3 trials when it was merged."]


@pytest.mark.parametrize("damage", [None, [], [{"name": "study", "sizes": "many"}]])
def test_a_damaged_manifest_is_named(part, out, damage):
    a, b = part("a"), part("b")
    write(b, "manifest.json", json.dumps({"format_version": 1, "experiments": damage}))
    with pytest.raises(ValueError, match=r"b/manifest\.json"):
        merge([a, b], out)


def test_folders_of_two_releases_merge_with_a_warning(part, out):
    with pytest.warns(UserWarning, match="different versions of treecover"):
        merged = merge([STORED / "version-1/results", STORED / "release-0.2.0/results"], out)
    assert (len(merged.trials), merged.timing_method) == (82, "mixed")
    assert [part["code"]["version"] for part in merged.manifest["parts"]] == ["0.1.0", "0.2.0"]


def test_an_older_folder_shows_an_edited_plug_in_only_in_a_shared_trial(part, out, tmp_path):
    before = STORED / "release-0.2.0/results"
    after = shutil.copytree(before, tmp_path / "after")
    with pytest.warns(UserWarning, match="does not record the code of mine"):
        assert len(merge([before, after], out).trials) == 10
    trials = pl.read_parquet(after / "trials.parquet")
    trials.with_columns(pl.col("trial").str.reverse()).write_parquet(after / "trials.parquet")
    with pytest.raises(VerificationError, match="give the name mine to different code"):
        merge([before, after], out)


@pytest.mark.slow
def test_folders_of_older_releases_on_two_hosts_work_in_every_command(tmp_path, out):
    here = STORED / "release-0.2.0/results"
    there = shutil.copytree(here, tmp_path / "there")
    trials = pl.read_parquet(there / "trials.parquet")
    slower = trials.with_columns(pl.col("seconds") * 100, host=pl.lit("there"))
    slower.write_parquet(there / "trials.parquet")
    commands = [
        ("merge", here, there, "--out", out),
        ("figure", out, "runtime", "--experiment", "claimed", "--out", tmp_path / "a.pdf"),
        ("table", out, "claims", "--out", tmp_path / "a.tex"),
        ("compare", out, out),
    ]
    for command in commands:
        result = treecover(*command)
        assert result.exit_code == 0, result.output
    assert len(read_results(out).trials) == 20
    verdicts = dict(pl.read_csv(out / "claims.csv").select("claim", "verdict").rows())
    assert (verdicts["near-linear"], verdicts["too-bold"]) == ("consistent", "violated")
