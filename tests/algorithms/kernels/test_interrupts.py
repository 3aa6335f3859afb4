import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from numba.core import event

from tests.support.kernels import fresh_kernel, has_to_compile


class CtrlCInLlvm(event.Listener):
    def __init__(self):
        self.stages = []

    def on_start(self, _):
        if not self.stages:
            self.stages.append("pressed")
            signal.raise_signal(signal.SIGINT)
            self.stages.append("went on")

    def on_end(self, _):
        pass


def test_ctrl_c_waits_until_llvm_is_done(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    kernel, keyboard = fresh_kernel(tmp_path), CtrlCInLlvm()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with event.install_listener("numba:llvm_lock", keyboard), pytest.raises(KeyboardInterrupt):
            kernel(np.zeros(1))
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert keyboard.stages == ["pressed", "went on"]
    assert has_to_compile(kernel)


@pytest.mark.slow
@pytest.mark.parametrize("delay", [0, 0.7])
def test_a_command_that_is_interrupted_while_compiling_says_one_line(tmp_path, monkeypatch, delay):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    (tree := tmp_path / "star.nwk").write_text(f"({','.join(f'n{i}:1' for i in range(9000))});")
    with subprocess.Popen(
        [sys.executable, "-m", "experiments.cli", "kcenter", tree, "-k", "2"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith("Compiling")
        time.sleep(delay)
        process.send_signal(signal.SIGINT)
        assert process.stderr.read() == "error: interrupted\n"
    assert process.returncode == 130
