"""What a trial measures. Each record is a column, and can be drawn, tabulated and named."""

from collections.abc import Collection
from typing import NamedTuple

from experiments.trials import units
from experiments.trials.units import Unit


class Measure(NamedTuple):
    column: str
    name: str
    """In a sentence or a heading."""
    unit: Unit
    is_cost: bool = False
    """A cost is fitted, may have a claim, and is always drawn on a logarithmic scale."""
    stopped_by: str | None = None
    """The status of a trial that was ended because this measure grew too large."""
    limit: str | None = None
    """The column with the value at which such a trial was ended."""
    axis_label: str | None = None
    """If it is not the name."""
    is_of_instance: bool = False
    """Whether every solver gives it the same value."""

    @property
    def is_time(self) -> bool:
        """Times are never pooled across unlike hosts, and say how they were taken."""
        return self.unit is units.SECONDS


SECONDS = Measure(
    "seconds",
    "seconds",
    units.SECONDS,
    is_cost=True,
    stopped_by="timeout",
    limit="timeout",
    axis_label="runtime",
)
MEASURES = {
    measure.column: measure
    for measure in (
        SECONDS,
        Measure("operations", "operations", units.COUNT, is_cost=True, stopped_by="timeout"),
        Measure(
            "peak_bytes",
            "peak memory",
            units.BYTES,
            is_cost=True,
            stopped_by="out_of_memory",
            limit="memory_limit",
        ),
        Measure("instructions", "instructions", units.COUNT, is_cost=True, stopped_by="timeout"),
        Measure("centers", "centers", units.COUNT),
        Measure("covering_range", "covering range", units.NUMBER),
        Measure("optimum", "optimum", units.NUMBER, is_of_instance=True),
        Measure("approximation_ratio", "approximation ratio", units.RATIO),
    )
}
COSTS = tuple(column for column, measure in MEASURES.items() if measure.is_cost)

PHASE_MEASURES = {
    "ops_": Measure("ops_{}", "operations in {}", units.COUNT, is_cost=True),
    "seconds_": Measure("seconds_{}", "seconds in {}", units.SECONDS, is_cost=True),
    "size_": Measure("size_{}", "size of {}", units.COUNT, is_cost=True),
}
"""Solvers name their own phases and structures. These are the patterns, by a column's prefix."""


def measure_named(name: str) -> Measure:
    """Return the measure of a column. Any other name is a phase, and means its operations."""
    if name in MEASURES:
        return MEASURES[name]
    prefix = next((prefix for prefix in PHASE_MEASURES if name.startswith(prefix)), "ops_")
    pattern, phase = PHASE_MEASURES[prefix], name.removeprefix(prefix)
    return pattern._replace(column=pattern.column.format(phase), name=pattern.name.format(phase))


def measures_in(columns: Collection[str]) -> dict[str, Measure]:
    """Return every measure of a table by each name that it answers to.

    A phase's bare name means its operations, or its seconds if it was only timed.
    """
    found = dict(MEASURES)
    for prefix in PHASE_MEASURES:
        for column in columns:
            if column.startswith(prefix):
                found[column] = measure_named(column)
                found.setdefault(column.removeprefix(prefix), found[column])
    return found
