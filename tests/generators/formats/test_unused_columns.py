import polars as pl
import pytest

from generators import InputWarning, instance_from_frames

pytestmark = pytest.mark.filterwarnings("error")

EDGES = "u,v,length\na,b,4\nb,c,2\n"


def locations(header, values):
    rows = zip(["p,a", "p,b", "q,c"], values.split(), strict=True)
    return f"point,u,{header}\n" + "".join(f"{row},{value}\n" for row, value in rows)


@pytest.mark.parametrize(
    ("header", "values", "role"),
    [
        ("LWR", "0.2 0.8 1", "probability"),
        ("like_weight_ratio", "0.2 0.3 0.1", "probability"),
        ("p", "20% 80% 100%", "probability"),
        ("postProb", "0.2 0.3 0.1", "probability"),
        ("Wahrscheinlichkeit", "0.25 0.75 1", "probability"),
        ("x", "25 75 100", "probability"),
        ("w", "2 2 3", "weight"),
        ("demand_kw", "2 2 NA", "weight"),
        ("position", "1 0 0", "offset"),
    ],
)
def test_a_column_that_could_fill_a_role_is_named(read_text, header, values, role):
    with pytest.warns(InputWarning, match=f"add --column {role}={header}$") as caught:
        instance = read_text("e.csv", EDGES, locations(header, values))
    assert len(caught) == 1
    assert instance.probability.tolist() == [0.5, 0.5, 1]
    assert instance.weights.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("year", "2019 2020 2020"),
        ("note", "x y z"),
        ("p", "0.5 0.5 1"),
        ("w", "1 1 1"),
        ("likelihood", "-5 -7 -3"),
        ("probability,LWR", "0.1,0.2 0.9,0.8 1,1"),
    ],
)
def test_a_column_that_would_change_nothing_is_passed_over(read_text, header, values):
    assert read_text("e.csv", EDGES, locations(header, values)).point_count == 2


def test_a_misspelled_header_gets_one_warning(read_text):
    with pytest.warns(InputWarning, match="'probabilty' is not used") as caught:
        read_text("e.csv", EDGES, locations("probabilty", "0.2 0.8 1"))
    assert len(caught) == 1


def test_the_floats_of_a_frame_count_too():
    edges = pl.DataFrame({"u": ["a"], "v": ["b"], "length": [4]})
    hits = pl.DataFrame({"point": ["p", "p"], "u": ["a", "b"], "LWR": [0.2, 0.8]})
    with pytest.warns(InputWarning, match="'LWR' is not used"):
        instance_from_frames(edges, hits)
