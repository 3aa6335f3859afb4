"""Parameters of solvers and families, and the seeds that solvers get."""

import re

import numpy as np
import pytest

from experiments.running import Experiment, read_experiment
from experiments.running.plan import plan
from tests.support.running import Recorder, run, write

MINE = """
import random, time
import numpy as np
from algorithms import Work, cover
from generators import generate

def solve(instance, covering_range, block, shuffle=False, seed=-1):
    if block == 3 and instance.location_count == 40:
        time.sleep(600)
    told = {"block": block, "shuffle": int(shuffle), "seed": seed}
    drawn = {"python": random.randrange(2**30), "numpy": np.random.randint(2**30)}
    return cover(instance, covering_range).centers, Work(told | drawn)

def family(size, seed, spread):
    return generate("path", size, seed, radius=spread)
"""
SCRIPT = """
printf 'u\\n0\\n' > "$1"
printf '{"operations": {"%s %s": 1}}' "$3" "$4" > "$2"
"""


def planned(folder, text):
    write(folder, "mine.py", MINE)
    return plan([read_experiment(write(folder, "a.toml", text))])


def solver(parameters):
    return f"solvers = [{{ function = 'mine:solve', parameters = {{ {parameters} }} }}]\n"


def family(parameters, name="random"):
    return f"families = [{{ name = '{name}', parameters = {{ {parameters} }} }}]\n"


def test_lists_make_a_grid_and_each_value_is_a_column(tmp_path):
    text = solver("shuffle = true, block = [1, 2]") + family("radius = [0, 0.5]")
    rows = [one.labels for one in planned(tmp_path, text + "sizes = [8, 16]\nseeds = 1")]
    values = {(row["param_block"], row["param_shuffle"], row["param_radius"]) for row in rows}
    assert values == {(1, True, 0), (2, True, 0), (1, True, 0.5), (2, True, 0.5)}
    names = {(row["solver"], row["solver_parameters"], row["family"]) for row in rows}
    assert names == {("mine:solve", "block shuffle", "random")}
    assert {(row["varies"], row["setting"]) for row in rows} == {("M", "")}
    assert len(rows) == 8


@pytest.mark.parametrize(
    ("text", "varies", "settings"),
    [
        ("sizes = 8", "radius", {""}),
        ("sizes = 8\nvaries = 'block'", "block", {""}),
        ("sizes = [8, 16]\nvaries = 'radius'", "radius", {"M = 8", "M = 16"}),
    ],
)
def test_a_parameter_can_be_what_varies(tmp_path, text, varies, settings):
    rows = planned(tmp_path, solver("block = 1") + family("radius = [1, 2]") + text)
    assert {row.labels["varies"] for row in rows} == {varies}
    assert {row.labels["setting"] for row in rows} == settings


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (solver("block = 1"), solver("block = [1, 2]")),
        (solver("block = 1, shuffle = true"), solver("shuffle = [true, false], block = 1")),
        (family("radius = 1"), family("radius = [2, 1]")),
    ],
)
def test_one_more_value_adds_only_its_trials(tmp_path, before, after):
    old, new = ({row.trial.key for row in planned(tmp_path, text)} for text in (before, after))
    assert old < new
    assert len(new) == 2 * len(old)


def test_a_promise_is_part_of_a_trial_and_the_papers_figures_are_not(tmp_path):
    def key(promise="", more=""):
        text = f"solvers = [{{ function = 'mine:solve'{promise} }}]\n{more}"
        return planned(tmp_path, text)[0].trial.key

    promises = ("", ", exact = false", ", guarantee = 2", ", guarantee = 3")
    assert len(set(map(key, promises))) == 4
    assert key(more="[[figures]]\nkind = 'runtime'\nout = 'a.pdf'") == key()


def test_python_may_give_values_in_any_sequence():
    grid = {"a": range(2), "b": np.array([0.5, 1]), "c": ("x", "y"), "d": np.int64(3)}
    (entry,) = Experiment(name="a", solvers=[{"function": "m:f", "parameters": grid}]).solvers
    assert repr(entry.parameters) == "{'a': [0, 1], 'b': [0.5, 1.0], 'c': ['x', 'y'], 'd': [3]}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (solver("block = []"), "block has no value"),
        (solver("block = [1, 1.0]"), "1 is listed twice"),
        (solver("block = [1, true]"), "both numbers and truth values"),
        (solver("block = [[1]]"), "a number, a truth value or text, not [1]"),
        (solver("block = nan"), "must be finite"),
        (solver('block = "a\\u0000"'), "must be printable"),
        (solver("'a b' = 1"), "cannot be a parameter's name"),
        (solver("seed = 1"), "'seed' is set by the experiment"),
        (solver("k = 1"), "'k' is set by the experiment"),
        (solver("radius = 1") + family("radius = 1"), "both have a parameter radius"),
        (solver("block = 'a'") + "varies = 'block'", "the values of block are not numbers"),
        (solver("block = 1") + "varies = 'blok'", "Did you mean 'block'"),
        (family("radios = 1"), "random has no parameter radios; it has radius"),
        (family("radius = 1", "comb"), "it has none"),
        (family("radius = [1, -1]"), "radius must be a number from 0"),
        (family("size = 1", "mine:family"), "'size' is set by the experiment"),
        ("solvers = [{ name = 'sweep', parameters = { a = 1 } }]", "has no parameters"),
        ("solvers = [{ name = 'sweep', guarantee = 2 }]", "is exact"),
        ("solvers = [{ name = 'x', command = ['sh'], parameters = { a = 1 } }]", "holds {a}"),
        ("solvers = [{ function = 'a:b', guarantee = 0.5 }]", "a ratio of 1 or more"),
        ("solvers = [{ function = 'a:b', guarantee = true }]", "a ratio of 1 or more"),
        ("solvers = [{ function = 'a:b', guarantee = 2, exact = true }]", "is not exact"),
        ("solvers = [{ function = 'a:b', guarantee = 'O(log n)' }]", "give its constants"),
        ("solvers = [{ function = 'a:b', guarantee = '1 + eps' }]", "unknown name 'eps'"),
        ("solvers = [{ function = 'a:b', guarantee = 'k' }]", "k has no value in cover"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        planned(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (solver("blok = 1"), "does not take a parameter blok"),
        (family("spred = 1", "mine:family"), "cannot be called with (size, seed, spred=...)"),
    ],
)
def test_a_parameter_that_a_function_lacks_is_refused_before_anything_runs(tmp_path, text, message):
    write(tmp_path, "mine.py", MINE)
    with pytest.raises(ValueError, match=re.escape(message)):
        run(write(tmp_path, "a.toml", text), tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_a_command_gets_its_parameters_and_the_seed(tmp_path):
    write(tmp_path, "mine.sh", SCRIPT)
    command = "['sh', 'mine.sh', '{centers}', '{report}', '--edge={edge},{fast}', '{seed}']"
    entry = f"name = 'x', command = {command}, parameters = {{ edge = 0.1, fast = true }}"
    text = f"solvers = [{{ {entry} }}]\nsizes = 8\nseeds = [7]\nranges = 1e6\nmin_seconds = 0"
    trials = run(write(tmp_path, "a.toml", text), tmp_path / "out")
    assert trials["ops_--edge=0.1,true 7"].to_list() == [1]


@pytest.mark.slow
def test_each_value_is_given_timed_out_and_resumed_by_itself(tmp_path):
    write(tmp_path, "mine.py", MINE)
    rest = family("spread = 0.0", "mine:family") + "sizes = [40, 48]\nseeds = [5, 6]\ntimeout = 0.5"
    first = run(
        write(tmp_path, "a.toml", solver("block = 1, shuffle = true") + rest), tmp_path / "o"
    )
    assert first.select("ops_block", "ops_shuffle").unique().rows() == [(1, 1)]
    assert first["ops_seed"].to_list() == first["seed"].to_list()
    assert first["least_range"].max() < 1e-12
    for generator in ("ops_python", "ops_numpy"):
        assert first[generator].n_unique() == first.select(generator, "seed").n_unique() == 2

    recorder = Recorder()
    file = write(tmp_path, "a.toml", solver("block = [1, 2, 3], shuffle = true") + rest)
    trials = run(file, tmp_path / "o", recorder)
    assert {row["param_block"] for row in recorder.trials} == {2, 3}
    statuses = trials.filter(size=48, seed=5).select("param_block", "status").rows()
    assert statuses == [(1, "ok"), (2, "ok"), (3, "skipped")]
