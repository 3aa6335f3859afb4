"""Every kind of figure and table by its name, in the order of a report.

Each is given as `module:RECORD` and imported when it is used, so that `--help` can list them.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from experiments.reporting.kind import FigureKind, TableKind

FIGURES = {
    "curves": "curves:CURVES",
    "quality": "quality:QUALITY",
    "runtime": "curves:RUNTIME",
    "bounds": "bounds:BOUNDS",
    "phases": "phases:PHASES",
    "memory": "curves:MEMORY",
    "crossover": "crossover:CROSSOVER",
    "centers": "curves:CENTERS",
    "k-center": "curves:K_CENTER",
    "profile": "profile:PROFILE",
}
TABLES = {
    "claims": "claims:CLAIMS",
    "race": "race:RACE",
    "quality": "quality:QUALITY",
    "curves": "curves:CURVES",
    "runtimes": "curves:RUNTIMES",
    "fits": "fits:FITS",
    "crossover": "crossover:CROSSOVER",
}
TABLE_OF_FIGURE = {"runtime": "runtimes", "bounds": "claims"}
"""A figure and the table of the same results answer to each other's name."""
FIGURE_OF_TABLE = {table: figure for figure, table in TABLE_OF_FIGURE.items()}


def figure_kind(name: str) -> "FigureKind":
    module, record = FIGURES[name].split(":")
    return getattr(import_module(f"{__package__}.figures.{module}"), record)


def table_kind(name: str) -> "TableKind":
    module, record = TABLES[name].split(":")
    return getattr(import_module(f"{__package__}.tables.{module}"), record)
