import re
from pathlib import Path

import pytest

from experiments.running import Experiment, read_experiment
from experiments.running.plan import plan
from experiments.running.provenance import new_manifest
from experiments.trials.columns import COLUMNS
from tests.support.running import write

PAGE = (Path(__file__).parents[3] / "docs" / "experiments.md").read_text()
FOLDERS_PAGE = (Path(__file__).parents[3] / "docs" / "result-folders.md").read_text()
CLAIM = "[[claims]]\nname = 'c'\nsolver = 'sweep'\nbound = 'M log M'\n"
COMMAND = "solvers = [{ name = 'x', command = ['sh'] }]\n"


def planned(folder, text, name="study.toml"):
    return plan([read_experiment(write(folder, name, text))])


def test_the_examples_in_the_docs_give_one_row_for_each_trial(tmp_path):
    examples = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)
    assert [len(planned(tmp_path, text)) for text in examples] == [3 * 2 * 3 * 3, 2 * 5 * 3 * 3]


def test_the_docs_name_every_key_and_column():
    assert [name for name in Experiment.model_fields if f"`{name}`" not in PAGE] == []
    assert [name for name in COLUMNS if f"`{name}`" not in FOLDERS_PAGE] == []


def test_defaults(tmp_path):
    experiment = read_experiment(write(tmp_path, "my study.toml", "sizes = 1e3"))
    assert (experiment.name, experiment.sizes, experiment.varies) == ("my study", [1000], "M")
    assert (experiment.families, experiment.seeds) == (["random"], [0, 1, 2])


@pytest.mark.parametrize(
    ("text", "varies"),
    [
        ("points = [1, 2]", "n"),
        ("vertices = [10, 20]", "vertices"),
        ("problem = 'kcenter'\nk = [1, 2]", "k"),
        ("range_factors = [1, 2.5]", "range"),
        ("points = [1, 2]\nranges = [1, 2]\nvaries = 'range'", "range"),
    ],
)
def test_the_swept_quantity_is_the_one_that_varies(tmp_path, text, varies):
    assert {row.labels["varies"] for row in planned(tmp_path, f"sizes = 64\n{text}")} == {varies}


def test_a_grid_labels_its_series(tmp_path):
    rows = planned(tmp_path, "sizes = [64, 128]\npoint_shares = [0.001, 0.5]\nseeds = 1")
    assert [(row.trial.recipe.points, row.labels["setting"]) for row in rows] == [
        (1, "n = 0.001 M"),
        (32, "n = 0.5 M"),
        (1, "n = 0.001 M"),
        (64, "n = 0.5 M"),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("timout = 3", "unknown key 'timout'. Did you mean 'timeout'"),
        ("solvers = ['naive', 'papr']", "item 2: unknown solver 'papr'. Did you mean 'paper'"),
        ("families = ['caterpiller']", "Did you mean 'caterpillar'"),
        ("solvers = [{ name = 'naive', maxsize = 3 }]", "Did you mean 'max_size'"),
        ("solvers = [{ name = 'x', command = 'a b' }]", "no shell is used"),
        ("solvers = [{ name = 'paper', function = 'a:b' }]", "built-in solver"),
        ("solvers = ['mine.py:solve']", "is not module:function"),
        ("solvers = ['absent:solve']", "there is no module absent"),
        ("solvers = [{ name = 'x', command = ['./absent'] }]", "there is no program ./absent"),
        ("solvers = [{ name = 'x', command = ['sh', '{k}'] }]", "{k} has no value"),
        ("solvers = [{ name = 'x', command = ['sh', '{centres}'] }]", "Did you mean 'centers'"),
        ("solvers = [{ name = 'x', command = ['sh'], depends_on = 'gone' }]", "does not exist"),
        ("solvers = ['naive', 'naive']", "'naive' is listed twice"),
        ("sizes = [64, 0]", "sizes, item 2: must be greater than or equal to 1"),
        ("sizes = [true]", "must be a valid integer"),
        ("sizes = []", "the list is empty"),
        ("seeds = 0", "give a count"),
        ("timeout = nan", "timeout: must be a finite number"),
        ("memory_limit = 512", "4 GiB"),
        ("k = 3", "k does not apply"),
        ("problem = 'k_center'\nranges = 1", "ranges does not apply"),
        ("points = 3\npoint_shares = 0.5", "not both"),
        ("files = 'a.nwk'\nsizes = 64", "only files"),
        ("files = ['a/x.nwk', 'b/x.nwk']", "'x.nwk' is listed twice"),
        ("families = ['mine.py:broom']", "is not module:function"),
        ("families = ['absent:broom']", "family absent:broom: there is no module absent"),
        ("families = [{ name = 'star', function = 'a:b' }]", "built-in family"),
        ("families = [{ name = 'x' }]", "families, item 1: unknown family 'x'"),
        ("families = [3]", "a family is a name"),
        ("files = [{ glob = 'data/*.nwk' }]", "matches data/*.nwk"),
        ("files = [{ glob = '*.nwk', tree = 'a.nwk' }]", "give either"),
        ("files = [{ name = 'x' }]", "give either"),
        ("solvers = [{ function = 'a:b', instructions = true }]", "only for a command"),
        (CLAIM.replace("M log M", "M log x"), "claim c: "),
        (CLAIM.replace("M log M", "k M"), "claim c: k has no value in cover"),
        (CLAIM.replace("'c'", "'theorem'"), "'theorem' is a built-in claim"),
        (CLAIM + CLAIM, "claims: 'c' is listed twice"),
        ("solvers = 'naive'\n" + CLAIM, "claim c: unknown solver 'sweep'"),
        (CLAIM + "measure = 'instructions'", "instructions = true"),
        (CLAIM + "measure = 'second'", "Did you mean 'seconds'"),
        (CLAIM + "measure = 'hull'", "Did you mean 'hulls'"),
        ("solvers = 'milp'\n" + CLAIM.replace("sweep", "milp"), "Choose from peak_bytes, seconds."),
        (COMMAND + CLAIM.replace("sweep", "x"), "has no {report}"),
        (COMMAND + CLAIM.replace("sweep", "x") + "measure = 'scan'", "nothing counts 'scan'"),
        ("sizes = [64", "is not valid TOML"),
        ("# sizes = 64", "sets nothing"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        planned(tmp_path, text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(tmp_path, encoding):
    (tmp_path / "a.toml").write_bytes('name = "größe"\r\nsizes = [64]\r\n'.encode(encoding))
    assert read_experiment(tmp_path / "a.toml").name == "größe"


@pytest.mark.parametrize("edited", ["mine.py", "helper.py", "pack/deep.py", "table.bin"])
@pytest.mark.parametrize("solver", ["function = 'mine:solve'", "command = ['{python}', 'mine.py']"])
def test_an_edit_to_anything_a_plug_in_uses_changes_its_trials_alone(tmp_path, solver, edited):
    (tmp_path / "pack").mkdir()
    write(tmp_path, "mine.py", "def solve(instance, covering_range):\n    import helper\n")
    write(tmp_path, "helper.py", "import numpy\nfrom pack import deep\n")
    for name in ("pack/deep.py", "table.bin", "unrelated.py"):
        write(tmp_path, name, "")
    entry = f"{{ name = 'mine', {solver}, depends_on = 'table.bin' }}"

    def keys():
        rows = planned(tmp_path, f"sizes = 64\nseeds = 1\nsolvers = ['naive', {entry}]")
        return [row.trial.key for row in rows]

    before = keys()
    write(tmp_path, "unrelated.py", "x = 1")
    assert keys() == before
    write(tmp_path, edited, (tmp_path / edited).read_text() + "x = 1")
    assert [old == new for old, new in zip(before, keys(), strict=True)] == [True, False]


def test_an_edit_to_a_users_file_changes_its_trials(tmp_path):
    def key(newick):
        write(tmp_path, "tree.nwk", newick)
        return planned(tmp_path, "files = 'tree.nwk'")[0].trial.key

    assert key("(a:1,b:2);") == key("(a:1, b:2);\n") != key("(a:1,b:3);")


def test_claims_are_stored_and_change_no_trial(tmp_path):
    plain, claimed = (planned(tmp_path, "sizes = 64\n" + text) for text in ("", CLAIM))
    assert [row.trial.key for row in plain] == [row.trial.key for row in claimed]
    (stored,) = new_manifest([read_experiment(tmp_path / "study.toml")], None)["experiments"]
    claim = {"name": "c", "solver": "sweep", "measure": "operations", "bound": "M log M"}
    assert stored["claims"] == [claim]


def test_a_glob_is_one_series_with_each_distinct_file_at_its_own_size(tmp_path):
    (tmp_path / "data").mkdir()
    for name, newick in {"a": "(a:1,b:2,c:1);", "b": "(a:1,b:2);", "c": "(a:1, b:2);"}.items():
        write(tmp_path / "data", f"{name}.nwk", newick)
    text = "files = [{ glob = 'data/*.nwk', name = 'trees' }]\nseeds = 1\nranges = [1, 2]"
    with pytest.warns(UserWarning, match="c.nwk is left out: .* the same instance as data/b.nwk"):
        rows = planned(tmp_path, text)
    labels = [[row.labels[key] for key in ("file", "size", "setting")] for row in rows[::2]]
    assert labels == [["data/a.nwk", 3, "range = 1"], ["data/b.nwk", 2, "range = 1"]]
    assert {(row.labels["family"], row.labels["varies"]) for row in rows} == {("trees", "M")}
