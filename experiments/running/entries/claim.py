"""An item of `claims`."""

from difflib import get_close_matches

from pydantic import (
    field_validator,
)

from algorithms.solvers import SOLVERS
from algorithms.validation import require_known
from experiments.running.entries.placeholders import words_in
from experiments.running.entries.solver import SolverEntry
from experiments.running.toml_models import Name, Settings
from experiments.trials.measures import COSTS


class ClaimEntry(Settings):
    """That a solver's `measure` grows no faster than `bound`."""

    name: Name
    solver: Name
    measure: Name = "operations"
    """A cost, or the name of a phase."""
    bound: Name

    @field_validator("name")
    @classmethod
    def _not_shipped(cls, name: str) -> str:
        # Every worker imports this module, and none needs the analysis.
        from experiments.analysis.claims.shipped_claims import CLAIMS

        if any(claim.name == name for claim in CLAIMS):
            raise ValueError(f"{name!r} is a built-in claim; give yours another name")
        return name

    def require_measured(self, solver: SolverEntry) -> None:
        measure = self.measure
        if measure == "instructions" and not solver.instructions:
            raise ValueError(f"solver {solver.name} needs to be a command with instructions = true")
        if get_close_matches(measure.lower(), COSTS, cutoff=0.85):
            require_known("measure", measure, COSTS)
        uncounted = [cost for cost in COSTS if cost != "operations"]
        if solver.built_in:
            phases = SOLVERS[solver.name].phases.split()
            counts = ["operations", *phases] if phases else []
            measured = sorted(cost for cost in uncounted if cost != "instructions")
            require_known("measure", measure, [*counts, *measured])
        is_silent = solver.command and "report" not in words_in(solver.command)
        if is_silent and measure not in uncounted:
            raise ValueError(
                f"solver {solver.name} has no {{report}} in its command, so nothing counts "
                f"{measure!r}. Without one, the measures are {', '.join(uncounted)}"
            )
