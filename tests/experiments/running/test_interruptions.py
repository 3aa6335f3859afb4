"""A run that is stopped, or spread over a cluster, ends with the rows of one left alone."""

import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from polars.testing import assert_frame_equal

from experiments.results import stored_rows
from experiments.running import read_results
from tests.support.running import (
    TRAPPED,
    Recorder,
    living,
    run,
    start,
    unmeasured,
    wait_until,
    write,
)

EXPERIMENT = """
solvers = ["naive", "trapped:solve", { name = "sweep", max_size = 200 }]
sizes = [100, 200, 300]
min_seconds = 0
"""
MEASURED = 3 * (3 + 3 + 2)


def laid_out(folder):
    write(folder, "trapped.py", TRAPPED)
    return write(folder, "study.toml", EXPERIMENT)


@pytest.fixture(scope="module")
def left_alone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alone")
    trials = run(laid_out(folder), folder / "out")
    assert (trials["status"] == "ok").sum() == MEASURED
    return unmeasured(trials)


def sprung(folder):
    """The detached child of the trial that hangs."""
    wait_until((folder / "pid").exists)
    return psutil.Process(int((folder / "pid").read_text()))


def stop_at_trap(folder, size, number, *options, meanwhile=lambda: None):
    (folder / "pid").unlink(missing_ok=True)
    write(folder, f"trap-{size}", "")
    with start("run", folder / "study.toml", "--out", folder / "out", *options) as process:
        try:
            started = [sprung(folder), *psutil.Process(process.pid).children(recursive=True)]
            meanwhile()
        finally:
            process.send_signal(number)
        errors = process.communicate()[1]
    wait_until(lambda: not living(started), seconds=20)
    return process.returncode, errors


def assert_resumes(folder, left_alone):
    before = [row for row in stored_rows(folder / "out") if row["host"]]
    assert 0 < len(before) < MEASURED
    recorder = Recorder()
    trials = run(folder / "study.toml", folder / "out", recorder)
    assert len(recorder.trials) == MEASURED - len(before)
    assert {row["seconds"] for row in before} <= set(trials["seconds"])
    assert_frame_equal(unmeasured(trials), left_alone)


def test_after_ctrl_c_and_sigkill_nothing_lives_on_and_the_run_resumes(tmp_path, left_alone):
    file = laid_out(tmp_path)

    def second_run():
        other = write(tmp_path, "other.toml", "sizes = 64")
        with pytest.raises(ValueError, match="another run is writing"):
            run(other, file.parent / "out")

    status, errors = stop_at_trap(tmp_path, 200, signal.SIGINT, meanwhile=second_run)
    assert status == 130
    kept = len(stored_rows(tmp_path / "out"))
    assert f"{kept} of 27 trials are kept in {tmp_path / 'out'}. Repeat the command" in errors
    assert "Traceback" not in errors
    assert stop_at_trap(tmp_path, 300, signal.SIGKILL)[0] == -signal.SIGKILL
    assert_resumes(tmp_path, left_alone)


def test_after_a_full_disk_the_run_resumes(tmp_path, left_alone):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    # The plug-in joins later, or the log of its imports would fill the disk before the journal.
    file = write(tmp_path, "study.toml", EXPERIMENT.replace('"trapped:solve", ', ""))
    process = start("run", file, "--out", tmp_path / "out", preexec_fn=small_disk)
    errors = process.communicate()[1]
    assert process.returncode == 2
    assert "journal.jsonl: File too large. Finished trials are kept" in errors
    assert "Traceback" not in errors
    laid_out(tmp_path)
    assert_resumes(tmp_path, left_alone)


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, all on loopback."""
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", processes=False, protocol="tcp", scheduler_kwargs=loopback
    ) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--nthreads=2", "--no-nanny", "--no-dashboard", "--host=127.0.0.1"]
        command += ["--dashboard-address=127.0.0.1:0", f"--local-directory={tmp_path}"]
        workers = [psutil.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            wait_until(lambda: len(local.scheduler.workers) == 2, seconds=60)
            yield local.scheduler_address, workers
        finally:
            for worker in workers:
                if living([worker]):
                    worker.kill()
                worker.wait()


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_rows(tmp_path, left_alone, cluster):
    address, workers = cluster
    write(tmp_path, "trap-200", "")
    with ThreadPoolExecutor() as background:
        running = background.submit(run, laid_out(tmp_path), tmp_path / "out", scheduler=address)
        child = sprung(tmp_path)
        (victim,) = (worker for worker in workers if child in worker.children(recursive=True))
        orphans = victim.children(recursive=True)
        victim.kill()
        trials = running.result(timeout=120)
    assert_frame_equal(unmeasured(trials), left_alone)
    assert read_results(tmp_path / "out").manifest["hardware"].keys() == {trials["host"][0]}
    (survivor,) = (worker for worker in workers if worker is not victim)
    wait_until(lambda: not living(orphans + survivor.children(recursive=True)), seconds=20)

    # A killed client takes its trial with it, though the Dask worker lives on.
    write(tmp_path, "study.toml", EXPERIMENT.replace("300", "300, 400"))
    stop_at_trap(tmp_path, 400, signal.SIGKILL, "--scheduler", address)
    wait_until(lambda: not living(survivor.children(recursive=True)), seconds=20)
    assert living([survivor])


OWN_FAMILY = """
from generators import generate

def broom(size, seed):
    return generate("star", size, seed), 1e9
"""
OWN_COMMAND = """
printf 'u\\n%s\\n' "$3" > "$1"
echo '{"seconds": 0.5, "operations": {"pick": 3}}' > "$2"
"""
OWN_EXPERIMENT = """
families = "mine:broom"
sizes = [64]
seeds = 2
min_seconds = 0
claims = [{ name = "picking", solver = "right", measure = "pick", bound = "M" }]
solvers = [
    { name = "right", command = ["sh", "one.sh", "{centers}", "{report}", "0"] },
    { name = "wrong", command = ["sh", "one.sh", "{centers}", "{report}", "999"] },
]
"""


@pytest.mark.slow
def test_families_reports_claims_and_evidence_pass_a_cluster_and_a_resume(tmp_path, cluster):
    write(tmp_path, "mine.py", OWN_FAMILY)
    write(tmp_path, "one.sh", OWN_COMMAND)
    run(write(tmp_path, "a.toml", OWN_EXPERIMENT), tmp_path / "out", scheduler=cluster[0])
    recorder, file = Recorder(), write(tmp_path, "a.toml", OWN_EXPERIMENT.replace("64", "64, 128"))
    trials = run(file, tmp_path / "out", recorder, scheduler=cluster[0])
    assert [row["M"] for row in recorder.trials] == [128] * 4
    right = trials.filter(solver="right").select("covering_range", "timing", "seconds", "ops_pick")
    assert right.rows() == [(1e9, "reported", 0.5, 3)] * 4
    for folder in trials.filter(solver="wrong")["evidence"]:
        assert (tmp_path / "out" / folder / "centers.csv").read_text() == "u\n999\n"
    (stored,) = read_results(tmp_path / "out").manifest["experiments"]
    assert [claim["name"] for claim in stored["claims"]] == ["picking"]
