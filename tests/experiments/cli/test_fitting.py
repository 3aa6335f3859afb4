import json
import re
from pathlib import Path

import pytest

from experiments.analysis import analyse
from tests.support.reports import stored
from tests.support.solving import run
from tests.support.trials import count, frame, made_up

PAGE = (Path(__file__).parents[3] / "docs" / "claims.md").read_text(encoding="utf-8")
SQUARES = "size,seconds\n" + "".join(f"{x},{x * x}\n" for x in (10, 100, 1000, 10000))


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fit(text, options="", status=0):
    Path("times.csv").write_text(text)
    return run(f"fit times.csv --x size --y seconds {options}", status=status)


def test_the_example_in_the_docs():
    Path("sorts.csv").write_text(re.search(r"```csv\n(.*?)```", PAGE, re.S)[1])
    command, output = re.search(r"```console\n\$ treecover (.*?)\n(.*?)```", PAGE, re.S).groups()
    assert run(command).stdout == output


@pytest.mark.parametrize("text", [SQUARES, "\ufeff" + SQUARES.replace(",", ";").title()])
def test_fit_as_json(text):
    found = json.loads(fit(text, "--json").stdout)
    assert (found["exponent"], found["exponent_interval"]) == (2, [2, 2])
    assert found["plausible_models"] == ["x^2"]


def test_fit_says_when_no_model_fits():
    text = "size,seconds\n" + "".join(f"{4**power},{8**power}\n" for power in range(5, 12))
    assert "plausible models: none. No x^p log^k x" in fit(text).stdout


def programs(**laws):
    rows = [f"{name},{2**L},{law(2**L, L)}" for name, law in laws.items() for L in range(10, 17)]
    return "\n".join(["program,size,seconds", *rows, ""])


def test_fit_judges_each_group_and_all_together():
    text = programs(good=lambda x, L: x * (L - 2), bad=lambda x, L: x * L * L) + "lone,5,1\n"
    result = fit(text, "--by program --bound x*log(x) --json")
    found = json.loads(result.stdout)
    assert (found["verdict"], found["excess"]) == ("violated", 1)
    assert {group["name"]: group["verdict"] for group in found["groups"]} == {
        "good": "consistent",
        "bad": "violated",
        "lone": "inconclusive",
    }
    assert found["groups"][0]["plausible_models"] == ["x log x"]
    assert "lone: too few sizes" in result.stderr
    assert "all 3 series: violated (on bad)" in fit(text, "--by program --bound xlogx").stdout
    assert "all 3 series: consistent" in fit(text, "--by program --bound x^2").stdout


@pytest.mark.parametrize("output", ["", "--json"])
def test_check_fails_only_on_a_violated_bound(output):
    text = programs(good=lambda x, L: x * L, bad=lambda x, L: x * x)
    violated = fit(text, f"--by program --bound xlogx --check {output}", status=1)
    assert violated.stdout == fit(text, f"--by program --bound xlogx {output}").stdout
    fit(text, f"--by program --bound x^2 --check {output}")
    close = "size,seconds\n10,1\n11,5\n12,2\n"
    assert "inconclusive" in fit(close, f"--bound x --check {output}").stdout


def test_fit_gives_the_verdict_that_a_claim_gets():
    noisy = lambda M, seed: count(logs=1)(M, seed) + M * (7 * seed % 5)  # noqa: E731
    series = made_up(operations=noisy), made_up(family="easy", operations=count())
    stored(Path("run"), frame(*series))
    found = run("fit run/trials.parquet --x M --y operations --by family --bound x --json")
    found = json.loads(found.stdout)
    claim = analyse(frame(*series)).claims.filter(claim="control-paper")
    assert (found["verdict"], found["excess"], *found["excess_interval"]) == pytest.approx(
        claim.select("verdict", "excess", "excess_low", "excess_high").row(0)
    )


@pytest.mark.parametrize("cell", ["", "NA", "NaN"])
def test_a_row_with_no_measurement_is_left_out_aloud(cell):
    result = fit(f"{SQUARES}100000,{cell}\n", "--json")
    assert json.loads(result.stdout)["rows"] == 4
    assert "times.csv, line 6 is left out: 'seconds' is empty" in result.stderr


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("size,seconds\n1,1\n2,2\n2,3\n", "", "times.csv: too few sizes"),
        (SQUARES + "5,0\n", "", "line 6: seconds is 0"),
        (SQUARES + "5,fast\n", "", "line 6: seconds is 'fast'"),
        (SQUARES.replace("seconds", "time"), "", "no column 'seconds'"),
        (SQUARES, "--bound n^2", "character 1: unknown name 'n'. A bound here uses x"),
        (SQUARES, "--bound 2^x", "is inf at x = 10000"),
        (SQUARES, "--check", "--check needs a bound"),
        (SQUARES, "--where size", "COLUMN=VALUE"),
        ("size,seconds,run\n1,1,a\n", "--where run=b", "no row with run = 'b'"),
        (SQUARES, "--where size=10 --where size=100", "two values"),
    ],
)
def test_fit_refuses_with_the_cause(text, options, message):
    result = fit(text, options, status=2)
    assert result.stdout == ""
    assert message in result.stderr


def test_fit_on_stored_trials():
    wrong = made_up([2**20], solver="naive", status="wrong", seconds=1e-9)
    stored(Path("run"), frame(made_up(), made_up(solver="naive", seconds=count(power=2)), wrong))
    command = "fit run/trials.parquet --x M --y seconds --json"
    assert "pools rows of unlike solver" in run(command).stderr
    result = run(f"{command} --where solver=naive --where seed=1")
    assert json.loads(result.stdout)["exponent"] == 2
    assert "pools" not in result.stderr


@pytest.mark.filterwarnings("always::UserWarning")
@pytest.mark.parametrize(("start_up", "warned"), [(0, False), (1, True)])
def test_times_that_are_largely_start_up_are_warned_of(start_up, warned):
    runs = [
        {"command": f"./a {n}", "mean": start_up + n * n * 1e-4, "parameters": {"n": str(n)}}
        for n in (10, 20, 40, 80, 100)
    ]
    Path("scan.json").write_text(json.dumps({"results": runs}))
    assert ("fixed costs are 50% of the time" in run("fit scan.json").stderr) == warned
