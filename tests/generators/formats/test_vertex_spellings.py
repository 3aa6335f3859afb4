import pytest

from tests.support.named import location_rows

pytestmark = pytest.mark.filterwarnings("error")

EDGES = "u,v,length\n1,2,8\n2,100000,2\n"
WRITERS = {
    "write.csv": '"","point","u","v","offset","weight"\n"1","p",100000,NA,NA,NA\n"2","q",1,2,3,2\n',
    "R's powers of ten": "point,u,v,offset,weight\np,1e+05,NA,NA,1\nq,1,2,3,2\n",
    "write.csv2": "point;u;v;offset;weight\np;1e+05;NA;NA;NA\nq;1;2;3,0;2\n",
    "write.table": '"point" "u" "v" "offset" "weight"\n"p" 100000 NA NA NA\n"q" 1 2 3 2\n',
    "pandas": ",point,u,v,offset,weight\n0,p,100000,,,\n1,q,1,2.0,3.0,2.0\n",
    "pandas, all floats": "point,u,v,offset,weight\np,100000.0,nan,nan,1.0\nq,1.0,2.0,3.0,2.0\n",
    "pandas, with commas": "point;u;v;offset;weight\np;100000;;;\nq;1;2,0;3,0;2,0\n",
    "a vertex twice": "point,u,v,offset,weight\np,100000,100000.0,0,1\nq,1,2.0,3,2\n",
    "Excel": "point,u,v,offset,weight\np,100000,#N/A,#N/A,1\nq,1,2,3,2\n",
    "SQL": "point,u,v,offset,weight\np,100000,NULL,NULL,1\nq,1,2,3,2\n",
}


@pytest.mark.parametrize("writer", WRITERS)
def test_each_program_writes_the_same_locations(read_text, writer):
    rows = location_rows(read_text("e.csv", EDGES, WRITERS[writer]))
    assert rows == [("p", "100000", 1, 1), ("q", ("1", "2", 3), 1, 2)]


def test_the_tree_may_be_the_one_with_floats(read_text):
    instance = read_text("e.csv", "u,v,length\n1.0,2.0,8\n", "point,u\np,2\n")
    assert location_rows(instance) == [("p", "2.0", 1, 1)]


def test_a_name_that_the_tree_has_is_that_vertex(read_text):
    edges = "u,v,length\n2,2.0,8\n2.0,NA,4\n"
    instance = read_text("e.csv", edges, "point,u,v,offset\np,2,NA,NA\nq,2.0,NA,1\nr,NA,NA,NA\n")
    assert [row[1] for row in location_rows(instance)] == ["2", ("2.0", "NA", 1), "NA"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("p,1,NA,3,1", "an offset needs v"),
        ("p,1,2,NA,1", "offset is empty"),
        ("p,1,NA,NA,NA", "probability is empty"),
        ("p,NA,NA,NA,1", "no vertex 'NA'"),
        ("p,02,,,1", "no vertex '02'"),
        ("p,3.0,,,1", r"no vertex '3\.0'"),
    ],
)
def test_what_makes_no_sense_either_way_is_refused(read_text, row, message):
    with pytest.raises(ValueError, match=f"line 2: .*{message}"):
        read_text("e.csv", EDGES, f"point,u,v,offset,probability\n{row}\n")
