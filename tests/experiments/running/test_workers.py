"""Guarded programs and workers, also on mocks of other systems."""

import errno
import os
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from experiments.running import Experiment, run
from experiments.running.failures import TrialError
from experiments.running.measuring import meters
from experiments.running.workers import processes
from experiments.running.workers.processes import Guarded
from experiments.running.workers.worker import Worker

CHATTY = """
import os, sys
for stream in (sys.stdout, sys.stderr):
    for _ in range(200):
        stream.write("progress\\n" * 20_000)
    stream.flush()
print("bytes on disk:", os.fstat(1).st_size + os.fstat(2).st_size)
sys.exit("out of ideas\\n  at line 7")
"""


def test_only_the_end_of_a_programs_output_is_kept():
    ending = Guarded([sys.executable, "-I", "-c", CHATTY]).wait()
    assert str(ending) == "exit status 1: out of ideas at line 7"
    assert int(ending.last_output.removeprefix("bytes on disk: ")) < 2**20


def test_no_pipe_stays_open_whether_or_not_a_program_starts(tmp_path):
    before = psutil.Process().num_fds()
    assert Guarded(["echo", "done"]).wait().last_output == "done"
    with pytest.raises(FileNotFoundError):
        Guarded(["true"], folder=tmp_path / "absent")
    assert psutil.Process().num_fds() <= before


def hold_memory_in_a_command(supervision):
    with supervision.limited(10, 50 * 2**20):
        Guarded([sys.executable, "-c", "import time; x = b'x' * 2**27; time.sleep(60)"]).wait()


def write_to_a_full_disk(supervision):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def test_a_worker_names_the_full_folder_and_limits_memory_as_on_macos(monkeypatch):
    def only_for_root(process):
        raise psutil.AccessDenied(process.pid)

    monkeypatch.setattr(psutil.Process, "memory_full_info", only_for_root)
    with closing(Worker(1, lambda _: None)) as worker:
        with pytest.raises(OSError, match="No space left") as full:
            worker.call(write_to_a_full_disk)
        assert tempfile.gettempdir() in str(full.value)
        with pytest.raises(TrialError) as failure:
            worker.call(hold_memory_in_a_command)
    assert failure.value.status == "out_of_memory"


def test_without_proc_the_resident_peak_is_unknown(monkeypatch, tmp_path):
    monkeypatch.setattr(meters, "Path", lambda name: Path(f"{tmp_path}{name}"))
    with meters.resident() as peak:
        bytearray(2**22)
    assert peak.bytes is None


def test_windows_is_refused_before_anything_is_written(monkeypatch, tmp_path):
    monkeypatch.setattr(processes, "os", SimpleNamespace(name="nt"))
    with pytest.raises(ValueError, match="on Windows, use WSL"):
        run(Experiment(name="mine"), tmp_path / "out")
    assert not (tmp_path / "out").exists()
