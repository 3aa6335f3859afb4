import csv
from pathlib import Path

import polars as pl
import pytest

from generators.formats.text.read_table import Column, read_table
from generators.output.safe_writing import whole_file, whole_folder, write_csv, write_text


def contents(folder):
    return {
        str(path.relative_to(folder)): path.is_file() and path.read_text()
        for path in folder.rglob("*")
    }


def fill(folder, files, replacing=(), then=None):
    with whole_folder(folder, replacing) as draft:
        for name, text in files.items():
            (draft / name).write_text(text)
        if then:
            raise then


def test_a_failed_write_leaves_the_old_file(tmp_path):
    write_text("old", tmp_path / "a.txt")

    def interrupted():
        with whole_file(tmp_path / "a.txt") as draft:
            draft.write_text("half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert contents(tmp_path) == {"a.txt": "old"}


def test_a_failed_folder_leaves_nothing(tmp_path):
    with pytest.raises(RuntimeError):
        fill(tmp_path / "deep" / "out", {"a": "1"}, then=RuntimeError())
    assert contents(tmp_path) == {}


def test_a_folder_replaces_only_its_earlier_files(tmp_path):
    fill(tmp_path, {"a": "1", "stale": "1", "notes": "mine"})
    fill(tmp_path, {"a": "2", "b": "2"}, replacing=["a", "stale", "../outside"])
    assert contents(tmp_path) == {"a": "2", "b": "2", "notes": "mine"}


def test_a_clash_with_an_unrelated_file_changes_nothing(tmp_path):
    fill(tmp_path, {"a": "1", "b": "mine"})
    with pytest.raises(FileExistsError, match="not from an earlier output"):
        fill(tmp_path, {"a": "2", "b": "2"}, replacing=["a"])
    assert contents(tmp_path) == {"a": "1", "b": "mine"}


def test_a_failed_move_is_undone(tmp_path, monkeypatch):
    fill(tmp_path, {"a": "1", "b": "1"})
    rename = Path.rename

    def failing(source, destination):
        if source.parts[-2:] == ("new", "b"):
            raise OSError("disk full")
        return rename(source, destination)

    monkeypatch.setattr(Path, "rename", failing)
    with pytest.raises(OSError, match="disk full"):
        fill(tmp_path, {"a": "2", "b": "2"}, replacing=["a", "b"])
    assert contents(tmp_path) == {"a": "1", "b": "1"}


def test_files_and_folders_are_not_mistaken_for_each_other(tmp_path):
    write_text("mine", tmp_path / "file")
    with pytest.raises(NotADirectoryError):
        fill(tmp_path / "file", {"a": "1"})
    with pytest.raises(IsADirectoryError):
        write_text("text", tmp_path)
    assert contents(tmp_path) == {"file": "mine"}


def test_formulas_stay_text_and_read_back(tmp_path):
    names = ["=1+1", "+a", "-5", "@b", "'=c", "''-d", "'e", "007", "NA", 'x,"y"\nz', "#1"]
    write_csv(pl.DataFrame({"name": names, "value": -0.1}), tmp_path / "t.csv")
    with (tmp_path / "t.csv").open(newline="") as stream:
        rows = list(csv.reader(stream))[1:]
    assert not any(name.startswith(tuple("=+-@")) for name, _ in rows)
    assert {value for _, value in rows} == {"-0.1"}
    table = read_table(tmp_path / "t.csv", {"name": Column("name")})
    assert table.frame["name"].to_list() == names
