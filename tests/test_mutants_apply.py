"""The mutants of tests/benchmarks still fit the source that they patch."""

import ast
from pathlib import Path

import pytest

from experiments.analysis.claims.shipped_claims import CLAIMS
from tests.support.mutants import MUTANTS, SHARING_NOTHING

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("mutant", [*MUTANTS.values(), SHARING_NOTHING], ids=lambda one: one.claim)
def test_the_patch_applies_and_changes_the_code(mutant):
    source = (ROOT / mutant.file).read_text(encoding="utf-8")
    assert ast.dump(ast.parse(mutant.patched(source))) != ast.dump(ast.parse(source))
    assert mutant.claim in {claim.name for claim in CLAIMS}
