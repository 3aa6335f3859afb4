"""Plug-ins that are commands."""

import psutil
import pytest

from experiments.running import read_experiment
from experiments.running.plan import plan
from tests.support.running import living, run, write

# A path a - b - c whose ends are the points: only its middle covers both.
EDGES = "u,v,length\na,b,1\nb,c,3\n"
LOCATIONS = "point,u\np,a\nq,c\n"
SCRIPT = """
import csv, os, signal, subprocess, sys, time

NANNY = "MALLOC_TRIM_THRESHOLD_", "PYTHONHASHSEED"
edges, centers, covering_range, mood = sys.argv[1:5]
assert covering_range == "2.0" and sys.argv[5] == "$HOME; {a b} *"
rows = sorted(csv.DictReader(open(edges)), key=lambda row: float(row["length"]))
b, = {rows[0]["u"], rows[0]["v"]} & {rows[1]["u"], rows[1]["v"]}
a, c = ((({row["u"], row["v"]}) - {b}).pop() for row in rows)
answers = {
    "uncovered": f"u\\n{b}", "superfluous": f"u\\n{a}\\n{c}", "garbled": "u,v,offset\\nx,y,z",
    "no-edge": f"u,v,offset\\n{a},{c},2", "off-edge": f"u,v,offset\\n{a},{b},2",
    "backwards": f"u,v,offset\\n{c},{b},2", "floats": f"u,v,offset\\n{b}.0,{c}e0,1",
    "no-v": f"u,v,offset\\n{a},-1,0\\n{c},,", "empty": "u,v,offset",
}
print(mood, file=open(sys.argv[6], "a"))
if mood in ("hangs", "litters"):
    child = subprocess.Popen(["sleep", "600"], start_new_session=True)
    open(mood + ".pid", "w").write(str(child.pid))
if mood == "hangs": time.sleep(600)
if mood == "fails": print("bad luck", file=sys.stderr, flush=True); print("chatter"); sys.exit(1)
if mood == "throws": sys.exit("reading\\nterminate called\\n  what():  boom\\nnote: see more")
if mood == "reports": open(sys.argv[7], "w").write('{"seconds":99,"operations":{"a":1,"b":2}}')
if mood == "stammers": open(sys.argv[7], "w").write('{"seconds": ')
if mood == "aborts": os.kill(os.getpid(), signal.SIGKILL)
if mood == "unlucky" and open("log").read().count(mood) == 1: os.kill(os.getpid(), signal.SIGKILL)
if mood == "inspects": sys.exit(str([os.getenv(name) for name in NANNY]))
if mood == "refuses": print("too hard"); sys.exit(77)
if mood == "hoards": hoard = b"x" * 2**28; time.sleep(600)
if mood == "large": hoard = b"x" * 2**26
if mood != "silent":
    open(centers, "w").write(answers.get(mood, f"u,v,offset\\n{b},{c},1"))
"""
OUTCOMES = {
    "right": ("ok", None),
    "backwards": ("ok", None),
    "floats": ("ok", None),
    "no-v": ("wrong", "2 centers, where the optimum is 1"),
    "empty": ("wrong", "a header but no rows"),
    "large": ("ok", None),
    "litters": ("ok", None),
    "uncovered": ("wrong", "no center covers point"),
    "superfluous": ("wrong", "2 centers, where the optimum is 1"),
    "garbled": ("wrong", "centers.csv, line 2"),
    "no-edge": ("wrong", "the tree has no edge from"),
    "off-edge": ("wrong", "is only 1.0"),
    "silent": ("wrong", "without writing"),
    "fails": ("crashed", "exit status 1: bad luck"),
    "throws": ("crashed", "exit status 1: terminate called what(): boom"),
    "reports": ("ok", None),
    "stammers": ("wrong", "{report} is malformed: it is not JSON"),
    "aborts": ("crashed", "killed by SIGKILL"),
    "unlucky": ("ok", None),
    "inspects": ("crashed", "[None, '0']"),
    "refuses": ("skipped", "too hard"),
    "hoards": ("out_of_memory", "more than 128 MiB"),
    "hangs": ("timeout", "no answer within 2 s"),
}


@pytest.fixture(scope="module")
def moody(tmp_path_factory):
    folder = tmp_path_factory.mktemp("commands")
    for name, text in {"edges.csv": EDGES, "points.csv": LOCATIONS, "moody.py": SCRIPT}.items():
        write(folder, name, text)
    arguments = "'{python}', '-S', 'moody.py', '{edges}', '{centers}', '{range}'"
    others = "'$HOME; {a b} *', 'log', '{report}'"
    solvers = "".join(
        f"[[solvers]]\nname = '{mood}'\ncommand = [{arguments}, '{mood}', {others}]\n"
        for mood in OUTCOMES
    )
    text = "files = [{ tree = 'edges.csv', locations = 'points.csv' }]\nranges = 2\nseeds = 1\n"
    limits = "timeout = 2\nmemory_limit = '128 MiB'\nmin_seconds = 0\n"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MALLOC_TRIM_THRESHOLD_", "65536")
        patch.setenv("PYTHONHASHSEED", "6640")
        trials = run(write(folder, "moody.toml", text + limits + solvers), folder / "out")
    return folder, {row["solver"]: row for row in trials.to_dicts()}


@pytest.mark.parametrize("mood", OUTCOMES)
def test_each_misbehaviour_gives_its_row(moody, mood):
    row, (status, reason) = moody[1][mood], OUTCOMES[mood]
    assert row["status"] == status, row["reason"]
    assert reason in row["reason"] if reason else row["centers"] == 1
    assert "/" not in (row["reason"] or "")


@pytest.mark.parametrize(
    ("mood", "name", "text"),
    [("garbled", "centers.csv", "u,v,offset\nx,y,z"), ("stammers", "report.json", '{"seconds": ')],
)
def test_what_cannot_be_read_is_kept_as_it_was_written(moody, mood, name, text):
    assert (moody[0] / "out" / moody[1][mood]["evidence"] / name).read_text() == text


def test_reported_seconds_are_shown_and_the_processs_are_kept(moody):
    plain, reported = moody[1]["right"], moody[1]["reports"]
    assert (plain["timing"], plain["operations"]) == ("process", None)
    assert plain["seconds"] == plain["process_seconds"]
    assert (reported["timing"], reported["seconds"]) == ("reported", 99)
    assert 0 < reported["process_seconds"] < 2
    assert [reported[name] for name in ("ops_a", "ops_b", "operations")] == [1, 2, 3]


def test_a_resume_holds_the_process_to_the_time_limit_and_not_its_report(moody):
    experiment = read_experiment(moody[0] / "moody.toml")
    (planned,) = (
        planned for planned in plan([experiment]) if planned.labels["solver"] == "reports"
    )
    assert planned.trial.settled_by(moody[1]["reports"])
    assert not planned.trial.settled_by(moody[1]["reports"] | {"seconds": 1, "process_seconds": 3})


def test_peak_memory_is_the_commands_and_not_its_parents(moody):
    small, large = (moody[1][mood]["peak_bytes"] for mood in ("right", "large"))
    assert small < 2**25
    assert large - small == pytest.approx(2**26, rel=0.1)


@pytest.mark.parametrize("mood", ["hangs", "litters"])
def test_a_detached_child_does_not_outlive_its_trial(moody, mood):
    pid = int((moody[0] / f"{mood}.pid").read_text())
    assert not psutil.pid_exists(pid) or not living([psutil.Process(pid)])
