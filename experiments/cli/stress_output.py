"""What `stress` prints."""

from collections.abc import Iterable
from pathlib import Path

from rich.progress import track

from experiments.cli.console import messages
from experiments.cli.solving_output import print_text, sizes
from experiments.running.measuring.tasks import Task
from experiments.running.progress import ProgressBar
from experiments.stress.case_folder import folder_of, replay_command
from experiments.stress.search import Finding
from experiments.stress.subject import Attempt
from generators.output.wording import counted, warn

_VERBS = {
    "ok": "passes",
    "skipped": "refuses",
    "wrong": "is wrong on",
    "crashed": "crashes on",
    "timeout": "hangs on",
    "out_of_memory": "runs out of memory on",
}


class Onlooker(ProgressBar):
    def tracked(self, tasks: Iterable[Task], solver: str, count: int) -> Iterable[Task]:
        self.noted(f"{solver}: trying {counted(count, 'case')}.")
        hidden = not messages.is_interactive
        return track(tasks, "", count, console=messages, transient=True, disable=hidden)


def print_finding(solver: str, finding: Finding, experiment: Path, out: Path) -> None:
    tally = f"passed {counted(finding.passed, 'case')}"
    if refused := finding.refusals.total():
        tally += f", refused {refused:,}"
    if finding.left_out:
        tally += f", and was spared {finding.left_out:,} of over {finding.largest} locations"
    if finding.failure is None:
        print_text(f"{solver}: {tally}.")
        if refused:
            print_text(f"  commonest refusal: {finding.refusals.most_common(1)[0][0]}")
        if not finding.passed:
            warn(f"{solver} answered no case, so nothing was tested")
        return
    print_text(f"{solver}: FAILED, after it {tally}.")
    print_attempt("  It", finding.failure)
    if not finding.minimal:
        print_text("  Shrinking did not finish. Run this again to go on from this case.")
    if not finding.repeats:
        print_text("  It did not fail this case again: chance or earlier calls play a part.")
    folder = folder_of(out, solver)
    print_text(f"  case:   {folder}\n  replay: {replay_command(experiment, folder)}")


def print_attempt(subject: str, attempt: Attempt) -> None:
    task = attempt.task
    question = f"at range {task.covering_range!r}" if task.k is None else f"with k = {task.k}"
    case = f"{subject} {_VERBS[attempt.status]} {sizes(task.arrays.instance())}, {question}"
    print_text(f"{case}:\n  {attempt.reason}" if attempt.reason else f"{case}.")
