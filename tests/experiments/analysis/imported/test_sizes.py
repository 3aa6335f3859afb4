"""Sizes and programs that a benchmark file gives only in its text."""

import json
import warnings

import pytest

from experiments.analysis.imported.user_tables import read_measurements
from generators import InputWarning

SIZES = [100, 400, 1600]
PROGRAMS = {"lin": 1, "quad": 2}
LAWS = [(SIZES, [n**power for n in SIZES]) for power in PROGRAMS.values()]


@pytest.fixture
def read(tmp_path):
    def read(document, x=None, **options):
        """The series by name, and the warnings as one text."""
        (tmp_path / "times.json").write_text(json.dumps(document))
        with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
            series = read_measurements(tmp_path / "times.json", x, None, {}, **options)
        found = {each.name: (each.x.tolist(), each.y.tolist()) for each in series}
        return found, " ".join(str(each.message) for each in caught)

    return read


def runs():
    """The fields that a test's text may name. `row` counts all runs, as pytest's own ids do."""
    pairs = [(program, n) for program in PROGRAMS for n in SIZES]
    for row, (program, n) in enumerate(pairs):
        power = PROGRAMS[program]
        yield {"p": program, "n": n, "row": row, "power": power, "time": n**power}


def in_pytest(case_id, **params):
    def entry(run):
        filled = {name: value.format(**run) for name, value in params.items()}
        name = f"t.py::test[{case_id.format(**run)}]"
        return {"fullname": name, "params": filled, "stats": {"mean": run["time"]}}

    return {"benchmarks": [entry(run) for run in runs()]}


def in_hyperfine(command, **parameters):
    def entry(run):
        filled = {name: value.format(**run) for name, value in parameters.items()}
        return {"command": command.format(**run), "mean": run["time"], "parameters": filled}

    return {"results": [entry(run) for run in runs()]}


def scan(values):
    entries = [{"command": f"a {v}", "mean": 1, "parameters": {"size": v}} for v in values]
    return {"results": entries}


ALIKE = "UNSERIALIZABLE[<built-in function pack>]"
PER_PROGRAM = "UNSERIALIZABLE[<function <lambda> at 0x7f00{power}>]"
PER_RUN = "UNSERIALIZABLE[<Doc object at 0x7f00{row}>]"
NAMED = "UNSERIALIZABLE[<function {p} at 0x7f00{power}>]"


@pytest.mark.parametrize(
    ("document", "first_name"),
    [
        (in_pytest("{n}-{p}", n="{n}", f=ALIKE), "test (id=lin)"),
        (in_pytest("{p}-sort-n{n}", n="{n}", f=ALIKE), "test (id=lin-sort-n)"),
        (in_pytest("{n}-{p}", n="{n}"), "test (id=lin)"),
        (in_pytest("pack-{n}_{power}", n="{n}", f=ALIKE), "test (id=pack-1)"),
        (in_pytest("{n}-f{row}", n="{n}", f=ALIKE), "test (case=#1)"),
        (in_pytest("{n}-f{row}", n="{n}", f=PER_PROGRAM), "test (f number=#1)"),
        (in_pytest("{n}-{p}", n="{n}", f=PER_PROGRAM), "test (id=lin)"),
        (in_pytest("{n}-{p}", n="{n}", f=NAMED), "test (f=lin)"),
        (in_pytest("{n}-doc{row}-{p}", n="{n}", doc=PER_RUN, kind="{p}"), "test (kind=lin)"),
        (in_pytest("{n}-{p}", n="{n}", data="[{n}, {row}]"), "test (id=lin)"),
        (in_pytest("n={n}-{p}", doc=PER_RUN), "test (arg2=lin)"),
        (in_pytest("kind={p},n={n}", doc=PER_RUN), "test (kind=lin)"),
        (in_pytest("{p}_rows_{n}", doc=PER_RUN), "test (arg1 pattern=lin_rows_{arg1})"),
        (in_pytest("{p}-n{n}", doc=PER_RUN), "test (arg1=lin)"),
        (in_pytest("{p}-{n}x{n}", doc=PER_RUN), "test (arg1=lin)"),
        (in_pytest("{p}-{n}-2", doc=PER_RUN, workers="2"), "test (arg1=lin)"),
        (in_pytest("{p}-{n}-100", doc=PER_RUN, depth="100"), "test (arg1=lin)"),
        (in_pytest("{n}-{power}", doc=PER_RUN, mode="{power}"), "test (mode=1)"),
        (in_pytest("{n}--{power}e-05", doc=PER_RUN, eps="-{power}e-05"), "test (eps=-1e-05)"),
        (in_pytest("f{row}", file="a-b/{p}_{n}.txt"), "test (file pattern=a-b/lin_{file}.txt)"),
        (in_hyperfine("{p} -j 4 w_{n}.txt", file="w_{n}.txt"), "lin -j 4 w_{file}.txt"),
        (in_hyperfine("a {p}{n}.txt", file="{p}{n}.txt"), "a lin{file}.txt"),
        (in_hyperfine("a", file="{p}/{n}/in"), "a (file pattern=lin/{file}/in)"),
        (in_hyperfine("{p} v2/g_{n}_7", file="v2/g_{n}_7"), "lin v2/g_{file_1}_7"),
        (in_hyperfine("{p} -j 2 {n}", jobs="2"), "lin -j 2"),
        (in_hyperfine("{p} data_{n}"), "lin data_{arg}"),
    ],
)
def test_each_program_gets_its_sizes_and_a_name_with_no_address(read, document, first_name):
    found, _ = read(document)
    assert list(found.values()) == LAWS
    assert next(iter(found)) == first_name


def test_programs_that_print_alike_stay_apart_at_different_sizes(read):
    document = in_pytest("{n}{power}-{p}", n="{n}{power}", f=ALIKE)
    assert list(read(document)[0]) == ["test (id=lin)", "test (id=quad)"]


def test_a_column_of_objects_names_no_series_by_its_address(read):
    found, _ = read(in_pytest("{n}-{p}", n="{n}", f=NAMED), by="param:f")
    assert list(found) == ["test (f=lin)", "test (f=quad)"]


def test_a_guess_is_told(read):
    assert "by their order" in read(in_pytest("{n}-f{row}", n="{n}", f=ALIKE))[1]
    assert "such as 'w_100.txt'" in read(in_hyperfine("{p} w_{n}.txt", file="w_{n}.txt"))[1]
    assert read(in_pytest("n={n}-{p}", doc=PER_RUN))[1] == ""


@pytest.mark.parametrize("x", [None, "size", "parameter_size"])
@pytest.mark.parametrize(
    ("values", "sizes", "warning"),
    [
        (["512", "4K", "1M"], [512, 4096, 2**20], "K was read as 1,024"),
        (["1k", "10k", "1.5m"], [1000, 10_000, 1_500_000], "K was read as 1,000"),
        (["3KiB", "3 MiB", "1Gi"], [3072, 3 * 2**20, 2**30], ""),
        (["2^10", "2**12", "10^4"], [1024, 4096, 10_000], ""),
    ],
)
def test_a_size_may_be_abbreviated(read, x, values, sizes, warning):
    found, told = read(scan(values), x)
    assert found == {"a": (sizes, [1, 1, 1])}
    assert told.endswith(warning)
    assert bool(told) == bool(warning)


@pytest.mark.parametrize(
    ("document", "sizes"),
    [
        (scan(["in_1k.txt", "in_10k.txt", "in_1M.txt"]), [1e3, 1e4, 1e6]),
        (scan(["in_1_000.txt", "in_10_000.txt", "in_1_000_000.txt"]), [1e3, 1e4, 1e6]),
        (
            {"results": [{"command": f"a {v}", "mean": 1} for v in ("1", "2", "4", "1K", "4K")]},
            [1, 2, 4, 1024, 4096],
        ),
        (
            {"benchmarks": [{"name": f"b/{v}", "real_time": 1} for v in ("512", "4k", "32k")]},
            [512, 4096, 32768],
        ),
    ],
)
def test_abbreviations_are_read_in_file_names_commands_and_arguments(read, document, sizes):
    ((found, _),) = read(document)[0].values()
    assert found == sizes


def test_a_setting_with_a_suffix_does_not_displace_the_size(read):
    entries = [
        {"command": f"a {heap} {k}", "mean": k, "parameters": {"heap": heap, "k": str(k)}}
        for heap in ("1G", "2G", "4G")
        for k in SIZES
    ]
    assert read({"results": entries})[0] == dict.fromkeys(["a 1G", "a 2G", "a 4G"], LAWS[0])


@pytest.mark.parametrize(
    "values",
    [["small", "medium", "large"], ["sha1", "sha256", "sha512"], ["case_1", "case_2", "case_3"]],
)
def test_names_and_running_numbers_are_no_sizes(read, values):
    with pytest.raises(ValueError, match=f"no benchmark has a size. In 'a {values[0]}'"):
        read(scan(values))
