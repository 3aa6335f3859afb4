"""The result folder, with made-up outcomes in place of trials."""

import errno
import json
import os
import shutil

import pytest

from experiments.results import read_manifest
from experiments.running import read_results
from experiments.running.measuring import meters
from experiments.running.measuring.wrong_answers import WrongAnswer
from experiments.running.provenance import Host
from tests.support.running import opened_store, write

HOST = Host("a host", {"cpu": "any"})
OK = {"status": "ok", "seconds": 2.0, "peak_bytes": 2**22, "ops_sorting": 7}
BASE = "sizes = [64, 128]\nseeds = 1\n"


@pytest.fixture
def opened(tmp_path):
    def open_store(text=BASE):
        return opened_store(write(tmp_path, "study.toml", text), tmp_path / "out")

    return open_store


def test_a_row_can_be_read_as_soon_as_it_is_added(opened):
    store = opened()
    store.add([1], OK, HOST)
    with pytest.warns(UserWarning, match="unfinished: it has 1 of 2 trials"):
        manifest, trials = read_results(store.folder)
    assert trials.select("M", "ops_sorting").rows() == [(128, 7)]
    assert manifest["hardware"] == {"a host": {"cpu": "any"}}


def test_a_line_cut_short_loses_only_itself(opened):
    store = opened()
    store.add([0], OK, HOST)
    store.add([1], OK, HOST)
    journal = store.folder / "journal.jsonl"
    journal.write_bytes(journal.read_bytes()[:-20])
    store = opened()
    assert list(store.rows) == [0]
    store.add([1], OK, HOST)
    assert list(opened().rows) == [0, 1]


def test_a_kill_while_folding_the_journal_doubles_no_row(opened):
    store = opened()
    store.add([0, 1], OK, HOST)
    journal = (store.folder / "journal.jsonl").read_bytes()
    store.save()
    (store.folder / "journal.jsonl").write_bytes(journal)
    assert len(read_results(store.folder).trials) == 2


def test_a_full_disk_while_saving_loses_nothing(opened, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    store = opened()
    store.add([0], OK, HOST)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        with pytest.raises(OSError, match=r"No space left on device\. Finished trials are kept"):
            store.save()
    assert list(opened().rows) == [0]


def test_more_sizes_and_another_name_or_order_keep_the_rows(opened):
    opened().add([0, 1], OK, HOST)
    store = opened("name = 'new'\nsizes = [32, 128, 64]\nseeds = 1\ntimeout = 5")
    assert [(place, row["M"]) for place, row in store.rows.items()] == [(1, 128), (2, 64)]
    assert {row["experiment"] for row in store.rows.values()} == {"new"}
    assert not (store.folder / "superseded").exists()


@pytest.mark.parametrize(
    ("columns", "change"),
    [
        (OK, "timeout = 1"),
        (OK, "memory_limit = '1 MiB'"),
        (OK, "threads = 2"),
        (OK, "solvers = 'naive'"),
        ({"status": "timeout"}, "timeout = 120"),
        (
            {"status": "out_of_memory", "memory_limit": meters.default_limit()},
            "memory_limit = '1 GiB'",
        ),
    ],
)
def test_rows_that_no_longer_stand_are_set_aside_with_a_warning(opened, columns, change):
    opened().add([0, 1], columns, HOST)
    assert len(opened().rows) == 2
    with pytest.warns(UserWarning, match="2 of the 2 trials .* kept in .*superseded"):
        store = opened(BASE + change)
    assert store.rows == {}
    earlier = read_results(store.folder / "superseded" / "1")
    assert earlier.trials["status"].to_list() == [columns["status"]] * 2
    assert earlier.manifest["experiments"][0]["timeout"] == 60


@pytest.mark.parametrize(
    ("reason", "stands"),
    [
        ("killed by SIGKILL", False),
        ("killed by SIGTERM: reading", False),
        ("exit status 137: Killed", False),
        ("while making the instance: killed by SIGKILL", False),
        ("each Dask worker that took this instance died", False),
        ("killed by SIGSEGV", True),
        ("exit status 1: killed by SIGKILL", True),
    ],
)
def test_a_machines_failure_is_run_again_and_a_solvers_is_not(opened, reason, stands):
    store = opened()
    store.add([0], OK, HOST)
    store.add([1], {"status": "crashed", "reason": reason}, HOST)
    assert list(opened().rows) == ([0, 1] if stands else [0])
    assert not (store.folder / "superseded").exists()


def test_running_out_of_the_default_memory_is_tried_again_where_there_is_more(opened):
    opened().add([0], {"status": "out_of_memory", "memory_limit": 2**20}, HOST)
    with pytest.warns(UserWarning, match="1 of the 1 trials"):
        assert opened().rows == {}


def test_evidence_stays_with_its_row(opened):
    store = opened()
    for place in (0, 1):
        kept = store.keep(WrongAnswer(f"case-{place}", {"case.json": b"{}"}))
        store.add([place], {"status": "wrong", "evidence": kept}, HOST)
    write(store.folder / "wrong", "notes.txt", "mine")
    with pytest.warns(UserWarning, match="1 of the 2 trials"):
        assert opened("sizes = 128\nseeds = 1").rows[0]["evidence"] == "wrong/case-1"
    assert {entry.name for entry in store.folder.glob("wrong/*")} == {"case-1", "notes.txt"}
    assert (store.folder / "superseded/1/wrong/case-0/case.json").is_file()


def test_changed_code_of_ours_sets_every_row_aside(opened, monkeypatch, tmp_path):
    from experiments.running import fingerprints

    shutil.copytree(fingerprints.ROOT / "algorithms", tmp_path / "copy" / "algorithms")
    monkeypatch.setattr(fingerprints, "ROOT", tmp_path / "copy")
    monkeypatch.setattr(fingerprints, "harness_hash", fingerprints.harness_hash.__wrapped__)
    opened().add([0, 1], OK, HOST)
    write(tmp_path / "copy" / "algorithms" / "trees", "rooting.py", "# edited")
    with pytest.warns(UserWarning, match="other code"):
        assert opened().rows == {}


@pytest.mark.parametrize("name", ["trials.parquet", "race.csv", "manifest.json", "written.json"])
def test_someone_elses_files_are_left_alone(opened, tmp_path, name):
    (tmp_path / "out").mkdir()
    theirs = write(tmp_path / "out", name, "{}")
    with pytest.raises((FileExistsError, ValueError), match=name):
        opened()
    assert theirs.read_text() == "{}"


@pytest.mark.parametrize(
    "name", ["manifest.json", "trials.parquet", "journal.jsonl", "wrong", "superseded", "figures"]
)
def test_a_link_in_a_strangers_folder_is_refused(opened, tmp_path, name):
    link, outside = opened().folder / name, tmp_path / "outside"
    if link.exists():
        link.rename(outside)
    link.symlink_to(outside)
    with pytest.raises(FileExistsError, match="symbolic link"):
        opened()


def test_a_case_that_the_user_has_edited_is_not_overwritten(opened):
    store, case = opened(), WrongAnswer("case", {"case.json": b"{}"})
    assert store.keep(case) == store.keep(case) == "wrong/case"
    edited = write(store.folder / "wrong/case", "case.json", "edited")
    assert store.keep(case) == "wrong/case-2"
    assert edited.read_text() == "edited"


def test_rows_that_do_not_say_what_was_timed_learn_it_from_the_manifest(opened):
    store = opened("sizes = 64\nseeds = 1\nsolvers = ['naive', { name = 'x', command = ['sh'] }]")
    store.add([0, 1], OK, HOST)
    trials = read_results(store.folder).trials
    assert trials.select("timing", "process_seconds").rows() == [("solve", None), ("process", 2)]


MINE = "solvers = {{ name = 'mine', command = ['sh', '{{block}}'], {} }}\n"


@pytest.mark.parametrize(
    ("text", "version"),
    [
        ("", 1),
        (MINE.format("parameters = { block = 1 }"), 1),
        ("families = { name = 'star', parameters = { radius = 2 } }", 1),
        (MINE.format("parameters = { block = [1, 2] }"), 2),
        (MINE.format("parameters = { block = 1 }, exact = false"), 2),
        (MINE.format("parameters = { block = 1 }, guarantee = '1 + ln n'"), 2),
        ("families = { name = 'star', parameters = { radius = [1, 2] } }", 2),
    ],
)
def test_the_format_version_is_on_the_disk_before_the_first_row(opened, text, version):
    assert read_manifest(opened(BASE + text).folder)["format_version"] == version


def test_the_format_version_falls_only_when_the_rows_that_need_it_are_gone(opened, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    store = opened(BASE + MINE.format("parameters = { block = [1, 2] }"))
    with monkeypatch.context() as patch:
        patch.setattr("experiments.running.store._write_trials", full)
        with pytest.raises(OSError, match="No space"):
            opened()
    assert read_manifest(store.folder)["format_version"] == 2
    assert read_manifest(opened().folder)["format_version"] == 1


def test_reading_needs_two_files_and_a_known_version(opened, tmp_path):
    store = opened()
    store.add([0, 1], OK, HOST)
    store.save()
    (copy := tmp_path / "copy").mkdir()
    with pytest.raises(ValueError, match="not a result folder"):
        read_results(copy)
    for name in ("manifest.json", "trials.parquet"):
        shutil.copy(store.folder / name, copy)
    assert len(read_results(copy).trials) == 2
    write(copy, "trials.parquet", "PAR1")
    with pytest.raises(ValueError, match=r"trials\.parquet is damaged"):
        read_results(copy)
    write(copy, "manifest.json", json.dumps({"format_version": 3}))
    with pytest.raises(ValueError, match="format version 3"):
        read_results(copy)
