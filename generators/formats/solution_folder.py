"""Answers as folders of tables."""

from typing import Any

import polars as pl

from generators.formats.answer_tables import Answer, TradeOff
from generators.formats.frames import SolutionFrames, solution_frames
from generators.formats.instance_folder import fingerprint
from generators.formats.jplace import centers_as_jplace
from generators.formats.manifests import NEWEST_VERSIONS, output_folder
from generators.formats.read_options import ReadOptions
from generators.output.safe_writing import PathLike, write_csv

ALWAYS_WRITTEN = ("centers.csv", "points.csv")


def write_solution(answer: Answer, options: ReadOptions, folder: PathLike) -> None:
    """`options` are those that the instance was read with, so that it can be read again."""
    facts = answer.facts() | {"skip_uncoverable": answer.needed is not None}
    if answer.solution.existing:
        # A reader of version 1 would miss the existing centers, and call the solution wrong.
        facts["version"] = NEWEST_VERSIONS["solution"]
    with output_folder(folder, "solution", facts | _origin(answer, options)) as draft:
        for name, frame in _frames(answer)._asdict().items():
            if frame is not None:
                write_csv(frame, draft / f"{name}.csv")
        if answer.solution.existing:
            write_csv(answer.existing(), draft / "existing.csv")
        if answer.needed is not None:
            write_csv(answer.skipped(), draft / "skipped.csv")
        if tree := answer.instance.jplace_tree:
            (draft / "centers.jplace").write_bytes(centers_as_jplace(tree, answer.solution.centers))


def write_trade_off(curve: TradeOff, options: ReadOptions, folder: PathLike) -> None:
    with output_folder(folder, "tradeoff", curve.facts() | _origin(curve, options)) as draft:
        write_csv(curve.frame(), draft / "tradeoff.csv")


def _origin(found: Answer | TradeOff, options: ReadOptions) -> dict[str, Any]:
    return {"reading": options.chosen(), "instance_sha256": fingerprint(found.instance)}


def _frames(answer: Answer) -> SolutionFrames:
    if answer.reached is not None:
        return solution_frames(answer.reached, answer.solution)
    points = pl.DataFrame(schema=["point", "center", "expected_distance"])
    return SolutionFrames(answer.centers(), points, points.select("point"))
