"""The claims can fail: a solver that has lost one lemma is caught by that lemma's claim.

Each mutant is a patch on a temporary copy of the source. An ordinary run measures the copy and
verifies every answer, once with the patch and once without. The shipped claim judges both.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.analysis.claims.verdicts import judge_claims
from experiments.results import read_results
from tests.support.mutants import MUTANTS

ROOT = Path(__file__).parents[2]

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


def judged(copy, mutant, results):
    claim = next(claim for claim in CLAIMS if claim.name == mutant.claim)
    (copy / "experiment.toml").write_text(
        f'families = ["{mutant.family}"]\nsolvers = ["{claim.solver}"]\n'
        f"sizes = {[2**power for power in mutant.powers]}\nseeds = 3\nmin_seconds = 0\n"
    )
    environment = os.environ | {"PYTHONPATH": str(copy), "NUMBA_CACHE_DIR": str(copy / "cache")}
    subprocess.run([sys.executable, "-c", _RUN, results], cwd=copy, env=environment, check=True)
    trials = read_results(results).trials
    assert set(trials["status"]) == {"ok"}
    return judge_claims(trials, [claim]).row(0, named=True)


@pytest.mark.parametrize("name", MUTANTS)
def test_the_mutant_violates_its_claim(copy, tmp_path, name):
    mutant = MUTANTS[name]
    file = copy / mutant.file
    shipped = judged(copy, mutant, tmp_path / "shipped")
    file.write_text(mutant.patched(file.read_text(encoding="utf-8")), encoding="utf-8")
    try:
        patched = judged(copy, mutant, tmp_path / "patched")
    finally:
        shutil.copy2(ROOT / mutant.file, file)
    for label, row in (("shipped", shipped), (name, patched)):
        print(
            f"\n{mutant.claim} on {mutant.family}, {label}: {row['verdict']} by its "
            f"{row['evidence']}, at {row['ceiling_share']:.2f} of its ceiling",
            end="",
        )
    assert (shipped["verdict"], patched["verdict"]) == ("consistent", "violated")
