import os
import subprocess
import sys

import pytest

from algorithms.kernels.cache_folders import private_folder, source_hash

SORTING = "from algorithms.kernels.sorting import *; bucketed(np.zeros(1, np.int32), 1)"
SOURCES = {
    "algorithms/sweep/scan.py": "from algorithms.sweep import (\n    front,\n    hulls,\n)",
    "algorithms/sweep/hulls.py": "from algorithms.trees.ancestors import climb",
    "algorithms/trees/ancestors.py": "from algorithms import LIMIT",
    "algorithms/__init__.py": "from algorithms.sweep.scan import LIMIT",
    "algorithms/paper/hull.py": "from algorithms.sweep import scan",
}


@pytest.mark.parametrize("edited", SOURCES)
def test_an_edit_recompiles_the_kernels_that_could_call_it(tmp_path, edited):
    hashes = set()
    for root, edit in ((tmp_path / "before", ""), (tmp_path / "after", "\nLIMIT = 2")):
        for name, source in SOURCES.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(source + edit * (name == edited))
        hashes.add(source_hash(root / "algorithms/sweep/scan.py", root))
    assert len(hashes) == (1 if "paper" in edited else 2)


def test_with_no_home_all_processes_share_one_folder_and_warn_once(tmp_path):
    (temporary := tmp_path / "tmp").mkdir()
    (home := tmp_path / "home").write_text("a file, so that even root cannot make a folder in it")
    changed = {"HOME": home, "TMPDIR": temporary, "NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": ""}
    command = [sys.executable, "-c", SORTING]
    process = subprocess.run(command, env=os.environ | changed, capture_output=True, text=True)
    assert process.returncode == 0, process.stderr
    assert process.stderr.count("compiled code is kept in") == 1
    assert [private_folder(temporary)] == list(temporary.iterdir())


def test_windows_has_no_user_ids_and_needs_none(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "getuid")
    assert private_folder(tmp_path) == tmp_path / "treecover"


@pytest.mark.parametrize("obstacle", ["open folder", "link", "file", "another's folder"])
def test_a_folder_that_is_not_private_is_passed_over(tmp_path, monkeypatch, obstacle):
    usual = tmp_path / f"treecover-{os.getuid()}"
    if obstacle == "open folder":
        usual.mkdir()
        usual.chmod(0o777)
    elif obstacle == "link":
        (tmp_path / "target").mkdir(mode=0o700)
        usual.symlink_to(tmp_path / "target")
    elif obstacle == "file":
        usual.touch(mode=0o700)
    else:
        other = os.getuid() + 1
        monkeypatch.setattr(os, "getuid", lambda: other)
        (usual := tmp_path / f"treecover-{other}").mkdir(mode=0o700)
    folder = private_folder(tmp_path)
    assert folder.name.startswith(f"{usual.name}-")
    assert folder.stat().st_mode & 0o777 == 0o700
    if obstacle != "another's folder":
        assert private_folder(tmp_path) == folder
