"""Newick texts read as release 0.2.0 read them, with the compiled scan and without it."""

from pathlib import Path

import pytest

from algorithms.kernels.interpreting import interpreting
from generators.formats import newick_grammar, newick_nodes
from tests.support.newick_texts import digest, newick_file, seeded_outcome

RELEASED = (Path(__file__).parent / "samples" / "newick-0.2.0.txt").read_text().split()


@pytest.fixture
def _every_text_is_scanned(monkeypatch):
    monkeypatch.setattr(newick_nodes, "SHORTEST_SCANNED", 0)


def assert_as_released(seeds, folder):
    for seed in seeds:
        told = seeded_outcome(seed, folder)
        assert digest(told) == RELEASED[seed], (seed, newick_file(seed), told)


def test_the_grammar_reads_as_the_release_did(tmp_path):
    assert_as_released(range(150), tmp_path)


@pytest.mark.usefixtures("_every_text_is_scanned")
def test_the_scan_changes_no_result_warning_or_error(tmp_path):
    assert_as_released(range(len(RELEASED)), tmp_path)


@pytest.mark.usefixtures("_every_text_is_scanned")
def test_the_scan_is_the_same_uncompiled(tmp_path):
    with interpreting():
        assert_as_released(range(50), tmp_path)


@pytest.mark.usefixtures("_every_text_is_scanned")
@pytest.mark.parametrize(
    ("text", "numbering"),
    [
        ("(('a b':1e-3, Côte[&x={1,2}]:[&r=1]2.)95:.5,x:y:1,(c,d));", "none"),
        ("((a:1{0},b:2{1})[90]:3{2},x:y:1{3},(c{4},d{5}){6});", "braces"),
        ("((a:1[0],b:2[1]):3[2],x:y:1[3],(c[4],d[5])[6]);", "brackets"),
    ],
)
def test_only_an_odd_node_and_the_root_are_left_to_the_grammar(monkeypatch, text, numbering):
    starts, read = [], newick_grammar.NodeReader.read

    def noting_read(reader, at, depth):
        starts.append(at)
        return read(reader, at, depth)

    monkeypatch.setattr(newick_grammar.NodeReader, "read", noting_read)
    newick_nodes.parse_nodes(text, numbering, str)
    assert starts == [text.index("x:y"), len(text) - 1]
