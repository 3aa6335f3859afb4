"""The claims can fail: a solver that has lost one lemma is caught by that lemma's claim.

Each mutant is a patch on a temporary copy of the source. An ordinary run measures the copy and
verifies every answer, once with the patch and once without. The shipped claim judges both.
"""

import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.analysis.claims.verdicts import judge_claims
from experiments.results import read_results
from experiments.suites.profiles import read_suite
from tests.support.mutants import MUTANTS, SHARING_NOTHING

ROOT = Path(__file__).parents[2]
CLAIMS_BY_NAME = {claim.name: claim for claim in CLAIMS}
UNDECIDED = {"sweep-crossings", "a1-removal", "status"}
"""On their mutants' experiments, the shipped trend is unsure and the ceiling is not near."""

# A run with no report, whose figures would take longer than its trials.
_RUN = """
import pathlib, sys
from experiments.running import read_experiment
from experiments.running.progress import ProgressBar
from experiments.running.runner import completed
with completed([read_experiment("experiment.toml")], pathlib.Path(sys.argv[1]), ProgressBar()):
    pass
"""


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """One copy serves all mutants, so that the kernels which a patch misses compile once."""
    folder = tmp_path_factory.mktemp("mutants")
    for package in ("algorithms", "generators", "experiments"):
        shutil.copytree(ROOT / package, folder / package)
    return folder


def trials_of(copy, mutant, results):
    claim = CLAIMS_BY_NAME[mutant.claim]
    (copy / "experiment.toml").write_text(
        f'families = ["{mutant.family}"]\nsolvers = ["{claim.solver}"]\n'
        f"sizes = {[2**power for power in mutant.powers]}\nseeds = 3\nmin_seconds = 0\n"
        f"{mutant.settings}\n"
    )
    environment = os.environ | {"PYTHONPATH": str(copy), "NUMBA_CACHE_DIR": str(copy / "cache")}
    subprocess.run([sys.executable, "-c", _RUN, results], cwd=copy, env=environment, check=True)
    trials = read_results(results).trials
    assert set(trials["status"]) == {"ok"}
    return trials


def without_and_with(copy, mutant, folder):
    """Return the trials of the shipped solver, and those of its mutant."""
    file = copy / mutant.file
    shipped = trials_of(copy, mutant, folder / "shipped")
    file.write_text(mutant.patched(file.read_text(encoding="utf-8")), encoding="utf-8")
    try:
        return shipped, trials_of(copy, mutant, folder / "patched")
    finally:
        shutil.copy2(ROOT / mutant.file, file)


def verdicts(claim, name, pair):
    rows = [judge_claims(trials, [claim]).row(0, named=True) for trials in pair]
    for label, row in zip(("shipped", name), rows, strict=True):
        numbers = {key: row[key] for key in ("ceiling_share", "nearness", "excess")}
        shown = ", ".join(f"{key} {one:.2f}" for key, one in numbers.items() if one is not None)
        print(
            f"\n{claim.name}, {label}: {row['verdict']} by its {row['evidence']}; {shown}", end=""
        )
    return [row["verdict"] for row in rows]


@pytest.mark.parametrize("name", MUTANTS)
def test_the_mutant_violates_its_claim(copy, tmp_path, name):
    mutant = MUTANTS[name]
    pair = without_and_with(copy, mutant, tmp_path)
    shipped, patched = verdicts(CLAIMS_BY_NAME[mutant.claim], name, pair)
    assert patched == "violated"
    assert shipped == ("inconclusive" if mutant.claim in UNDECIDED else "consistent")


def test_searches_that_share_nothing_are_not_confirmed_by_their_own_counts(copy, tmp_path):
    """Both stay under the ceiling and are `inconclusive`, but only the mutant's trend is growth."""
    claim = CLAIMS_BY_NAME[SHARING_NOTHING.claim]
    pair = without_and_with(copy, SHARING_NOTHING, tmp_path)
    assert verdicts(claim, "sharing-nothing", pair) == ["inconclusive", "inconclusive"]
    by_trend_alone = replace(claim, ceiling=None)
    assert verdicts(by_trend_alone, "sharing-nothing", pair) == ["inconclusive", "violated"]


def test_the_quick_profile_runs_what_catches_the_quadratic_sort():
    mutant = MUTANTS["quadratic-sort"]
    (crowded,) = (one for one in read_suite("quick") if one.name == "crowded-edge")
    assert (crowded.families, crowded.vertices) == ([mutant.family], [2])
    assert crowded.sizes == [2**power for power in mutant.powers]
