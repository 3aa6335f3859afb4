"""A command's machine instructions, counted by valgrind in a run of their own."""

import re
import shutil
import tempfile
from pathlib import Path

from algorithms import Instance
from experiments.running.bare_instance import Arrays
from experiments.running.failures import SetupError, TrialError
from experiments.running.measuring import meters
from experiments.running.measuring.cases import Case
from experiments.running.measuring.commands import Command
from experiments.running.measuring.timing import Solve
from experiments.running.trial import Trial
from experiments.running.workers.processes import Ending
from experiments.running.workers.serving import Supervision

_STAGE = "counting instructions"
_START_SECONDS = 60
_SLOWDOWN = 200
"""More than valgrind slows a program."""

_start_up: dict[tuple[object, ...], int] = {}
"""By the solver's hash and parameters, the problem and where centers may lie."""


def require_valgrind(solver: str) -> None:
    if shutil.which("valgrind") is None:
        raise SetupError(
            f"solver {solver}: instructions = true needs valgrind, which is not on the PATH. "
            "Install it, as with `sudo apt install valgrind`, or leave the key out"
        )


def net_instructions(supervision: Supervision, trial: Trial, case: Case, timed_solve: Solve) -> int:
    """Return the command's instructions on `case`, less those that it takes to start."""
    require_valgrind(trial.solver.entry.name)
    seconds = _START_SECONDS + round(_SLOWDOWN * timed_solve.columns["process_seconds"])
    count, ending = _counted(Command(supervision, trial, case), seconds)
    if ending.status != 0:
        raise TrialError("crashed", str(ending)).during(_STAGE)
    purpose = trial.solver.code, trial.solver.parameters, trial.recipe.problem, case.centers_at
    if purpose not in _start_up:
        # However the program ends on so odd an instance, it has started.
        _start_up[purpose], _ = _counted(Command(supervision, trial, _smallest(case)), seconds)
    return max(0, count - _start_up[purpose])


def _smallest(case: Case) -> Case:
    instance = Instance.from_arrays([[0, 1]], [1], point=[0], edge=[0], offset=[0], probability=[1])
    if case.k is None:
        return Case(Arrays.of(instance), case.centers_at, covering_range=1.0, k=None)
    return Case(Arrays.of(instance), case.centers_at, covering_range=None, k=1)


def _counted(command: Command, seconds: int) -> tuple[int, Ending]:
    """Return the instructions of all the command's processes together, and how it ended."""
    supervision = command.supervision
    with (
        tempfile.TemporaryDirectory(dir=supervision.scratch) as folder,
        supervision.limited(seconds, meters.default_limit(), stage=_STAGE),
    ):
        stem = folder.replace("%", "%%") + "/%p"
        ending = command.run(
            *("valgrind", "--command-line-only=yes", "--vgdb=no", "--trace-children=yes"),
            *("--tool=cachegrind", "--cache-sim=no", "--branch-sim=no"),
            *(f"--cachegrind-out-file={stem}.count", f"--log-file={stem}.log"),
        )
        text = b"\n".join(file.read_bytes() for file in Path(folder).glob("*.count"))
    counts = re.findall(rb"(?m)^summary: (\d+)", text)
    if not counts:
        raise TrialError("crashed", f"valgrind gave no count; {ending}").during(_STAGE)
    return sum(map(int, counts)), ending
