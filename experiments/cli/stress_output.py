"""What `stress` prints."""

from collections.abc import Iterable
from pathlib import Path

from rich.progress import track
from rich.text import Text

from experiments.cli.console import messages
from experiments.cli.solving_output import print_text, sizes
from experiments.running.progress import ProgressBar
from experiments.stress.case_folder import folder_of, replay_command
from experiments.stress.search import SearchResult
from experiments.stress.session import StressedSolver
from experiments.stress.solver_under_test import SeededCase, TriedCase
from experiments.tracebacks import wants_tracebacks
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
    def tracked(self, cases: Iterable[SeededCase], solver: str, count: int) -> Iterable[SeededCase]:
        self.noted(f"{solver}: trying {counted(count, 'case')}.")
        hidden = not messages.is_interactive
        return track(cases, "", count, console=messages, transient=True, disable=hidden)


def print_stressed_solver(solver: StressedSolver, experiment: Path, out: Path) -> None:
    if solver.result.failure is None:
        _print_pass(solver)
    else:
        _print_failure(solver.name, solver.result, solver.result.failure)
    if solver.kept:
        folder = folder_of(out, solver.name)
        print_text(f"  case:   {folder}\n  replay: {replay_command(experiment, folder)}")


def print_tried_case(who: str, tried: TriedCase) -> None:
    if tried.trace and wants_tracebacks():
        messages.print(Text(tried.trace))
    sentence = f"{who} {_VERBS[tried.status]} {_case_text(tried)}"
    if tried.reason:
        print_text(f"{sentence}:\n  {tried.reason}")
    elif tried.ratio > 1:
        print_text(f"{sentence}, with the ratio {tried.ratio:.10g}.")
    else:
        print_text(f"{sentence}.")


def _print_pass(solver: StressedSolver) -> None:
    result = solver.result
    print_text(f"{solver.name}: {_tally(result)}.")
    if result.refusals:
        [(reason, _)] = result.refusals.most_common(1)
        print_text(f"  commonest refusal: {reason}")
    if not result.passed:
        warn(f"{solver.name} answered no case, so nothing was tested")
    elif not solver.entry.exact:
        _print_worst_ratio(solver)


def _print_worst_ratio(solver: StressedSolver) -> None:
    ranked, unbounded = solver.result.worst.ranked(), solver.result.worst.unbounded
    if unbounded:
        print_text(f"  worst ratio: infinite, as the least range is 0 on {_case_text(unbounded)}")
    label = "worst finite ratio" if unbounded else "worst ratio"
    if ranked and ranked[0].ratio > 1:
        worst = solver.kept or ranked[0]
        print_text(f"  {label}: {worst.ratio:.10g}, on {_case_text(worst)}")
    elif ranked:
        print_text(f"  {label}: 1")
    if (guarantee := solver.entry.guarantee) is not None:
        text = guarantee if isinstance(guarantee, str) else f"{guarantee:.10g}"
        print_text(f"  No case broke the guarantee of {text}.")


def _print_failure(solver: str, result: SearchResult, failure: TriedCase) -> None:
    print_text(f"{solver}: FAILED, after it {_tally(result)}.")
    print_tried_case("  It", failure)
    if not result.is_fully_shrunk:
        print_text("  Shrinking did not finish. Run this again to go on from this case.")
    if not result.fails_again:
        print_text("  It did not fail this case again: chance or earlier calls play a part.")


def _tally(result: SearchResult) -> str:
    tally = f"passed {counted(result.passed, 'case')}"
    if result.refusals:
        tally += f", refused {result.refusals.total():,}"
    if result.left_out:
        tally += f", and was spared {result.left_out:,} of over {result.size_limit} locations"
    return tally


def _case_text(tried: TriedCase) -> str:
    case = tried.case
    question = f"at range {case.covering_range!r}" if case.k is None else f"with k = {case.k}"
    return f"{sizes(case.arrays.instance())}, {question}"
