"""Made-up result folders, for testing what is drawn and typeset from them."""

import json

from experiments.analysis.study import Study
from experiments.reporting.catalogue import figure_kind
from experiments.reporting.choices import Choices
from experiments.reporting.selection import selected
from tests.support.trials import count, frame, made_up

HOSTILE = "a_b & <c> $x$"
SIZES = [2**power for power in range(10, 15)]


def series(solver, power=1, sizes=SIZES, **columns):
    """A solver that takes 10 µs (M / 1024)^power, then 10% more with each further seed."""
    laws = {
        "seconds": lambda size, seed: 1e-5 * (size / 1024) ** power * (1 + seed / 10),
        "operations": count(power),
        "peak_bytes": count(constant=100),
        "timeout": 60.0,
        "memory_limit": 2**30,
    }
    return made_up(sizes, solver=solver, **(laws | columns))


def failed(rows, status, size, seeds=(0, 1, 2), reason="it went wrong"):
    """`rows`, with the trials of one size made failures as the runner stores them."""
    blank = {"status": status, "reason": reason}
    blank |= dict.fromkeys(("seconds", "operations", "peak_bytes", "centers"))
    return [row | blank if row["M"] == size and row["seed"] in seeds else row for row in rows]


def everything():
    """Trials with something for each of the figures."""
    phases = {"seconds_medians": lambda size, _: 1e-8 * size, "seconds_greedy": 1e-5}
    ranges = [
        row
        for factor in (1, 2, 4)
        for row in series("sweep", sizes=[1024], experiment="range", varies="range")
        for row in [
            row | {"range_factor": factor, "covering_range": factor, "centers": 8 // factor}
        ]
    ]
    k_center = {"experiment": "k", "problem": "k_center", "varies": "n", "k": 4}
    return frame(
        series("paper", seconds=lambda size, _: 4e-8 * size, **phases),
        failed(series("naive", power=2), "timeout", SIZES[-1]),
        ranges,
        series("sweep", **k_center),
        *(heuristic(block, experiment="study", sizes=SIZES[-1:]) for block in (1, 2, 4)),
    )


def heuristic(block, name="blocks", **columns):
    """One value of a grid that the experiment varies. It is slower and better as `block` grows."""
    own = {"varies": "block", "param_block": block, "solver_parameters": "block", "exact": False}
    own |= {"optimum": 8, "centers": 8 + 8 // block, "approximation_ratio": 1 + 8 // block / 8}
    own["seconds"] = lambda size, seed: 1e-8 * size * block * (1 + seed / 10)
    return series(name, **own | columns)


def numbers(kind, trials, **choices):
    """What a figure of all these trials shows."""
    return selected(figure_kind(kind), Study.of(trials), Choices(**choices), whole=True).numbers


def stored(folder, trials, **manifest):
    folder.mkdir(exist_ok=True)
    (folder / "manifest.json").write_text(json.dumps({"format_version": 1} | manifest))
    trials.write_parquet(folder / "trials.parquet")
    return folder
