"""A measure against an axis: the numbers behind every figure and table of curves."""

from collections.abc import Iterator

import polars as pl

from algorithms.validation import require_known
from experiments.analysis.performance.fits import fit_trials
from experiments.analysis.performance.medians import over_seeds, with_value
from experiments.analysis.study import Study
from experiments.reporting import workloads
from experiments.reporting.choices import Choices
from experiments.reporting.kind import Exhibit
from experiments.reporting.selection import one_experiment
from experiments.reporting.workloads import WORKLOAD
from experiments.trials.axes import axis_named
from experiments.trials.columns import is_ok, status
from experiments.trials.measures import COSTS, MEASURES, SECONDS, Measure, measures_in
from experiments.trials.series import CASE, SERIES, hosts_for
from experiments.trials.tidy import against, axes_of

_EXPONENT = ("exponent", "exponent_low", "exponent_high")
_LAW = (*_EXPONENT, "power_constant", "fitted_from", "largest", "doubtful")
_CURVE = (
    *("panel", "varies", "series", "measure", "timing"),
    *("problem", "family", "solver", "entry", "exact", "order"),
)


def measure_of(study: Study, choices: Choices, usual: Measure = SECONDS) -> Measure:
    known = measures_in(study.trials.columns)
    return known[require_known("measure", choices.measure or usual.column, known)]


def curve_points(
    study: Study,
    choices: Choices,
    measure: Measure,
    *,
    with_laws: bool = False,
    gather_settings: bool = False,
) -> pl.DataFrame:
    """Return a row for each mark: a `series` at one `x` in a `panel`.

    A panel is a family in one setting, and a series is a solver. With `gather_settings`, where
    there is one solver or the measure is the instance's own, the settings become the series.
    `with_laws` adds `fit`, the fitted power law at the sizes that it was fitted over.
    """
    trials = study.trials if choices.x is None else against(study.trials, choices.x)
    rows = _measured(hosts_for(trials.filter(status != "skipped"), measure), measure)
    rows = _across_the_axis(rows).drop_nulls("x")
    if rows.is_empty():
        return pl.DataFrame()
    laws = _LAW if with_laws and measure.is_cost else ()
    if laws:
        is_usual = choices.x is None and measure.column in COSTS
        rows = _with_laws(rows, study.fits if is_usual else fit_trials(trials, [measure]), measure)
    rows = rows.with_columns(
        measure=pl.lit(measure.column),
        timing=workloads.timings("experiment", "series") if measure.is_time else pl.lit(""),
        exact=pl.col("exact").all().over("series"),
        solver="series",
    )
    rows = workloads.with_order(rows, "series", workloads.solver_order(study, choices.solvers))
    if measure.is_of_instance:
        rows = _once_for_each_case(rows)
    if gather_settings and rows["series"].n_unique() == 1:
        rows = workloads.with_panels(_settings_as_series(rows, measure))
    else:
        # A solver that misses a seed must not get a place of its own for its own mean size.
        rows = workloads.with_panels(rows).with_columns(pl.col("x").mean().over("panel", "step"))
    table = over_seeds(with_value(rows, measure), (*_CURVE, *laws), measure.stopped_by)
    table = _with_fitted_values(table) if laws else table
    return workloads.in_panel_order(table.rename({"varies": "variable"}), "order", "x")


def _measured(trials: pl.DataFrame, measure: Measure) -> pl.DataFrame:
    """Leave out a solver that finished without recording this measure. All record seconds."""
    has_value = pl.col(measure.column).is_not_null()
    if measure != SECONDS and trials.filter(has_value).is_empty():
        return trials.clear()
    return trials.filter((has_value.any() | ~is_ok.any()).over("series"))


def _across_the_axis(trials: pl.DataFrame) -> pl.DataFrame:
    """Repeat at its family's steps the trials of a solver that lacks the varied parameter.

    A family that lacks it has no steps, and so is left out.
    """
    parameters = [name for name in trials["varies"].unique() if axis_named(name).is_parameter]
    lacks_it = pl.col("varies").is_in(parameters) & pl.col("step").is_null()
    family = ["experiment", "family"]
    steps = trials.select(*family, "step", "x").drop_nulls().unique([*family, "step"])
    repeated = trials.filter(lacks_it).drop("step", "x").join(steps, family)
    return pl.concat(
        [trials.filter(~lacks_it), repeated.sort("step", maintain_order=True)], how="diagonal"
    )


def _once_for_each_case(trials: pl.DataFrame) -> pl.DataFrame:
    """A failure shows only where no solver finished."""
    case = (*WORKLOAD, "step", *CASE)
    best = pl.int_range(pl.len()).over(case) == pl.col("optimum").arg_min().fill_null(0).over(case)
    no_solver = dict.fromkeys(("series", "solver", "entry"), pl.lit(""))
    return trials.filter(best).with_columns(
        **no_solver,
        status=pl.when(pl.col("optimum").is_null()).then(status).otherwise(pl.lit("ok")),
        exact=True,
        order=1,
    )


def _settings_as_series(trials: pl.DataFrame, measure: Measure) -> pl.DataFrame:
    settings = sorted(trials["setting"].unique(), key=workloads.by_numbers)
    if len(settings) == 1 and not measure.is_of_instance:
        return trials
    trials = trials.with_columns(series="setting", entry=pl.lit(""), setting=pl.lit(""))
    return workloads.with_order(trials, "series", {one: at for at, one in enumerate(settings)})


def _with_laws(trials: pl.DataFrame, fits: pl.DataFrame, measure: Measure) -> pl.DataFrame:
    keys = [*SERIES, "host"]
    fits = fits.filter(measure=measure.column).with_columns(
        pl.col("host").fill_null(""), varies="x", doubtful=pl.col("note").is_not_null()
    )
    # A series that was timed in two ways has two fits, and neither is the curve's.
    laws = fits.select(*keys, *_LAW).unique(keys, keep="none")
    return trials.join(laws, on=keys, how="left", maintain_order="left")


def _with_fitted_values(table: pl.DataFrame) -> pl.DataFrame:
    is_fitted = pl.col("x").round().is_between("fitted_from", "largest")
    law = pl.col("power_constant") * pl.col("x") ** pl.col("exponent")
    table = table.with_columns(fit=pl.when(is_fitted).then(law))
    table = table.with_columns(pl.col("fit", *_EXPONENT).round_sig_figs(6))
    return table.drop("power_constant", "fitted_from", "largest")


def experiment_for_curves(study: Study, choices: Choices) -> Choices:
    """Pick an experiment that varies the chosen axis; with none chosen, one with a parameter."""
    if choices.x is None:
        varied = [name for name in axes_of(study.trials) if axis_named(name).is_parameter]
        return one_experiment(prefer=pl.col("varies").is_in(varied))(study, choices)
    axis = axis_named(require_known("axis", choices.x, axes_of(study.trials)))
    has_axis = pl.col(axis.column).is_not_null().any().over("experiment")
    return one_experiment(has_axis, prefer=pl.col("varies") == axis.name)(study, choices)


def studies_in_report(study: Study) -> Iterator[Exhibit]:
    """Yield what an experiment with a parameter or an inexact solver is likely to be about."""
    for trials in workloads.experiments(study.trials):
        name, axis = trials["experiment"][0], axis_named(trials["varies"][0])
        answer = "covering_range" if trials["problem"][0] == "k_center" else "centers"
        measures = [] if trials["exact"].all() else ["approximation_ratio"]
        if axis.is_parameter:
            is_solvers = (trials["solver"] != trials["series"]).any()
            measures += ["seconds"] if is_solvers else [answer, "seconds"]
        for measure in measures:
            choices = Choices(experiment=name, measure=measure)
            about = f"{MEASURES[measure].name} against {axis.label}"
            yield Exhibit(choices, about, subject=f"{name}-{measure}", can_lead=True)
