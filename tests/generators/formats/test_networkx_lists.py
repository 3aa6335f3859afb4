"""Edge lists that networkx itself writes, with nodes and attributes of many kinds."""

import networkx as nx
import numpy as np
import pytest

from generators import InputWarning, instance_from_networkx, read_instance
from tests.support.named import edge_rows

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*there is no header")

NODES = {
    "a grid": [(0, 0), (0, 1), (-2, 1.5)],
    "nested": [((0, 0), 1), ((0, 1), 1), ((0, 1), (2,))],
    "text": [("a", 1), ("b, c", 2), ("d'x", 3)],
    "numpy": [(np.int64(0), np.int64(at)) for at in range(3)],
    "a word first": ["root", (0, 1), (0, 2)],
    "a number first": [1, (0, 1), (0, 2)],
    "a tuple first": [(0, 1), "a", "b"],
}


def path(nodes, **attributes):
    graph = nx.Graph()
    for at in range(2):
        values = {key: pair[at] for key, pair in attributes.items()}
        graph.add_edge(nodes[at], nodes[at + 1], **values)
    return graph


@pytest.mark.parametrize("delimiter", " ,\t|;")
@pytest.mark.parametrize("kind", NODES)
def test_nodes_may_be_tuples(tmp_path, kind, delimiter):
    a, b, c = map(str, NODES[kind])
    for data, lengths in ((True, (3, 5)), (["weight"], (3, 5)), (False, (1, 1))):
        graph = path(NODES[kind], weight=(3, 5))
        nx.write_edgelist(graph, tmp_path / "e", delimiter=delimiter, data=data)
        assert edge_rows(read_instance(tmp_path / "e")) == [(a, b, lengths[0]), (b, c, lengths[1])]


@pytest.mark.parametrize("text", ["(1, 2) root", "(1, 2);\n", "(1, 2);(3, 4);", "((1, 2), (3, 4))"])
def test_a_tree_of_numbers_is_no_list_of_tuples(read_text, text):
    with pytest.warns(InputWarning):
        assert read_text("t", text).point_names.to_list()[:2] == ["1", "2"]


@pytest.mark.parametrize("data", [True, ["weight"]])
@pytest.mark.parametrize(
    "nodes",
    [["Upper Mill", "Low Ford", "Tarn"], ["Mill", "Ford", "Low Tarn"], ["Bus 1", "Bus 2", "Bus 3"]],
)
def test_spaces_in_names_are_refused_as_such(tmp_path, nodes, data):
    nx.write_edgelist(path(nodes, weight=(3, 5)), tmp_path / "e", data=data)
    with pytest.raises(ValueError, match="A name with a space"):
        read_instance(tmp_path / "e")


@pytest.mark.parametrize("rival", ["distance", "Length", "branch_length", "length_km", "dist"])
def test_weight_is_the_length_and_its_rival_is_named(tmp_path, rival):
    graph = path("abc", **{rival: (30, 50), "weight": (1, 2)})
    nx.write_edgelist(graph, tmp_path / "e")
    with pytest.warns(InputWarning, match=f"add --column length={rival}"):
        assert read_instance(tmp_path / "e").lengths.tolist() == [1, 2]
    with pytest.warns(InputWarning, match=f"pass length='{rival}'"):
        assert instance_from_networkx(graph).lengths.tolist() == [1, 2]
    assert read_instance(tmp_path / "e", columns={"length": rival}).lengths.tolist() == [30, 50]
    assert read_instance(tmp_path / "e", columns={"length": "weight"}).lengths.tolist() == [1, 2]


def test_with_no_weight_the_length_is_that_of_a_table(tmp_path):
    nx.write_edgelist(path("abc", lanes=(1, 2), Distance=(30, 50)), tmp_path / "e")
    assert read_instance(tmp_path / "e").lengths.tolist() == [30, 50]
