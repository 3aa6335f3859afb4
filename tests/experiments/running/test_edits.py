"""An edit never meets old rows, and a fault that is not a solver's is never kept as one."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from experiments.running import fingerprints
from experiments.running.failures import failure_of, is_machine_failure
from experiments.running.plug_ins import imports
from experiments.running.plug_ins.watch import sitecustomize
from tests.support.running import Recorder, run, write

ONE_TRIAL = "sizes = 16\nseeds = 1\nmin_seconds = 0\n"
RIGHT = "from algorithms import cover as solve\n"
ELSEWHERE = "import pathlib, sys\nLIB = pathlib.Path(__file__).parents[1] / 'lib'\n"
ON_PATH = ELSEWHERE + "sys.path.insert(0, str(LIB))\n"


@pytest.fixture
def project(tmp_path):
    for name in ("project", "lib"):
        (tmp_path / name).mkdir()
    return tmp_path / "project"


def rerun(file, **options):
    """The status of each trial that the run did not find stored."""
    recorder = Recorder()
    run(file, file.parent / "out", recorder, **options)
    return [row["status"] for row in recorder.trials]


@pytest.mark.filterwarnings("ignore:.*were run with other")
@pytest.mark.slow
def test_a_solver_from_a_folder_that_the_plug_in_adds(project):
    write(project, "mine.py", ON_PATH + "from real import solve")
    real = write(project.parent / "lib", "real.py", RIGHT)
    file = write(project, "a.toml", ONE_TRIAL + "solvers = ['sweep', 'mine:solve']")
    assert rerun(file) == ["ok", "ok"]
    assert rerun(file) == []
    real.write_text("def solve(instance, covering_range): return [], []")
    assert rerun(file) == ["wrong"]


KILLED_AFTER_A_LATE_IMPORT = """
def solve(instance, covering_range):
    __import__("late")
    __import__("time").sleep(600 * (instance.location_count == 16))
"""


@pytest.mark.slow
def test_a_row_has_what_its_family_and_its_killed_solver_loaded(project):
    write(project, "mine.py", ON_PATH + KILLED_AFTER_A_LATE_IMPORT)
    write(project, "shapes.py", ON_PATH + "from made import family")
    write(project.parent / "lib", "late.py", "")
    made = "from generators import generate\nfamily = lambda *asked: generate('path', *asked)"
    write(project.parent / "lib", "made.py", made)
    text = ONE_TRIAL + "solvers = 'mine:solve'\nfamilies = 'shapes:family'\ntimeout = 0.3"
    (row,) = run(write(project, "a.toml", text), project / "out").to_dicts()
    assert row["status"] == "timeout"
    assert {"../lib/late.py", "../lib/made.py"} <= json.loads(row["imports"]).keys()


@pytest.mark.slow
def test_a_command_in_python_is_watched_too(project):
    write(project, "mine.py", ON_PATH + "import real\nopen(sys.argv[1], 'w').write(real.TABLE)")
    real = write(project.parent / "lib", "real.py", "TABLE = 'u\\n0\\n'")
    solver = "{ name = 'x', command = ['{python}', '-B', './mine.py', '{centers}'] }"
    file = write(project, "a.toml", f"{ONE_TRIAL}ranges = 1e6\nsolvers = [{solver}]")
    (column,) = run(file, project / "out")["imports"]
    assert imports.are_unchanged(column, project)
    real.write_text("TABLE = 'u\\n0\\n1\\n'")
    assert not imports.are_unchanged(column, project)


LOADERS = """
import importlib.util, os, runpy, sys
sys.path += ["lib", "lib/packed.zip"]
importlib.import_module("by_name")
import zipped, json, iniconfig
spec = importlib.util.spec_from_file_location("x", "lib/by_spec.py")
spec.loader.exec_module(importlib.util.module_from_spec(spec))
runpy.run_path("lib/by_runpy.py")
exec(open("lib/by_exec.py").read())
import edited
open("lib/edited.py", "a").write("x = 1")
if os.fork() == 0:
    import in_a_child
    os._exit(0)
os.wait()
class Holder: open = open
Holder().open("lib/data.txt").close()
print(sys.was_customised)
"""


def test_every_way_of_loading_code_is_logged(tmp_path):
    (tmp_path / "lib").mkdir()
    loaded = [f"{name}.py" for name in ("by_name", "by_spec", "by_runpy", "by_exec", "in_a_child")]
    for name in (*loaded, "edited.py", "unused.py", "data.txt"):
        write(tmp_path / "lib", name, "")
    with zipfile.ZipFile(tmp_path / "lib/packed.zip", "w") as archive:
        archive.writestr("zipped.py", "")
    own = write(tmp_path, "sitecustomize.py", "import sys\nsys.was_customised = True")
    log = imports.ImportLog(write(tmp_path, "log", ""), tmp_path, hashed=[own])
    environment = {
        "PYTHONPATH": f"{Path(sitecustomize.__file__).parent}:{tmp_path}",
        sitecustomize.LOG_VARIABLE: str(tmp_path / "log"),
    }
    output = subprocess.check_output([sys.executable, "-c", LOADERS], cwd=tmp_path, env=environment)
    found = log.loaded()
    log.close()
    assert output == b"True\n"
    files = {f"lib/{name}" for name in (*loaded, "packed.zip", "edited.py")}
    assert found.keys() == files | {"installed:iniconfig"}
    changed = [
        key for key in found if not imports.are_unchanged(json.dumps({key: found[key]}), tmp_path)
    ]
    assert changed == ["lib/edited.py"]
    assert not imports.are_unchanged('{"installed:iniconfig": "iniconfig 0.1"}', tmp_path)


def test_our_hash_has_every_module_of_ours_that_a_worker_imports():
    listing = (
        "import sys, experiments.running.bench\n"
        "for module in list(sys.modules.values()): print(getattr(module, '__file__', None))"
    )
    files = subprocess.check_output(
        [sys.executable, "-c", listing], cwd=fingerprints.ROOT, text=True
    )
    packages = [fingerprints.ROOT / name for name in ("algorithms", "generators", "experiments")]
    ours = {Path(file) for file in files.splitlines() if set(Path(file).parents) & set(packages)}
    assert fingerprints.ROOT / "experiments/solving/centers_check.py" in ours
    assert ours <= fingerprints.our_files()


@pytest.mark.parametrize(
    ("status", "reason", "is_kept"),
    [
        ("crashed", "ZeroDivisionError: division by zero (mine.py, line 3)", True),
        ("crashed", "killed by SIGABRT", True),
        ("timeout", "no answer within 1 s", True),
        ("crashed", "while making the instance: ValueError (shapes.py, line 3)", True),
        ("crashed", "while preparing the trial: killed by SIGABRT", False),
        ("crashed", "while compiling or loading kernels: killed by SIGSEGV", False),
        ("crashed", "while judging the answer: RuntimeError", False),
        ("timeout", "while judging the answer: no answer within 70 s", False),
        ("out_of_memory", "while preparing the trial: MemoryError", False),
        ("crashed", "exit status 1: cannot write: No space left on device", False),
        ("crashed", "OSError: [Errno 5] Input/output error (mine.py, line 3)", False),
        ("crashed", "ModuleNotFoundError: No module named 'late' (mine.py, line 3)", False),
    ],
)
def test_only_the_faults_of_a_plug_in_are_kept(status, reason, is_kept):
    assert is_machine_failure({"status": status, "reason": reason}) != is_kept


def test_a_damaged_cache_is_no_fault_of_the_solver_that_meets_it(tmp_path):
    write(tmp_path, "cached.py", "import numba\nf = numba.njit(cache=True)(lambda: 1)")
    namespace = {"__name__": __name__}
    source = compile((tmp_path / "cached.py").read_text(), tmp_path / "cached.py", "exec")
    exec(source, namespace)
    Path(namespace["f"]._cache._cache_file._index_path).write_bytes(b"")
    with pytest.raises(EOFError) as caught:
        namespace["f"]()
    assert is_machine_failure(failure_of(caught.value).row())


DIES_AFTER_THE_WARM_UP = """
import os
from algorithms import cover
from experiments.running.measuring import trial_result

def solve(instance, covering_range):
    trial_result._solver = lambda *_: os.abort()
    return cover(instance, covering_range)
"""


@pytest.mark.slow
def test_a_worker_that_dies_before_the_solver_runs_is_not_the_solvers_crash(project):
    write(project, "mine.py", DIES_AFTER_THE_WARM_UP)
    file = write(project, "a.toml", ONE_TRIAL + "solvers = 'mine:solve'")
    (row,) = run(file, project / "out").to_dicts()
    assert row["reason"].startswith("while preparing the trial: killed by SIGABRT")
    assert is_machine_failure(row)


@pytest.mark.parametrize(
    ("function", "files"),
    [
        ("algorithms.mine:solve", {"algorithms/mine.py": RIGHT}),
        ("algorithms.solvers:cover", {"algorithms/solvers.py": RIGHT}),
        ("generators:solve", {"generators.py": RIGHT}),
        ("experiments:solve", {"experiments/__init__.py": RIGHT}),
        ("mine:solve", {"mine.py": "from algorithms.b import solve", "algorithms/b.py": RIGHT}),
    ],
)
def test_a_folder_with_the_name_of_ours_is_pointed_out(project, function, files):
    for name, text in files.items():
        (project / name).parent.mkdir(exist_ok=True)
        write(project, name, text)
    file = write(project, "a.toml", f"solvers = '{function}'")
    with pytest.raises(ValueError, match=r"name of one of treecover's packages.* say to my_"):
        run(file, project / "out")
    assert not (project / "out").exists()


class Notes(Recorder):
    text = ""

    def noted(self, message):
        self.text += message


@pytest.mark.slow
def test_a_traceback_is_shown_on_request_though_the_crash_is_stored(project, monkeypatch):
    write(project, "mine.py", "def inner(): 1 / 0\ndef solve(*_): inner()")
    file = write(project, "a.toml", ONE_TRIAL + "solvers = 'mine:solve'")
    monkeypatch.delenv("TREECOVER_TRACEBACK", raising=False)
    run(file, project / "out", quiet := Notes())
    monkeypatch.setenv("TREECOVER_TRACEBACK", "1")
    trials = run(file, project / "out", asked := Notes())
    assert "Traceback" not in quiet.text
    assert 'mine.py", line 2, in solve' in asked.text
    assert trials["reason"].to_list() == ["ZeroDivisionError: division by zero (mine.py, line 1)"]
