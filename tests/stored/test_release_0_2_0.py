"""Folders as release 0.2.0 wrote them, less the pictures. Never regenerate these."""

import json
import shutil
from pathlib import Path

import polars as pl
from polars.testing import assert_frame_equal

from experiments.running import read_results
from tests.stored.test_version_1 import treecover

STORED = Path(__file__).parent / "release-0.2.0"


def test_a_solution_beside_existing_centers_still_verifies():
    solution, instance = STORED / "beside-existing", STORED.parent / "version-1/instance"
    assert json.loads((solution / "solution.json").read_text())["version"] == 2
    assert "Verified" in treecover("verify", instance, "--solution", solution)


def test_stored_trials_open_whole():
    stored = pl.read_parquet(STORED / "results/trials.parquet")
    assert len(stored) == 10
    assert_frame_equal(read_results(STORED / "results").trials.select(stored.columns), stored)


def test_a_new_report_judges_the_users_claims_and_leaves_their_files(tmp_path):
    folder = shutil.copytree(STORED / "results", tmp_path / "results")
    theirs = folder / "figures/runtime-2.pdf"
    theirs.write_text("drawn by hand")
    treecover("report", folder)
    verdicts = dict(pl.read_csv(folder / "claims.csv").select("claim", "verdict").rows())
    assert (verdicts["near-linear"], verdicts["too-bold"]) == ("consistent", "violated")
    assert theirs.read_text() == "drawn by hand"
