"""What the solving commands print and save."""

import json
from pathlib import Path
from typing import Any

import polars as pl
from rich.cells import cell_len

from algorithms import Instance
from experiments.cli.console import results
from experiments.cli.solving_plots import Drawing
from generators.formats.answer_tables import Answer, TradeOff
from generators.formats.manifests import require_writable
from generators.formats.read_options import ReadOptions
from generators.formats.solution_folder import ALWAYS_WRITTEN, write_solution
from generators.output.wording import counted, quoted

_SHOWN_ROWS = 20


def check_folder(out: Path | None, existing: Path | None) -> None:
    """A long solve must not end in a refusal that was plain from the start."""
    if out is not None:
        require_writable(out, "solution", ALWAYS_WRITTEN + ("existing.csv",) * bool(existing))


def save(answer: Answer, options: ReadOptions, out: Path | None, drawing: Drawing) -> None:
    if out is not None:
        write_solution(answer, options, out)
    drawing.draw_answer(answer)


def print_json(document: dict[str, Any]) -> None:
    # Not through rich, which takes seconds over a line of many megabytes.
    print(json.dumps(document), file=results.file)


def print_answer(answer: Answer, as_json: bool) -> None:
    centers, existing, skipped = answer.centers(), answer.existing(), answer.skipped()
    if as_json:
        tables = {"centers": centers} | ({"existing": existing} if len(existing) else {})
        spots = {name: rows.select("u", "v", "offset").to_dicts() for name, rows in tables.items()}
        print_json(answer.facts() | spots | {"skipped": skipped.to_dicts()})
        return
    print_text(f"{sizes(answer.instance)}; solver {answer.solution.solver}")
    print_text(headline(answer))
    print_table(centers, _SHOWN_ROWS)
    if len(existing):
        print_text("\nExisting:")
        print_table(existing, _SHOWN_ROWS)
    if len(skipped):
        print_text(f"\nSkipped {counted(len(skipped), 'point')} out of reach:")
        print_table(skipped, _SHOWN_ROWS)


def print_trade_off(curve: TradeOff, as_json: bool) -> None:
    if as_json:
        print_json(curve.facts() | {"ranges": curve.frame().to_dicts()})
    else:
        print_text(sizes(curve.instance))
        if curve.existing:
            alone = f"{counted(len(curve.existing), 'existing center')} alone"
            print_text(f"With {alone}, the range is {curve.existing_range!r}. k counts new ones.")
        print_table(curve.frame())


def print_verdict(answer: Answer) -> None:
    solution = answer.solution
    print_text(f"Verified: {headline(answer)}")
    if skipped := len(answer.skipped()):
        print_text(f"No center can reach the {counted(skipped, 'skipped point')}.")
    if solution.witnesses is None:
        print_text("Only coverage was checked: there are no witnesses that the count is least.")
    elif len(solution.witnesses):
        better = (
            f"fewer {'new ' * bool(solution.existing)}centers"
            if solution.k is None
            else "a smaller range"
        )
        print_text(f"The witnesses prove that {better} would not do.")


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
    centers += " at vertices" * (solution.centers_at == "vertices")
    if solution.existing:
        centers += f" and {counted(len(solution.existing), 'existing center')}"
    points = "every point"
    if covered < answer.instance.point_count:
        points = f"{covered:,} of {counted(answer.instance.point_count, 'point')}"
    least = "" if solution.k is None else f", the least for k = {solution.k}"
    verb = "covers" if len(solution.centers) == 1 and not solution.existing else "cover"
    return f"{centers} {verb} {points} at range {solution.covering_range!r}{least}."


def print_table(frame: pl.DataFrame, most_rows: int | None = None) -> None:
    """Names to the left, numbers to the right, and never a name cut short to fit the screen."""
    if frame.is_empty():
        return
    columns = []
    for column in frame.head(most_rows or len(frame)):
        cells = [column.name.replace("_", " "), *map(_cell, column)]
        width = max(map(cell_len, cells))
        gaps = [" " * (width - cell_len(cell)) for cell in cells]
        pairs = zip(cells, gaps, strict=True)
        left = column.dtype == pl.String
        columns.append([cell + gap if left else gap + cell for cell, gap in pairs])
    print_text("\n" + "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True)))
    if most_rows and len(frame) > most_rows:
        print_text(f"... and {len(frame) - most_rows:,} more; --out and --json give them all")


def print_text(text: str) -> None:
    """A terminal that lacks a letter of some name gets its code."""
    results.print(text.encode(results.encoding, "backslashreplace").decode(results.encoding))


def _cell(value: object) -> str:
    # Ten digits, so that a range copied from the screen is within the tolerance of the true one.
    text = f"{value:.10g}" if isinstance(value, float) else str(value)
    return text if text.isprintable() else quoted(text)
