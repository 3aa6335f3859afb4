"""Solvers and families that a notebook or a script defines."""

import json
import os
import pickle
import random
import subprocess
import sys
import threading

import pytest

from algorithms import cover
from experiments.running import Experiment, read_results
from experiments.running.plan import plan
from experiments.running.plug_ins.pickled import PickledFunction
from tests.support.running import write

SCRIPT = """
import abc, collections, dataclasses, enum, functools, typing
from random import choice
import numba, numpy as np
from numpy.random import permutation
from algorithms import cover

NAMES = {"alpha", "beta", "gamma", "delta"}
TABLE = np.arange(4)
UNUSED = 1

class Colour(enum.Enum):
    RED = 1

class Pair(typing.NamedTuple):
    low: int = 0

@dataclasses.dataclass
class Node(abc.ABC):
    children: list = dataclasses.field(default_factory=list)

    @property
    def weight(self):
        return 10

@functools.cache
def depth(count):
    return count and depth(count - 1) + 20

@numba.njit
def compiled(x):
    return x + 30

def scaled(factor):
    return lambda x: factor * x

double = scaled(40)

def solve(instance, covering_range, slack=50):
    used = [name in {"a", "b", "c"} for name in NAMES], TABLE, Colour.RED, Pair(), Node().weight
    used = depth(2), compiled, double(1), choice([1]), permutation(1), collections.Counter()
    return cover(instance, covering_range)
"""
PRINT_HASH = """
from experiments.running.plug_ins.pickled import PickledFunction
print(PickledFunction.of(solve).digest)
"""


def defined(source, name="solve"):
    namespace = {"__name__": "__main__"}
    exec(compile(source, f"<cell {random.random()}>", "exec"), namespace)
    return namespace[name]


def key(source):
    return plan([Experiment(name="a", solvers=[defined(source)])])[0].trial.key


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(instance, covering_range)", "(instance, covering_range / 2)"),
        ('"delta"', '"epsilon"'),
        ("arange(4)", "arange(5)"),
        ("RED = 1", "RED = 2"),
        ("low: int = 0", "low: int = 1"),
        ("default_factory=list", "default_factory=set"),
        ("import choice", "import sample as choice"),
        *((str(number), str(number + 1)) for number in (10, 20, 30, 40, 50)),
    ],
)
def test_an_edit_to_the_function_or_to_what_it_uses_changes_its_trials(old, new):
    assert key(SCRIPT.replace(old, new)) != key(SCRIPT)


def test_other_edits_change_none():
    assert key("\n\n# a remark" + SCRIPT.replace("UNUSED = 1", "UNUSED = 2")) == key(SCRIPT)


@pytest.mark.slow
def test_the_hash_is_the_same_in_another_process(tmp_path):
    script = write(tmp_path, "script.py", SCRIPT + PRINT_HASH)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONHASHSEED": "5"}
    printed = subprocess.check_output([sys.executable, script], env=environment, text=True)
    assert printed.strip() == PickledFunction.of(defined(SCRIPT)).digest


def test_the_function_arrives_whole_and_draws_from_the_global_generator():
    arrived = pickle.loads(PickledFunction.of(defined(SCRIPT)).content).__globals__
    assert arrived["choice"] is random.choice
    assert arrived["depth"](2) == 40
    assert arrived["depth"].cache_info().currsize == 3


def test_a_function_of_a_module_is_named_by_it_and_any_other_by_its_script():
    experiment = Experiment(name="a", solvers=[cover, {"name": "x", "function": defined(SCRIPT)}])
    stored = json.loads(experiment.model_dump_json())["solvers"]
    assert [(entry["name"], entry["function"]) for entry in stored] == [
        ("cover", "algorithms.solvers:cover"),
        ("x", "__main__:solve"),
    ]


def test_what_cannot_be_sent_is_refused_with_its_cause():
    lock = threading.Lock()
    with pytest.raises(ValueError, match=r"<lambda>: .*cannot be sent to a worker.*lock"):
        plan([Experiment(name="a", solvers=[lambda *_: lock])])


CELLS = [
    "import os\n"
    "from algorithms import medians\n"
    "from experiments.running import Experiment, run\n"
    "from generators import generate",
    "def chosen(instance):\n    return medians(instance)",
    "def every_median(instance, covering_range):\n"
    "    if instance.location_count == 48:\n"
    "        os.abort()\n"
    "    return chosen(instance)\n"
    "def paths(size, seed):\n"
    "    return generate('path', size, seed), 4.0",
    "solvers = ['sweep', {'function': every_median, 'exact': False}]\n"
    "experiment = Experiment(name='a', solvers=solvers, families=paths, sizes=[32, 48], seeds=1)",
    "run(experiment, 'out')",
    "def chosen(instance):\n    return medians(instance)[:1]",
    "run(experiment, 'out')",
]


@pytest.mark.slow
def test_a_real_kernel_races_a_function_of_a_cell(tmp_path, monkeypatch):
    nbclient, nbformat = map(pytest.importorskip, ("nbclient", "nbformat"))
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.chdir(tmp_path)
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    nbclient.NotebookClient(notebook, timeout=600, kernel_name="python3").execute()
    before = read_results(tmp_path / "out/superseded/1").trials
    assert before.select("family", "solver", "status").rows() == [
        ("paths", "sweep", "ok"),
        ("paths", "every_median", "ok"),
        ("paths", "sweep", "ok"),
        ("paths", "every_median", "crashed"),
    ]
    assert before["centers"][1] == 8
    assert "Running 2 of 4 trials" in "".join(
        one.get("text", "") for one in notebook.cells[-1].outputs
    )
    assert read_results(tmp_path / "out").trials["status"][1] == "wrong"
