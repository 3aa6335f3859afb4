import json
import warnings

import pytest
from hypothesis import given, settings

from experiments.analysis.imported.user_tables import read_measurements
from generators import InputWarning
from tests.support.mutations import JSON_VALUES, edited, edits, with_each_value_replaced

pytestmark = pytest.mark.filterwarnings("error")

SIZES = [1, 2, 4]
LINEAR, QUADRATIC = (SIZES, [1, 2, 4]), (SIZES, [1, 4, 16])
RUNS = [(program, n, n**power) for n in SIZES for program, power in (("lin", 1), ("quad", 2))]


def csv(header, row, runs=RUNS):
    return header + "\n" + "".join(row.format(p=p, n=n, t=t) + "\n" for p, n, t in runs)


def document(key, entry, runs=RUNS):
    return json.dumps({key: [entry(*run) for run in runs]})


def in_pytest(program, n, time):
    name = f"t.py::{program}[a-{n}]"
    return {"fullname": name, "params": {"kind": "a", "n": n}, "stats": {"mean": time, "data": [1]}}


def in_hyperfine(program, n, time):
    command = f"{program} {n}"
    return {"command": command, "mean": time, "exit_codes": [0], "parameters": {"n": str(n)}}


def in_hyperfine_2(program, n, time):
    return {
        "command": f"python {program}.py {n}",
        "name": program,
        "measurements": [{"exit_code": 0}],
        "summary": {"time_wall_clock": {"unit": "second", "mean": time}},
        "parameters": {"n": {"value": str(n)}},
    }


def in_google(program, n, time):
    name = f"{program}/n:{n}/repeats:2"
    entry = {"name": name, "run_name": name, "run_type": "iteration"}
    return entry | {"real_time": time, "cpu_time": 9, "time_unit": "s"}


GOOGLE = "name,iterations,real_time,cpu_time,time_unit,error_occurred,error_message"
HYPERFINE = "command,mean,user,system"
ENTRIES = [
    ("benchmarks", in_pytest),
    ("results", in_hyperfine),
    ("results", in_hyperfine_2),
    ("benchmarks", in_google),
]
FILES = {entry.__name__: document(key, entry) for key, entry in ENTRIES} | {
    "pytest": csv("name,param:n,min,mean", "t.py::{p}[{n}],{n},9,{t}"),
    "hyperfine": csv(f"{HYPERFINE},parameter_n", "{p} {n},{t},0,0,{n}"),
    "hyperfine 2": csv(
        "command,time_wall_clock_unit,time_wall_clock_mean,parameter_n", "{p} {n},second,{t},{n}"
    ),
    "google": "Running ./bench\nCPU Caches:\n  L1 Data 48 KiB (x2)\nLoad Average: 2.5, 1.6, 0.9\n"
    + csv(GOOGLE, '"{p}/n:{n}",7,{t},9,s,,'),
}


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("measurements") / "times"


@pytest.fixture
def read(file):
    def read(text, x=None, y=None, where=(), **options):
        file.write_text(text)
        return read_measurements(file, x, y, dict(where), **options)

    return read


def values(series):
    return {each.name: (each.x.tolist(), each.y.tolist()) for each in series}


@pytest.mark.parametrize("x", [None, "n"])
@pytest.mark.parametrize("tool", FILES)
def test_each_tool_gives_each_program_apart(read, tool, x):
    series = read(FILES[tool], x)
    assert values(series) == {"lin": LINEAR, "quad": QUADRATIC}
    assert {(each.x_label, each.unit) for each in series} == {("n", "s")}


@pytest.mark.parametrize(
    "text",
    [
        csv(HYPERFINE, "{p} {n},{t},0,0"),
        csv(f"{HYPERFINE},parameter", "{p} {n},{t},0,0,{n}"),
        csv(f"{HYPERFINE},parameter", "{p} {n},{t},0,0,{n}.0"),
        csv("name,mean,rounds,iterations", "t.py::{p}[{n}],{t},5,1"),
        csv(GOOGLE, "{p}/3/{n},7,{t},9,s,,"),
    ],
)
def test_the_size_may_have_no_name(read, text):
    assert values(read(text)) == {"lin": LINEAR, "quad": QUADRATIC}


@pytest.mark.parametrize("command", ["{p} -j 1 {n} x", "{p}2 {n}000.txt", "{p} {n} {n}0"])
def test_a_command_may_hold_its_size_by_chance(read, command):
    series = read(csv(f"{HYPERFINE},parameter_n", command + ",{t},0,0,{n}"))
    assert [each.name for each in series] == [command.replace("{p}", p) for p in ("lin", "quad")]


def test_a_size_may_end_a_file_name(read):
    with pytest.warns(InputWarning, match="numbers in the commands' file names"):
        series = read(csv(HYPERFINE, "{p} -j 4 in_{n}.txt,{t},0,0"))
    assert list(values(series).values()) == [LINEAR, QUADRATIC]


def test_a_lone_size_leaves_numbered_programs_apart(read):
    runs = [(program, n, n**program) for program in (1, 2) for n in SIZES]
    series = read(csv(HYPERFINE, "v{p}.py {n}e0,{t},0,0", runs))
    assert values(series) == {"v1.py": LINEAR, "v2.py": QUADRATIC}


def test_another_parameter_splits_a_program(read):
    text = csv("name,param:f,param:n,mean", "t.py::sort[{p}-{n}],{p},{n},{t}")
    assert values(read(text)) == {"sort (f=lin)": LINEAR, "sort (f=quad)": QUADRATIC}
    assert values(read(text, "param:n", "mean", by="param:f")) == values(read(text))
    assert values(read(text, where={"f": "quad"})) == {"sort": QUADRATIC}


def test_tests_of_one_name_in_two_modules_stay_apart(read):
    text = csv("name,param:n,mean", "{p}.py::test[{n}],{n},{t}")
    assert values(read(text)) == {"lin.py::test": LINEAR, "quad.py::test": QUADRATIC}


def test_of_two_parameters_that_vary_the_choice_is_told(read):
    runs = [(threads, n, n) for threads in (8, 16, 32) for n in SIZES]
    text = csv(GOOGLE, "b/{n}/threads:{p},7,{t},9,s,,", runs)
    with pytest.warns(InputWarning, match="arg1 was taken as the size of 'b', though threads"):
        assert values(read(text))["b (threads=16)"] == LINEAR
    assert values(read(text, "threads"))["b (arg1=2)"] == ([8, 16, 32], [2, 2, 2])


def test_aggregates_are_no_measurements(read):
    rows = ("b/{n},7,{t}", "b/{n}_mean,2,50", "b/{n}_stddev,2,50", "b/{n}_worst,2,50", "b_BigO,,5")
    text = csv(GOOGLE, "\n".join(f"{row},9,s,," for row in rows), RUNS[::2])
    assert values(read(text)) == {"b": LINEAR}
    only_aggregates = "".join(row for row in text.splitlines(True) if ",7," not in row)
    with pytest.warns(InputWarning, match="only aggregates"):
        assert values(read(only_aggregates)) == {"b": (SIZES, [50] * 3)}


def test_a_spreadsheet_may_have_saved_the_file(read):
    text = "name;param:n;mean\nt[1000];1.000;0,5\nt[2000];2.000;1,5\n"
    assert values(read(text)) == {"t": ([1000, 2000], [0.5, 1.5])}


def test_one_program_gets_one_unit(read):
    (series,) = read(f"{GOOGLE}\nb/1,7,500,9,us,,\nb/2,7,2,9,ms,,\n")
    assert (series.y.tolist(), series.unit) == ([500, pytest.approx(2000)], "us")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FILES["google"] + '"lin/n:8",,,,,true,"no room"\n', "line 12 is left out: .* failed"),
        (FILES["hyperfine"] + "lin 0,1,0,0,0\n", "line 8 is left out: its size is not positive"),
        (FILES["pytest"] + "t.py::other,,1,1\n", "line 8 is left out: it has no size"),
        (
            document("results", in_hyperfine, [*RUNS, ("lin", 8, 7)]).replace(
                '7, "exit_codes": [0]', '7, "exit_codes": [0, null]'
            ),
            "benchmark 7 is left out: the command failed",
        ),
    ],
)
def test_a_benchmark_that_cannot_be_fitted_is_left_out_aloud(read, text, cause):
    with pytest.warns(InputWarning, match=cause):
        assert values(read(text)) == {"lin": LINEAR, "quad": QUADRATIC}


@pytest.mark.parametrize("row", ["{p},{n},{t},x", "{p}/{n},{n},{t},", "{p}[{n}],{n},{t},{t}"])
def test_any_other_table_is_split_only_on_request(read, row):
    text = csv("method,n,time (ms),note", row)
    with pytest.warns(InputWarning, match="unlike method; fit each apart with --by method"):
        (pooled,) = read(text, "n", "time")
    assert (len(pooled.x), pooled.unit) == (6, "ms")
    assert values(read(text, "n", "time", by="method")) == {"lin": LINEAR, "quad": QUADRATIC}


def test_a_label_for_each_row_is_no_series(read):
    assert len(read(csv("id,n,time", "{p}{t}x,{n},{t}"), "n", "time")) == 1


def test_a_row_with_no_size_is_left_out_aloud(read):
    with pytest.warns(InputWarning, match="line 3 is left out: 'n' is empty"):
        assert values(read("n,t\n1,1\n,5\n", "n", "t")) == {"": ([1], [1])}


@pytest.mark.parametrize(
    ("text", "x", "y", "message"),
    [
        ("n,t\n1,1\n", None, None, "name the columns to fit with --x and --y"),
        ("n,t,unit\n1,900,ms\n2,2,s\n", "n", "t", "column 'unit' has both 'ms' and 's'"),
        ("10,0.5\n20,1\n", "10", "0.5", "line 1 holds data"),
        ('{"results": {"a": [1]}}', "n", "t", "JSON of pytest-benchmark, hyperfine and Google"),
        (FILES["hyperfine"] + ",1,0,0,8\n", None, None, "line 8: the benchmark has no name"),
        (FILES["hyperfine"], "size", None, "no column 'size' among .*'n'"),
    ],
)
def test_a_refusal_names_the_cause(read, text, x, y, message):
    with pytest.raises(ValueError, match=message):
        read(text, x, y)


def assert_reads_or_is_refused(file):
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            series = read_measurements(file, None, None, {})
        outcome = series and all((each.x > 0).all() and len(each.y) for each in series)
    except ValueError as error:
        outcome = str(error).startswith(str(file))
    assert outcome


@pytest.mark.parametrize("tool", ["pytest", "hyperfine", "google"])
@settings(max_examples=80)
@given(edits)
def test_mutated_bytes(file, tool, changes):
    file.write_bytes(edited(FILES[tool].encode(), changes))
    assert_reads_or_is_refused(file)


@pytest.mark.parametrize(("key", "entry"), ENTRIES)
def test_every_json_value_replaced(file, key, entry):
    for value in JSON_VALUES:
        for text in with_each_value_replaced(document(key, entry, RUNS[:1]), value):
            file.write_text(text)
            assert_reads_or_is_refused(file)
