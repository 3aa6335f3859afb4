"""Figures, LaTeX tables and the report page.

Each name is imported on first use, so that drawing one solution does not load the harness.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from experiments.reporting.export import write_figure, write_table
    from experiments.reporting.plots import (
        plot_bounds,
        plot_centers,
        plot_crossover,
        plot_curves,
        plot_k_center,
        plot_memory,
        plot_phases,
        plot_profile,
        plot_quality,
        plot_runtime,
    )
    from experiments.reporting.report import write_report
    from experiments.reporting.saving import save_figure
    from experiments.reporting.solution.plot import plot_solution, save_solution_plot
    from experiments.reporting.solution.trade_off import plot_trade_off

__all__ = [
    "plot_bounds",
    "plot_centers",
    "plot_crossover",
    "plot_curves",
    "plot_k_center",
    "plot_memory",
    "plot_phases",
    "plot_profile",
    "plot_quality",
    "plot_runtime",
    "plot_solution",
    "plot_trade_off",
    "save_figure",
    "save_solution_plot",
    "write_figure",
    "write_report",
    "write_table",
]

_OTHER_MODULES = {
    "plot_solution": "solution.plot",
    "plot_trade_off": "solution.trade_off",
    "save_solution_plot": "solution.plot",
    "save_figure": "saving",
    "write_figure": "export",
    "write_table": "export",
    "write_report": "report",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = _OTHER_MODULES.get(name, "plots")
    return getattr(import_module(f"{__name__}.{module}"), name)


def __dir__() -> list[str]:
    return __all__
