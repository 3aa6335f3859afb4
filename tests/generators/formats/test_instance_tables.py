import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from generators import InputWarning, generate, read_instance, write_instance
from generators.formats.text import name_lookup
from tests.support.named import edge_rows, location_rows

pytestmark = pytest.mark.filterwarnings("error")

EDGES = "u,v,length\n007,7,4\nNA,7,2\n"
HEADER = "point,u,v,offset,probability,weight\n"


def test_without_locations_the_vertices_are_the_points(read_text):
    instance = read_text("e.csv", EDGES)
    assert edge_rows(instance) == [("007", "7", 4), ("NA", "7", 2)]
    assert location_rows(instance) == [(name, name, 1, 1) for name in ("007", "NA", "7")]


def test_an_offset_runs_from_the_u_of_its_row(read_text):
    rows = "p,007,7,1,25%,3\nq,NA,,,1,\np,7,007,1,0.5,\np,7,7,0,0.25,3\n"
    assert location_rows(read_text("e.csv", EDGES, HEADER + rows)) == [
        ("p", ("007", "7", 1), 0.25, 3),
        ("q", "NA", 1, 1),
        ("p", ("007", "7", 3), 0.5, 3),
        ("p", "7", 0.25, 3),
    ]


def test_without_probabilities_locations_are_equally_likely(read_text):
    instance = read_text("e.csv", EDGES, "point,u\np,7\nq,7\np,NA\n")
    assert instance.probability.tolist() == [0.5, 1, 0.5]


def test_names_that_look_the_same_are_one_point(read_text):
    instance = read_text("e.csv", EDGES, "point,u\né 1,7\n e\u0301\u00a01 ,NA\n")
    assert instance.point_names.to_list() == ["é 1"]


def test_probabilities_are_used_as_given_unless_normalized(read_text):
    locations = "point,u,probability\np,7,0.1\np,NA,0.1\nq,7,2\nr,7,1\n"
    with pytest.warns(InputWarning, match=r"2 points do not sum to one \('p' has 0.2\)") as caught:
        assert read_text("e.csv", EDGES, locations).probability.tolist() == [0.1, 0.1, 2, 1]
    assert len(caught) == 1
    scaled = read_text("e.csv", EDGES, locations, normalize=True)
    assert scaled.probability.tolist() == [0.5, 0.5, 1, 1]


@pytest.mark.parametrize("ends", ["source,target", "From,To"])
def test_other_words_for_the_ends(read_text, ends):
    instance = read_text("e.csv", f"{ends},length\na,b,2\n", f"point,{ends},offset\np,b,a,0.5\n")
    assert location_rows(instance) == [("p", ("a", "b", 1.5), 1, 1)]


@pytest.mark.parametrize(
    ("header", "extra"), [("Bus1", {}), ("u", {}), ("Bus", {"location_u": "Bus"})]
)
def test_users_may_name_the_columns(read_text, header, extra):
    columns = {"u": "Bus1", "v": "Bus2", "length": "km", "point": "load"} | extra
    edges = "Bus1,Bus2,length,km\na,b,9,2\n"
    instance = read_text("e.csv", edges, f"load,{header}\np,b\n", columns=columns)
    assert (edge_rows(instance), location_rows(instance)) == ([("a", "b", 2)], [("p", "b", 1, 1)])


@pytest.mark.parametrize("row", ["a,,", "a,a,0"])
def test_a_lone_vertex(read_text, row):
    assert location_rows(read_text("e.csv", f"u,v,length\n{row}\n")) == [("a", "a", 1, 1)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,b,1\nb,c,1\nc,a,1", "line 4: not a tree, as the edge from 'c' to 'a' closes a cycle"),
        ("a,b,1\nb,c,1\nc,a,1\nd,e,1", "line 4: not a tree, as the edge from 'c' to 'a'"),
        ("a,b,1\n\nb,a,1", "line 4: .* it is also at .*line 2"),
        ("a,b,1\nb,b,1", "line 3: .* is a loop"),
        ("a,b,1\nx,y,1\nb,c,1", "line 3: the tree is disconnected, in 2 parts: no path joins 'x'"),
        ("a,b,1\nB,c,1", "line 3: the tree is disconnected.* Are 'B' and 'b' one vertex"),
        ("a,b,1\nb,,1", "line 3: v is empty"),
        ('a,b,1\nb,"",1', "line 3: v is empty"),
        ("a,b,1\nb,c,-1", "line 3: length is negative"),
    ],
)
def test_a_bad_tree_is_described_in_its_own_names(read_text, rows, message):
    with pytest.raises(ValueError, match=rf"e\.csv, {message}"):
        read_text("e.csv", f"u,v,length\n{rows}\n")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("q,07,,,1,1", "has no vertex '07'"),
        ("q,NA,7.5,1,1,1", r"no vertex '7\.5'"),
        ("q,na,,,1,1", "has no vertex 'na', but it has 'NA'"),
        ("q,7,x,1,1,1", "has no vertex 'x'"),
        ("q,007,NA,1,1,1", "has no edge from '007' to 'NA'"),
        ("q,7,NA,2.1,1,1", "offset 2.1 is off its edge: from '7' to 'NA' is only 2.0"),
        ("q,7,NA,-1,1,1", "offset is negative"),
        ("q,7,NA,,1,1", "offset is empty"),
        ("q,7,,1,1,1", "an offset needs v"),
        ("q,7,,,,1", "probability is empty"),
        (",7,,,1,1", "point is empty"),
        ("p,7,,,0,2", "point 'p' has weight 2.0 here, and 1.0 on another row"),
    ],
)
def test_a_bad_location_gets_its_line_and_cause(read_text, row, message):
    with pytest.raises(ValueError, match=rf"locations\.csv, line 3: .*{message}"):
        read_text("e.csv", EDGES, f"{HEADER}p,7,,,1,1\n{row}\n")


def test_mixed_units_are_refused(read_text):
    with pytest.raises(ValueError, match="offsets are in 'm', but lengths are in 'km'"):
        read_text("e.csv", "u,v,length (km)\na,b,2\n", "point,u,v,offset (m)\np,a,b,1\n")


@pytest.mark.parametrize("header", ["Units", "length_unit", "UOM", "Unit of length"])
def test_a_column_of_units_must_hold_one(read_text, header):
    edges = f"u,v,length,{header}\na,b,2,km\nb,c,300,@\n"
    with pytest.raises(ValueError, match=f"line 3: column '{header}' has both 'km' and 'ft'"):
        read_text("e.csv", edges.replace("@", "ft"))
    edges = edges.replace("@", "Kilometres")
    assert read_text("e.csv", edges).lengths.tolist() == [2, 300]
    with pytest.raises(ValueError, match="offsets are in 'm', but lengths are in"):
        read_text("e.csv", edges, "point,u,v,offset,unit\np,a,b,1,m\n")


def test_what_may_be_units_of_something_else_is_no_error(read_text):
    assert read_text("e.csv", "u,v,length,units\na,b,2,12\nb,c,3,40\n").point_count == 3
    with pytest.warns(InputWarning, match="'diameter_unit' has both 'mm' and 'in'. If those"):
        read_text("e.csv", "u,v,length,diameter_unit\na,b,2,mm\nb,c,3,in\n")


@pytest.mark.parametrize("where", [{"On": "true"}, {"on": True, "kind": "x"}, {"phases": 3}])
@pytest.mark.parametrize("name", ["e.csv", "e.parquet"])
def test_where_keeps_rows_before_their_numbers_are_read(tmp_path, name, where):
    rows = b"u,v,length,on,kind,phases\na,b,2,True,x,3.0\nc,a,open,False,x,1\nb,c,3,TRUE,x,3\n"
    (tmp_path / "e.csv").write_bytes(rows)
    pl.read_csv(rows).write_parquet(tmp_path / "e.parquet")
    assert edge_rows(read_instance(tmp_path / name, where=where)) == [("a", "b", 2), ("b", "c", 3)]


def test_where_points_out_another_letter_case(read_text):
    with pytest.warns(InputWarning, match="line 3 is left out: it has 'Closed', not s = 'closed'"):
        read_text("e.csv", "u,v,length,s\na,b,2,closed\nb,c,3,Closed\n", where={"s": "closed"})


def test_two_loads_on_one_bus_are_two_points(read_text):
    columns = {"point": "bus", "location_u": "bus", "weight": "kw"}
    with pytest.warns(InputWarning, match="2 rows share their bus with another, such as '7'"):
        instance = read_text("e.csv", EDGES, "bus,kw\n7,2\nNA,1\n7,2\n", columns=columns)
    assert location_rows(instance) == [("7#1", "7", 1, 2), ("NA", "NA", 1, 1), ("7#3", "7", 1, 2)]


def test_a_missing_load_is_pointed_out(read_text):
    with pytest.warns(
        InputWarning, match="kw is empty for 1 point, such as 'q', so the weight is 1"
    ):
        read_text("e.csv", EDGES, "point,u,kw\np,7,2\nq,NA,\n", columns={"weight": "kw"})


def test_the_row_names_of_r_may_name_the_points(read_text):
    columns = {"point": "row.names", "location_u": "row.names"}
    instance = read_text("e.csv", EDGES, '"","weight"\n"007",2\n', columns=columns)
    assert location_rows(instance) == [("007", "007", 1, 2)]


def test_the_first_location_is_not_taken_for_a_header(read_text):
    columns = {"point": "van", "location_u": "7", "probability": "0.5"}
    with pytest.raises(ValueError, match="line 1 holds data"):
        read_text("e.csv", EDGES, "van,7,0.5\nvan,NA,0.5\n", columns=columns)
    with pytest.raises(ValueError, match="looks like data, so the table needs a line of headers"):
        read_text("e.csv", EDGES, "van,7,0.5\nvan,NA,0.5\n")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"colums": {}}, "unknown option 'colums'"),
        ({"columns": {"w": "x"}}, "no column has the role 'w'"),
        ({"columns": {"u": "Bus1"}}, "no column 'Bus1' among 'u', 'v', 'length'"),
        ({"columns": {"u": "v"}}, "'v' cannot be both u and v"),
        ({"where": {"on": "1"}}, "no column 'on' among"),
        ({"where": {"u": "x"}}, "no row with u = 'x'; its values include '007', 'NA'"),
        ({"where": {"u": None}}, "option where cannot have 'u' = None"),
        ({"normalize": "no"}, "option normalize cannot be 'no'"),
        ({"decimal": ";"}, "decimal mark must be"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"post_prob": True}, "--post-prob is for jplace placements"),
    ],
)
def test_a_bad_option_is_refused(read_text, options, message):
    with pytest.raises(ValueError, match=message):
        read_text("e.csv", EDGES, **options)


def test_writing_replaces_an_earlier_instance_but_not_a_users_tables(tmp_path):
    for size in (8, 12):
        write_instance(generate("random", size), tmp_path)
    assert read_instance(tmp_path).location_count == 12
    (tmp_path / "instance.json").unlink()
    with pytest.raises(FileExistsError):
        write_instance(generate("random", 8), tmp_path)
    assert read_instance(tmp_path).location_count == 12


@given(st.lists(st.sampled_from(["0", "1", "2", "3", "01", "+1", "-0", "a", "é"]), min_size=1))
def test_numbering_agrees_with_a_dictionary(names):
    numbers, distinct = name_lookup.number_names(pl.Series(names))
    assert distinct.gather(numbers).to_list() == names
    assert sorted(distinct) == sorted(set(names))


def test_names_with_one_hash_stay_apart(monkeypatch):
    honest = name_lookup.hashes
    monkeypatch.setattr(
        name_lookup, "hashes", lambda names, seed: honest(names, seed) * np.uint64(seed > 0)
    )
    assert name_lookup.number_names(pl.Series(["a", "b", "a"]))[0].tolist() == [0, 1, 0]
