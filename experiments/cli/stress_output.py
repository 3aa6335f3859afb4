"""What `stress` prints."""

from collections.abc import Iterable
from pathlib import Path

from rich.progress import track

from experiments.cli.console import messages
from experiments.cli.solving_output import print_text, sizes
from experiments.running.measuring.cases import Case
from experiments.running.progress import ProgressBar
from experiments.stress.case_folder import folder_of, replay_command
from experiments.stress.search import SearchResult
from experiments.stress.solver_under_test import TriedCase
from generators.output.wording import counted, warn

_VERBS = {
    "ok": "passes",
    "skipped": "refuses",
    "wrong": "is wrong on",
    "crashed": "crashes on",
    "timeout": "hangs on",
    "out_of_memory": "runs out of memory on",
}


class StressProgress(ProgressBar):
    def tracked(self, cases: Iterable[Case], solver: str, count: int) -> Iterable[Case]:
        self.noted(f"{solver}: trying {counted(count, 'case')}.")
        hidden = not messages.is_interactive
        return track(cases, "", count, console=messages, transient=True, disable=hidden)


def print_search_result(solver: str, result: SearchResult, experiment: Path, out: Path) -> None:
    tally = f"passed {counted(result.passed, 'case')}"
    if refused := result.refusals.total():
        tally += f", refused {refused:,}"
    if result.left_out:
        tally += f", and was spared {result.left_out:,} of over {result.largest} locations"
    if result.failure is None:
        print_text(f"{solver}: {tally}.")
        if refused:
            print_text(f"  commonest refusal: {result.refusals.most_common(1)[0][0]}")
        if not result.passed:
            warn(f"{solver} answered no case, so nothing was tested")
        return
    print_text(f"{solver}: FAILED, after it {tally}.")
    print_tried_case("  It", result.failure)
    if not result.minimal:
        print_text("  Shrinking did not finish. Run this again to go on from this case.")
    if not result.repeats:
        print_text("  It did not fail this case again: chance or earlier calls play a part.")
    folder = folder_of(out, solver)
    print_text(f"  case:   {folder}\n  replay: {replay_command(experiment, folder)}")


def print_tried_case(who: str, tried: TriedCase) -> None:
    case = tried.case
    question = f"at range {case.covering_range!r}" if case.k is None else f"with k = {case.k}"
    sentence = f"{who} {_VERBS[tried.status]} {sizes(case.arrays.instance())}, {question}"
    print_text(f"{sentence}:\n  {tried.reason}" if tried.reason else f"{sentence}.")
