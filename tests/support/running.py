"""Helpers for tests that run experiments."""

import subprocess
import sys
import time

import polars as pl
import psutil

from experiments.running import read_experiment, read_results
from experiments.running.plan import plan
from experiments.running.progress import Observer
from experiments.running.provenance import Host, new_manifest
from experiments.running.runner import completed
from experiments.running.store import Store, locked


class Recorder(Observer):
    def __init__(self):
        self.trials = []
        self.compile_seconds = None
        self.announced = False

    def recorded(self, rows):
        if rows[0]["host"]:
            self.trials.append(rows[0])

    def compiling(self):
        self.announced = True

    def ended(self, compile_seconds):
        self.compile_seconds = compile_seconds


def write(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


def run(files, out, observer=None, **options):
    """The trials of a run, without its report."""
    files = files if isinstance(files, list) else [files]
    experiments = [read_experiment(file) for file in files]
    with completed(experiments, out, observer or Observer(), **options):
        return read_results(out).trials


def opened_store(file, out):
    """The store as a run of this experiment opens it, before any trial."""
    experiments = [read_experiment(file)]
    with locked(out):
        return Store(out, plan(experiments), new_manifest(experiments, None))


def made_up_run(file, out, host="here", **outcome):
    """Store made-up outcomes for every trial. A column is a value, or a function of the trial."""
    store = opened_store(file, out)
    for place, planned in enumerate(plan([read_experiment(file)])):
        recipe = planned.trial.recipe
        shape = recipe.family, recipe.extent, recipe.seed, recipe.content
        rule, amount = recipe.range_rule or ("", 1.0)
        columns = {"status": "ok", "seconds": 1e-6 * recipe.size, "operations": recipe.size}
        columns |= {"instance": str(shape), "centers": 3, "covering_range": len(rule) + amount}
        for name, value in outcome.items():
            columns[name] = value(planned.trial) if callable(value) else value
        if planned.capped:
            store.add([place], {"status": "skipped"})
        elif place not in store.rows:
            store.add([place], columns, Host(host, {"cpu": f"the processor of {host}"}))
    store.save()
    return store


def start(*arguments, **options):
    command = [sys.executable, "-m", "experiments.cli", *map(str, arguments)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, **streams, **options)


def unmeasured(trials):
    """Rows without what differs from run to run."""
    return trials.drop("repeats", "peak_bytes", pl.selectors.contains("seconds"))


def wait_until(condition, seconds=240):
    """The limit allows for a cold cache of kernels."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return result


def living(processes):
    def lives(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return [process for process in processes if lives(process)]


# `sweep`'s answer, unless M has a trap set: then the call says so and hangs, this once.
TRAPPED = """
import pathlib, subprocess, time
from algorithms import cover

def solve(instance, covering_range):
    trap = pathlib.Path(__file__).with_name(f"trap-{instance.location_count}")
    try:
        trap.rename(trap.with_name("sprung"))
    except FileNotFoundError:
        return cover(instance, covering_range)
    child = subprocess.Popen(["sleep", "600"], start_new_session=True)
    trap.with_name("pid.part").write_text(str(child.pid))
    trap.with_name("pid.part").rename(trap.with_name("pid"))
    time.sleep(600)
"""
