"""Exported folders ask the same questions of the same instances."""

import json
import shutil

import pytest

from experiments.running import read_experiment
from experiments.running.export import export
from experiments.running.plan import plan
from experiments.running.progress import Observer
from tests.support.running import run, unmeasured, write
from tests.support.solving import run as treecover

COVER = """
families = [{ name = "caterpillar", parameters = { radius = [0.5, 2] } }, "comb"]
files = "tree.nwk"
sizes = 32
range_factors = [1, 2.5]
varies = "radius"
seeds = [3, 8]
"""
K_CENTER = """
problem = "k_center"
centers_at = "vertices"
families = "shapes:broom"
sizes = [16, 24]
k = [1, 3]
seeds = 1
"""
BROOM = """
from generators import generate

def broom(size, seed):
    if size == 13:
        raise NotImplementedError("unlucky")
    return generate("path-weighted", size, seed + 0 // (size - 14))
"""
QUICK = "name = 'study'\nmin_seconds = 0\n"


def experiment_in(folder, text):
    write(folder, "tree.nwk", "(a:1,b:2,(c:1,d:0.1):3);")
    write(folder, "shapes.py", BROOM)
    return write(folder, "study.toml", QUICK + text)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    output = treecover("export --out", folder / "cases", experiment_in(folder, COVER)).output
    return folder, output


@pytest.fixture
def copied(exported, tmp_path):
    return shutil.copytree(exported[0] / "cases", tmp_path / "cases")


def planned(cases, text=""):
    return plan([read_experiment(write(cases.parent, "rival.toml", f"files = 'cases/*'\n{text}"))])


def require_same_rows(folder):
    rival = write(folder, "rival.toml", QUICK + "files = 'cases/*'")
    tables = [run(file, folder / file.stem) for file in (folder / "study.toml", rival)]
    order = "family", "instance", "covering_range", "k", "seed"
    first, second = (unmeasured(one).drop("file", "trial").sort(order) for one in tables)
    assert set(first["status"]) == {"ok"}
    assert first.to_dicts() == second.to_dicts()


@pytest.mark.slow
def test_covers_come_back_with_the_same_rows(exported):
    folder, output = exported
    questions = [json.loads(file.read_text()) for file in folder.glob("cases/*/question.json")]
    assert f"Wrote {len(questions)} instance folders" in output
    assert len({(one["instance"], one["covering_range"]) for one in questions}) == len(questions)
    assert sum(len(one["cases"]) for one in questions) == 16 > len(questions)
    require_same_rows(folder)


@pytest.mark.slow
def test_k_centers_of_a_users_family_come_back_with_the_same_rows(tmp_path):
    treecover("export --out", tmp_path / "cases", experiment_in(tmp_path, K_CENTER))
    require_same_rows(tmp_path)


@pytest.mark.filterwarnings("ignore:.* is left out")
@pytest.mark.parametrize("text", ["ranges = 9", "problem = 'k_center'", "centers_at = 'vertices'"])
def test_an_experiment_may_ask_its_own_question_instead(copied, text):
    recipes = [row.trial.recipe for row in planned(copied, text)]
    assert {(recipe.family, recipe.fixed_range) for recipe in recipes} == {("cases/*", None)}
    assert {recipe.seed for recipe in recipes} == {0, 1, 2}


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("edges.csv", "\n", "e1\n", "does not hold the instance that was exported"),
        ("question.json", '"covering_range"', '"range"', "question.json: unknown key 'range'"),
        ("question.json", '"cover"', '"k_center"', "k_center a k"),
        ("question.json", '"sizes": 32', '"sizes": 0.5', "sizes cannot be 0.5"),
        ("question.json", '"version": 1', '"version": 9', "format version"),
        ("question.json", ",", "", "not valid JSON"),
    ],
)
def test_a_damaged_folder_is_refused(copied, name, old, new, message):
    file = min(copied.iterdir()) / name
    header, _, rest = file.read_text().partition("\n")
    file.write_text(f"{header}\n{rest.replace(old, new, 1)}")
    with pytest.raises(ValueError, match=message):
        planned(copied)


@pytest.mark.slow
def test_an_export_replaces_an_earlier_one_whole_and_nothing_else(copied):
    def export_sizes(sizes):
        text = f"families = 'shapes:broom'\nseeds = 1\nsizes = {sizes}\nsolvers = 'absent:solve'"
        return export(read_experiment(experiment_in(copied.parent, text)), copied, Observer())

    write(copied, "notes.txt", "mine")
    before = sorted(copied.rglob("*"))
    with pytest.raises(ValueError, match="M = 14, seed 0: while making the instance: ZeroDiv"):
        export_sizes([12, 14])
    assert sorted(copied.rglob("*")) == before
    answer = write(min(copied.iterdir()), "centers.csv", "mine")
    with pytest.raises(FileExistsError, match=r"centers\.csv"):
        export_sizes([12])
    answer.unlink()
    with pytest.warns(UserWarning, match="M = 13, seed 0 is left out: unlucky"):
        assert export_sizes([12, 13]) == 1
    assert sorted(one.name for one in copied.iterdir()) == ["1-shapes-broom-12-seed0", "notes.txt"]
