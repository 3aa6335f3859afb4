"""The table of fitted laws."""

from collections.abc import Iterator

import polars as pl

from experiments.analysis.performance.fits import fit_trials, model_in
from experiments.analysis.study import Study
from experiments.reporting import notation, workloads
from experiments.reporting.choices import Choices
from experiments.reporting.curve_points import measure_of
from experiments.reporting.kind import Exhibit, TableKind
from experiments.reporting.labels import Labels
from experiments.reporting.selection import one_experiment
from experiments.reporting.typesetting.text_table import Formula, Section, TextTable, estimate
from experiments.trials import units
from experiments.trials.axes import AXES, SIZES
from experiments.trials.measures import measure_named

_HEADER = ("Solver", "Measure", "Exponent", "Fitted over", "Plausible models")
_NOTE = (
    "The exponent of a power law, with the 95% interval of that slope over the sizes that were "
    "fitted, and the models that the data do not rule out, best first. A ? means that fixed costs "
    "hide some of the growth. A curve that bends has no exponent. fits.csv lists every model."
)
_LISTED_MODELS = 2


def _numbers(study: Study, choices: Choices) -> pl.DataFrame:
    fits = fit_trials(study.trials, [measure_of(study, choices)]) if choices.measure else study.fits
    order = workloads.solver_order(study, choices.solvers)
    fits = workloads.with_order(fits.drop_nulls("fitted_from"), "solver", order)
    return fits.sort("family", "setting", "order", maintain_order=True).drop("order")


def _lay_out(fits: pl.DataFrame, study: Study, labels: Labels) -> TextTable:
    has_hosts = fits["host"].drop_nulls().n_unique() > 1
    sections: dict[str, list[list[str]]] = {}
    for fit in fits.iter_slices(1):
        family, setting, host = fit.select("family", "setting", "host").row(0)
        heading = ", ".join(filter(None, [family, setting, host if has_hosts else None]))
        sections.setdefault(heading, []).append(_cells(fit, study, labels))
    return TextTable(
        title=f"Fits against {AXES[fits['x'][0]].symbol}: {fits['experiment'][0]}",
        header=list(_HEADER),
        alignment="llrll",
        sections=[
            Section(name, sections[name]) for name in sorted(sections, key=workloads.by_numbers)
        ],
        note=_NOTE,
        lone_heading="Instances: {}.",
        optional=("Plausible models", "Fitted over"),
    )


def _cells(row: pl.DataFrame, study: Study, labels: Labels) -> list[str]:
    fit = row.row(0, named=True)
    solver = notation.shortened(labels.solver(fit["solver"]), 30)
    exponent = estimate(
        fit["exponent"], fit["exponent_low"], fit["exponent_high"], doubtful=bool(fit["note"])
    )
    return [
        notation.marked(solver, study.trials.filter(solver=fit["solver"]).select("exact")),
        notation.marked(measure_named(fit["measure"]).name.removeprefix("peak "), row),
        exponent or "bends",
        units.span(fit["fitted_from"], fit["largest"]),
        _models(fit["plausible_models"], fit["x"]),
    ]


def _models(plausible: str, axis: str) -> str:
    if not plausible:
        return "none"
    models = [Formula.of(model_in(axis, model)) for model in plausible.split("; ")]
    if len(models) > _LISTED_MODELS:
        models[_LISTED_MODELS:] = [Formula("…", tex=r"\dots")]
    return Formula(", ".join(models), tex=", ".join(model.tex for model in models))


def _in_report(study: Study) -> Iterator[Exhibit]:
    for name in workloads.experiment_names(study.trials):
        yield Exhibit(Choices(experiment=name))


FITS = TableKind(
    needs="a solver that was measured at three or more sizes",
    options=("measure",),
    suits=lambda experiment: experiment["varies"] in SIZES,
    tabulate=_numbers,
    lay_out=_lay_out,
    by_default=one_experiment(),
    in_report=_in_report,
)
