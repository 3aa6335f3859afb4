"""Only what we wrote in a result folder is replaced or removed."""

import errno
import itertools
import json
import os
import shutil
from pathlib import Path

import pytest

from experiments.owned_files import RECORD, begin_record, replace_report, require_room
from generators.output.edits import checksum

FIRST = {"report.html": b"1", "race.csv": b"1", "figures/a.pdf": b"1", "tables/a.tex": b"1"}
SECOND = {"report.html": b"2", "race.csv": b"1", "figures/b.pdf": b"2", "paper/c.pdf": b"2"}
EARLY = {
    "report.html": b'<title>treecover report</title><a href="figures/a.pdf">',
    "claims.csv": b"claim,verdict,tightness,excess\n",
    "figures/a.pdf": b"early",
}

pytestmark = pytest.mark.filterwarnings("error")


def put(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    found = {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}
    ours = (RECORD, "manifest.json", ".treecover-")
    return {name: content for name, content in found.items() if not name.startswith(ours)}


@pytest.fixture
def folder(tmp_path):
    folder = put(tmp_path / "results", {"manifest.json": b"{}"})
    begin_record(folder)
    replace_report(folder, FIRST)
    return folder


def test_the_earlier_report_goes_and_the_users_files_stay(folder):
    own = {"figures/a-2.pdf": b"mine", "paper/main.tex": b"mine", "centers.csv": b"mine"}
    replace_report(put(folder, own), SECOND)
    assert contents(folder) == SECOND | own


@pytest.mark.parametrize("name", ["figures/b.pdf", "paper/c.pdf", "paper", "paper/c.pdf/inner"])
def test_a_users_file_under_a_name_that_is_newly_wanted_is_refused(folder, name):
    put(folder, {name: b"mine"})
    with pytest.raises(OSError, match=name.removesuffix("/inner")):
        replace_report(folder, SECOND)
    assert contents(folder) == FIRST | {name: b"mine"}


def test_an_edited_file_is_copied_if_it_is_in_the_way_and_else_left(folder):
    put(folder, {"race.csv": b"edited", "figures/a.pdf": b"edited"})
    with pytest.warns(UserWarning, match=r"race\.csv may have been edited.*replaced/1"):
        replace_report(folder, SECOND)
    replace_report(folder, SECOND)
    kept = {"replaced/1/race.csv": b"edited", "figures/a.pdf": b"edited"}
    assert contents(folder) == SECOND | kept


def test_a_report_without_a_record_is_known_by_its_page_and_headers(tmp_path):
    own = {"figures/a-2.pdf": b"mine"}
    with pytest.warns(UserWarning, match="keeps a copy"):
        replace_report(put(tmp_path, EARLY | own), SECOND)
    copies = {f"replaced/1/{name}": content for name, content in EARLY.items()}
    assert contents(tmp_path) == SECOND | own | copies


@pytest.mark.parametrize("name", ["race.csv", "figures/b.pdf"])
def test_without_a_record_a_users_file_is_refused_too(tmp_path, name):
    with pytest.raises(FileExistsError, match=name):
        replace_report(put(tmp_path, EARLY | {name: b"mine"}), SECOND)
    assert contents(tmp_path) == EARLY | {name: b"mine"}


def test_equal_files_are_taken_over_in_silence(tmp_path):
    replace_report(put(tmp_path, FIRST), FIRST)
    replace_report(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND


def test_after_a_kill_at_any_rename_the_next_report_knows_its_files(folder, tmp_path, monkeypatch):
    states = []

    def photographed(rename):
        def renaming(*paths):
            states.append(shutil.copytree(folder, tmp_path / str(len(states))))
            return rename(*paths)

        return renaming

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", photographed(Path.rename))
        patch.setattr(Path, "replace", photographed(Path.replace))
        replace_report(folder, SECOND)
    assert len(states) > len(FIRST) + len(SECOND)
    third = dict.fromkeys(["report.html", "figures/b.pdf"], b"3")
    for state in states:
        replace_report(state, third)
        assert contents(state) == third


@pytest.mark.parametrize("writes", range(len(SECOND) + 1))
def test_a_full_disk_changes_nothing_and_is_named(folder, monkeypatch, writes):
    calls = itertools.count()

    def fsync(_):
        if next(calls) == writes:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OSError, match="No space") as refusal:
        replace_report(folder, SECOND)
    assert refusal.value.filename == str(folder / [*SECOND, RECORD][writes])
    assert contents(folder) == FIRST


def test_a_strangers_record_reaches_nothing_but_a_report(folder, tmp_path):
    put(tmp_path, {"outside/file": b"mine", "results/trials.parquet": b"mine"})
    (folder / "paper").symlink_to(tmp_path / "outside")
    paths = ["../outside/file", "figures/../../outside/file", str(tmp_path / "outside/file")]
    paths += ["paper/file", "trials.parquet", "figures/..", "figures/\0", "figures/" + "x" * 999]
    record = json.loads((folder / RECORD).read_text())
    record["treecover wrote"] |= {path: [checksum(b"mine")] for path in paths}
    (folder / RECORD).write_text(json.dumps(record))
    replace_report(folder, FIRST)
    assert (tmp_path / "outside/file").exists()
    assert (folder / "trials.parquet").exists()


@pytest.mark.parametrize("name", ["../x", "/x", "paper/../x", "paper/a/b", "manifest.json"])
def test_a_report_has_no_file_elsewhere(folder, name):
    with pytest.raises(ValueError, match="cannot be a file of the report"):
        replace_report(folder, {name: b""})


@pytest.mark.parametrize("name", ["paper", "replaced", RECORD])
def test_nothing_is_written_through_a_link(folder, tmp_path, name):
    (outside := tmp_path / "outside").mkdir()
    put(folder, {"race.csv": b"edited"})
    (folder / name).unlink(missing_ok=True)
    (folder / name).symlink_to(outside)
    with pytest.raises(FileExistsError, match="symbolic link"):
        replace_report(folder, SECOND)
    assert not list(outside.iterdir())


def test_a_link_in_place_of_our_file_is_replaced_and_not_followed(folder, tmp_path):
    put(tmp_path, {"outside": b"mine"})
    (folder / "report.html").unlink()
    (folder / "report.html").symlink_to(tmp_path / "outside")
    with pytest.warns(UserWarning, match="report.html"):
        replace_report(folder, SECOND)
    assert (tmp_path / "outside").read_bytes() == b"mine"
    assert (folder / "replaced/1/report.html").is_symlink()


@pytest.mark.parametrize(
    "text", ["", "[]", "{}", '{"treecover wrote": {"a": 1}}', "[" * 2000], ids=len
)
def test_a_damaged_record_is_named(folder, text):
    (folder / RECORD).write_text(text)
    with pytest.raises(ValueError, match=r"written\.json is damaged"):
        replace_report(folder, SECOND)


@pytest.mark.parametrize("name", ["race.csv", "journal.jsonl", "figures/x", "paper/c.pdf", "wrong"])
def test_a_first_run_needs_its_names_to_be_free(tmp_path, name):
    require_room(put(tmp_path, {"notes.txt": b"", "paper/main.tex": b""}), ["c.pdf"])
    with pytest.raises(OSError, match=name.removesuffix("/x")):
        require_room(put(tmp_path, {name: b"mine"}), ["c.pdf"])


@pytest.mark.parametrize("name", ["centers.csv", "paper/c.pdf"])
def test_a_later_run_needs_the_names_that_it_newly_wants(folder, name):
    require_room(folder, ["c.pdf"])
    with pytest.raises(FileExistsError, match=name):
        require_room(put(folder, {name: b"mine"}), ["c.pdf"])
