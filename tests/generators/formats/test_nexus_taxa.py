from pathlib import Path

import pytest

from generators import InputWarning, read_centers
from tests.support.named import location_rows
from tests.support.solving import run

pytestmark = pytest.mark.filterwarnings("error")

SAMPLES = Path(__file__).parent / "samples"
TREES = "begin trees;\ntree t = ((1:1,2:2):3,3:6);\nend;\n"
MATRICES = {
    "a line each": ("datatype=dna", "a ACGT\n'b c' AC GA\nd TCGA"),
    "interleaved": ("interleave=yes gap=-", "a AC\n'b c' AC\nd TC\n\na GT\n'b c' GA\nd GA"),
    "wrapped": ("interleave=no", "a\nAC\nGT\n'b c'\nACGA\nd TC\nGA"),
    "on one line": ("", "a ACGT 'b c' ACGA d TCGA"),
    "comments": ("", "[ 1234\n ]\na[first] ACGT [4]\n'b c' ACGA\nd TCGA"),
    "several states": ("datatype=standard", "a\n0{0 1}(12)1\n'b c'\n01?-\nd\n(0,1)111"),
    "continuous": ("datatype=continuous", "a 0.5 1.5\n2 3\n'b c' 1 2 3 4\nd 1 2 3 4"),
}


def with_data(form, matrix):
    dimensions = "Dimensions NTAX = 3 NCHAR=4;"
    return f"#NEXUS\nBegin DATA;\n{dimensions}\nFormat {form};\nMatrix\n{matrix}\n;\nEnd;\n{TREES}"


def with_translation(tree):
    return f"#NEXUS\nbegin trees;\ntranslate 1 a, 2 b, 3 c, 4 ab, 5 top;\ntree t = {tree};\nend;"


@pytest.mark.parametrize("layout", MATRICES)
def test_a_data_block_names_the_leaves(read_text, layout):
    instance = read_text("t.nex", with_data(*MATRICES[layout]))
    assert instance.point_names.to_list() == ["a", "b c", "d"]


@pytest.mark.parametrize(
    ("form", "matrix", "message"),
    [
        ("transpose", "x AAA\ny CCC\nz GGG\nw TTT", "could not be told from its data"),
        ("", "a ACGT\nb ACGT", "could not be told from its data"),
        ("", "a ACGT\n1 ACGT\nd ACGT", "label"),
    ],
)
def test_numbers_stay_where_names_are_in_doubt(read_text, form, matrix, message):
    with pytest.warns(InputWarning, match=message):
        instance = read_text("t.nex", with_data(form, matrix))
    assert instance.point_names.to_list() == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("tree", "names"),
    [
        ("((1:1,2:2)4:3,3:5)5", ["a", "b", "ab", "c", "top"]),
        ("((1:1,2:2)4:3,3:5)95", ["a", "b", "ab", "c", "95"]),
        ("((1:1,2:2)4:3,3:5)4", ["a", "b", "4#4", "c", "4#5"]),
    ],
)
def test_translate_names_inner_nodes_but_not_support_values(read_text, tree, names):
    assert read_text("t.nex", with_translation(tree)).vertex_names.to_list() == names


def test_tables_may_use_the_numbers(read_text, tmp_path):
    text = with_data(*MATRICES["a line each"])
    instance = read_text("t.nex", text, "point,u,v,offset\np,3,,\nq,a,,\nr,2,node#4,0.5\n")
    assert [row[1] for row in location_rows(instance)] == ["d", "a", ("b c", "node#4", 0.5)]
    (tmp_path / "centers.csv").write_text("u\n3\nd\n")
    assert read_centers(tmp_path / "centers.csv", instance).edge.tolist() == [3, 3]


def test_a_support_value_does_not_take_the_number_of_a_leaf(read_text):
    text = with_data(*MATRICES["a line each"]).replace("):3", ")1:3")
    instance = read_text("t.nex", text, "point,u\np,1\nq,1#4\n")
    assert [row[1] for row in location_rows(instance)] == ["a", "1#4"]


@pytest.mark.parametrize("name", ["ferns", "reeds"])
def test_a_solution_that_has_the_numbers_is_verified(name):
    result = run("verify", SAMPLES / f"{name}.nex", "--solution", SAMPLES / f"{name}-0.2.0")
    assert "Verified" in result.stdout
