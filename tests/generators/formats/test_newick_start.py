import pytest

from generators import InputWarning
from tests.support.named import edge_rows

pytestmark = pytest.mark.filterwarnings("error")

TREE = "((a:1,b:2)x:3,c:5)r;"
EDGES = [("a", "x", 1), ("b", "x", 2), ("x", "r", 3), ("c", "r", 5)]
NAMES = ["t.trees", "t.nwk", "intree", "t.tsv"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "text",
    [
        f"1\n{TREE}\n",
        f"  3  1\r\n\r\n{TREE}\r\n",
        f"3\t1\n[&R] {TREE}",
        "3 1\n((a: 1, b: 2)x: 3,\n c: 5)r",
    ],
)
def test_a_count_line_is_passed_over(read_text, name, text):
    assert edge_rows(read_text(name, text)) == EDGES


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"3 2\n{TREE}\n(a,b,c);", "line 2, column 20: the first of several trees"),
        (f"3 1\n{TREE}\n\n// end of file\n", "'// end of file' after it was left out"),
        (f"1\t{TREE}\n", "line 1, column 3: '1' before the tree was left out"),
        (f"0.25 {TREE}\n", "'0.25' before the tree"),
        (f"1e-05\t{TREE}\n", "'1e-05' before the tree"),
        (f"7;{TREE}\n", "'7;' before the tree"),
        (f"7: {TREE}\n", "'7:' before the tree"),
        (f"7{TREE}\n", "'7' before the tree"),
        (f"gene_7\t{TREE}\n", "'gene_7' before the tree"),
        (f"tree t1 = [&R] {TREE}\n", "'tree t1 =' before the tree"),
        (
            f"Iteration\tPrior\tpsi\n0\t-3\t{TREE}\n5\t-2\t(a,b,c);\n",
            "line 2, column 6: .*RevBayes",
        ),
        (f"Iteration\tpsi\tpi[1]\n0\t[&R]{TREE}\t0.2\n", "only this first tree of a table"),
        (f'"","gene","tree"\n"1","g","{TREE}"\n', "only this first tree of a table"),
    ],
)
def test_what_is_left_out_is_reported_once(read_text, name, text, message):
    with pytest.warns(InputWarning, match=message) as caught:
        assert edge_rows(read_text(name, text)) == EDGES
    assert len(caught) == 1


@pytest.mark.parametrize(
    "text",
    [
        "Roads (north, south);;\nu;v;length\na;b;1\n",
        "2024\n(draft, 1:500);\nu;v;length\na;b;1\n",
        f"u\tv\tlength\tclade\na\tb\t1\t{TREE}\n",
    ],
)
def test_a_table_with_brackets_is_still_a_table(read_text, text):
    assert edge_rows(read_text("t.txt", text)) == [("a", "b", 1)]


def test_an_edge_list_with_brackets_is_still_a_list(read_text):
    with pytest.warns(InputWarning, match="there is no header"):
        assert edge_rows(read_text("t.txt", "1;(a);2\n")) == [("1", "(a)", 2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 1\n\n((a:1,b:x):3,c:5);", "line 3, column 9: the branch length 'x'"),
        (
            f"Best tree: see below\nof run 5\n\n{TREE}\n",
            "line 4 .* remove the text before the tree",
        ),
    ],
)
def test_a_refusal_has_its_line(read_text, text, message):
    with pytest.raises(ValueError, match=message):
        read_text("t.txt", text)
