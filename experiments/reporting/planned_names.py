"""Checks an author's choices against an experiment that has not run yet."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from algorithms.solvers import SOLVERS
from algorithms.validation import require_known
from experiments.analysis.claims.shipped_claims import CLAIMS
from experiments.reporting import claim_groups
from experiments.reporting.choices import Choices
from experiments.reporting.labels import begins_with, require_among
from experiments.trials.axes import AXES
from experiments.trials.measures import MEASURES, PHASE_MEASURES
from experiments.trials.parameters import with_values


def require_planned(choices: Choices, experiment: Mapping[str, Any]) -> None:
    """Refuse a name that the experiment, as a manifest stores it, will not give its trials."""
    require_among("experiment", [str(choices.experiment)], [experiment["name"]])
    solvers = [name for solver in experiment["solvers"] for name in solver_names(solver)]
    sources = [*map(_as_table, experiment["families"]), *experiment["files"]]
    families = [source["name"] for source in sources]
    claims = [claim["name"] for claim in experiment["claims"]]
    claims += [
        claim.name
        for claim in CLAIMS
        if claim.solver in solvers and claim.problem == experiment["problem"]
    ]
    require_among("solver", choices.solvers, solvers)
    require_among("family", choices.families, families)
    require_among("claim", choices.claims, claims)
    if choices.x is not None:
        require_known("axis", choices.x, _axes(experiment))
    if choices.measure is not None:
        _require_measure(choices.measure, experiment)
    # Headings and settings, such as `random, M = 512`, are complete only once the trials have run.
    starts = [*families, experiment["name"]]
    unknown = [
        name
        for name in choices.labels
        if not any(begins_with(name, start) for start in starts) and " = " not in name
    ]
    require_among("name to label", unknown, [*solvers, *families, *claims, *claim_groups.GROUPS])


def has_rivals(experiment: Mapping[str, Any]) -> bool:
    return sum(len(solver_names(solver)) for solver in experiment["solvers"]) > 1


def solver_names(solver: Mapping[str, Any]) -> list[str]:
    """Return a solver's name, alone and with each value of its parameters."""
    points: list[dict[str, object]] = [{}]
    for name, values in (solver.get("parameters") or {}).items():
        if len(values) > 1:
            points += [point | {name: value} for point in points for value in values]
    return [with_values(solver["name"], point) for point in points]


def _as_table(family: str | Mapping[str, Any]) -> Mapping[str, Any]:
    return {"name": family} if isinstance(family, str) else family


def _axes(experiment: Mapping[str, Any]) -> list[str]:
    entries = [*experiment["solvers"], *map(_as_table, experiment["families"])]
    numeric = [
        name
        for entry in entries
        for name, values in (entry.get("parameters") or {}).items()
        if all(type(value) in (int, float) for value in values)
    ]
    unused = "k" if experiment["problem"] == "cover" else "range"
    return [name for name in dict.fromkeys([*AXES, *numeric]) if name != unused]


def _require_measure(measure: str, experiment: Mapping[str, Any]) -> None:
    """A plug-in names its own phases, so there only a near miss of a known name is refused."""
    solvers = experiment["solvers"]
    if measure == "instructions" and not any(solver["instructions"] for solver in solvers):
        raise ValueError("instructions are counted only for a command with instructions = true")
    if measure.startswith(tuple(PHASE_MEASURES)):
        return
    ours = [SOLVERS[solver["name"]] for solver in solvers if solver["name"] in SOLVERS]
    known = [*MEASURES, *dict.fromkeys(phase for one in ours for phase in one.phases.split())]
    if len(ours) == len(solvers) or get_close_matches(measure.lower(), known, cutoff=0.75):
        require_known("measure", measure, known)
