"""What the solving commands print and save."""

import json
from pathlib import Path
from typing import Any

import polars as pl

from algorithms import Instance
from experiments.cli.console import results
from experiments.cli.solving_plots import RequestedPlot
from experiments.cli.terminal_tables import print_table
from experiments.solving.centers_check import AchievedRange
from generators.formats.answer_tables import Answer, TradeOff
from generators.formats.manifests import require_writable
from generators.formats.read_options import ReadOptions
from generators.formats.solution_folder import ALWAYS_WRITTEN, write_solution
from generators.output.wording import counted, quoted

_SHOWN_ROWS = 20
_SPOT = ("u", "v", "offset")


def check_folder(out: Path | None, existing: Path | None) -> None:
    """Refuse a folder that cannot take the answer now, and not after a long solve."""
    if out is not None:
        names = ALWAYS_WRITTEN if existing is None else (*ALWAYS_WRITTEN, "existing.csv")
        require_writable(out, "solution", names)


def save(answer: Answer, options: ReadOptions, out: Path | None, picture: RequestedPlot) -> None:
    if out is not None:
        write_solution(answer, options, out)
    picture.draw_answer(answer)


def print_json(document: dict[str, Any]) -> None:
    # Not through rich, which takes seconds over a line of many megabytes.
    print(json.dumps(document), file=results.file)


def print_answer(answer: Answer, as_json: bool) -> None:
    centers, existing, skipped = answer.centers(), answer.existing(), answer.skipped()
    if as_json:
        document = answer.facts() | {"centers": centers.select(_SPOT).to_dicts()}
        if len(existing):
            document["existing"] = existing.select(_SPOT).to_dicts()
        print_json(document | {"skipped": skipped.to_dicts()})
        return
    print_text(f"{sizes(answer.instance)}; solver {answer.solution.solver}")
    print_text(headline(answer))
    print_frame(centers, _SHOWN_ROWS)
    if len(existing):
        print_text("\nExisting:")
        print_frame(existing, _SHOWN_ROWS)
    if len(skipped):
        print_text(f"\nSkipped {counted(len(skipped), 'point')} out of reach:")
        print_frame(skipped, _SHOWN_ROWS)


def print_trade_off(curve: TradeOff, as_json: bool) -> None:
    if as_json:
        print_json(curve.facts() | {"ranges": curve.frame().to_dicts()})
    else:
        print_text(sizes(curve.instance))
        if curve.existing:
            alone = f"{counted(len(curve.existing), 'existing center')} alone"
            print_text(f"With {alone}, the range is {curve.existing_range!r}. k counts new ones.")
        print_frame(curve.frame())


def print_verdict(answer: Answer) -> None:
    solution = answer.solution
    print_text(f"Verified: {headline(answer)}")
    if skipped := len(answer.skipped()):
        print_text(f"No center can reach the {counted(skipped, 'skipped point')}.")
    if solution.witnesses is None:
        print_text("Only coverage was checked: there are no witnesses that the count is least.")
    elif len(solution.witnesses):
        if solution.k is not None:
            better = "a smaller range"
        elif solution.existing:
            better = "fewer new centers"
        else:
            better = "fewer centers"
        print_text(f"The witnesses prove that {better} would not do.")


def print_ranges(instance: Instance, achieved: AchievedRange) -> None:
    """Print the range of centers that fall short of the least, and the point that sets it."""
    farthest = instance.point_name(int(achieved.distances.argmax()))
    centers = counted(len(achieved.solution.centers), "center")
    print_text(f"With {centers}, the range is {achieved.covering_range!r}, at point {farthest}.")
    print_text(f"The least for k = {achieved.solution.k} is {achieved.least_range!r}.")


def sizes(instance: Instance) -> str:
    return (
        f"{counted(instance.point_count, 'point')} with "
        f"{counted(instance.location_count, 'location')} on a tree of "
        f"{counted(instance.vertex_count, 'vertex', 'vertices')}"
    )


def headline(answer: Answer) -> str:
    solution = answer.solution
    covered = len(solution.assignment)
    centers = counted(len(solution.centers), "new center" if solution.existing else "center")
    if solution.centers_at == "vertices":
        centers += " at vertices"
    if solution.existing:
        centers += f" and {counted(len(solution.existing), 'existing center')}"
    points = "every point"
    if covered < answer.instance.point_count:
        points = f"{covered:,} of {counted(answer.instance.point_count, 'point')}"
    least = "" if solution.k is None else f", the least for k = {solution.k}"
    verb = "covers" if len(solution.centers) == 1 and not solution.existing else "cover"
    return f"{centers} {verb} {points} at range {solution.covering_range!r}{least}."


def print_frame(frame: pl.DataFrame, most_rows: int | None = None) -> None:
    """Names to the left, numbers to the right, and a line for each row, however long."""
    if frame.is_empty():
        return
    shown = frame.head(most_rows or len(frame)).rename(lambda name: name.replace("_", " "))
    rows = [[_cell(value) for value in row] for row in shown.iter_rows()]
    numbers = [column.name for column in shown if column.dtype != pl.String]
    results.print()
    print_table(shown.columns, rows, right_aligned=numbers, gap=2, may_fold=False)
    if hidden := len(frame) - len(shown):
        print_text(f"... and {hidden:,} more; --out and --json give them all")


def print_text(text: str) -> None:
    results.print(_encodable(text))


def _cell(value: object) -> str:
    # Ten digits, so that a range copied from the screen is within the tolerance of the true one.
    text = f"{value:.10g}" if isinstance(value, float) else str(value)
    return _encodable(text if text.isprintable() else quoted(text))


def _encodable(text: str) -> str:
    """The text, with its code in the place of each letter that the terminal lacks."""
    return text.encode(results.encoding, "backslashreplace").decode(results.encoding)
