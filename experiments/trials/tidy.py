"""Stored trials made ready for analysis: no gaps, and a few columns that follow from the others.

| Column | Holds |
|---|---|
| `entry` | The solver's name in its experiment file. |
| `solver` | That name with the parameters that take several values, as in `blocks, block = 2`. |
| `series` | The same, less the parameter that the experiment varies: the name of a curve. |
| `family_values` | The family's parameters that take several values, as in `radius = 2`. |
| `setting` | The stored one, which `axis_setting` keeps, and those values but for the varied one. |
| `step` | The value that the experiment asked for, of what it varies. Seeds share it. |
| `x` | The mean value that a series got at a step. A family may miss the M that was asked for. |
| `instance_key`, `asked_range` | With the question's other columns, the key `series.CASE`. |
"""

import polars as pl

from algorithms.validation import require_known
from experiments.trials.axes import AXES, PARAMETER_PREFIX, Axis, axis_named
from experiments.trials.columns import with_every_column
from experiments.trials.parameters import joined, parameters_of, values_text
from experiments.trials.series import SERIES

_DEFAULTS = {
    "experiment": "",
    "setting": "",
    "problem": "cover",
    "varies": "M",
    "centers_at": "anywhere",
}
_ASKED = [key.column for axis in AXES.values() for key in axis.keys if key.column]


def tidy(trials: pl.DataFrame) -> pl.DataFrame:
    """Return the trials with the columns above. Trials that have them come back as they are."""
    if "entry" in trials:
        return trials
    if missing := [name for name in ("family", "solver", "status") if name not in trials]:
        raise ValueError(f"expected trials or a figure's CSV: there is no column {missing[0]!r}")
    trials = with_every_column(trials)
    trials = trials.with_columns(pl.col(name).fill_null(value) for name, value in _DEFAULTS.items())
    trials = trials.with_columns(entry="solver", axis_setting="setting")
    trials = _with_keys(_filled_from_siblings(_with_names(trials)))
    return _with_x(trials.with_columns(step=_varied(trials, asked=True)))


def against(trials: pl.DataFrame, axis_name: str) -> pl.DataFrame:
    """Return tidy trials as if their experiments varied this axis.

    What an experiment did vary becomes a setting. But an axis that only follows it, as n = M/4
    follows M, takes over its steps.
    """
    axis = axis_named(require_known("axis", axis_name, axes_of(trials)))
    experiments = trials.partition_by("experiment", "varies", maintain_order=True)
    turned = [_turned(rows, axis) for rows in experiments]
    return _with_x(_with_names(pl.concat(turned))) if turned else trials


def axes_of(trials: pl.DataFrame) -> list[str]:
    """Return the names of the fixed axes, and of the parameters with numbers for values."""
    parameters = parameters_of(trials)
    return [
        *AXES,
        *(one for one in parameters if trials.schema[PARAMETER_PREFIX + one].is_numeric()),
    ]


def _with_names(trials: pl.DataFrame) -> pl.DataFrame:
    def values(*within: str, of_solver: bool, less_varied: bool = False) -> pl.Series:
        return values_text(
            trials, of_solver=of_solver, differing_within=within, less_varied=less_varied
        )

    entry, family = pl.col("entry"), ("experiment", "family")
    return trials.with_columns(
        solver=joined(entry, values("entry", of_solver=True)),
        series=joined(entry, values("entry", of_solver=True, less_varied=True)),
        family_values=values(*family, of_solver=False),
        setting=joined(pl.col("axis_setting"), values(*family, of_solver=False, less_varied=True)),
    )


def _filled_from_siblings(trials: pl.DataFrame) -> pl.DataFrame:
    """Give a trial that never ran the range and the host of the others on its case.

    Cases that differ in their range alone are told apart by their turn, since all solvers meet
    them in the same order.
    """
    workload = ("experiment", "setting", "problem", "centers_at", "family", "family_values")
    siblings = (*workload, "file", "n", "vertices", "seed", *_ASKED)
    trials = trials.with_columns(turn=pl.int_range(pl.len()).over(*siblings, "solver"))
    host, reach = pl.col("host"), pl.when(pl.col("problem") == "cover").then("covering_range")
    return trials.with_columns(
        pl.coalesce(
            host, host.max().over(*siblings, "turn"), host.max().over(workload), pl.lit("")
        ),
        pl.col("covering_range").fill_null(reach.max().over(*siblings, "turn")),
    ).drop("turn")


def _with_keys(trials: pl.DataFrame) -> pl.DataFrame:
    """An instance is known by the hash of its content, or else by what it was to be made from."""
    family_seed = pl.when(pl.col("file").is_null()).then("seed")
    parameters = pl.lit(values_text(trials, of_solver=False))
    parts = [*map(pl.col, ("family", "file", "M", "n", "vertices")), family_seed, parameters]
    recipe = pl.concat_str((part.cast(pl.String).fill_null("") for part in parts), separator="\n")
    is_cover = pl.col("problem") == "cover"
    return trials.with_columns(
        instance_key=pl.coalesce("instance", recipe),
        asked_range=pl.when(is_cover).then("covering_range").round_sig_figs(12),
    )


def _varied(trials: pl.DataFrame, *, asked: bool) -> pl.Expr:
    """Return each row's value on its experiment's axis: the one asked for, or the one it got."""
    cases = []
    for axis in map(axis_named, axes_of(trials)):
        columns = [key.column for key in axis.keys if key.column and asked]
        value = pl.coalesce(pl.col(name).cast(pl.Float64) for name in (*columns, axis.column))
        cases.append(pl.when(pl.col("varies") == axis.name).then(value))
    return pl.coalesce(cases)


def _with_x(trials: pl.DataFrame) -> pl.DataFrame:
    value = _varied(trials, asked=False)
    least, greatest = value.min().over(*SERIES, "step"), value.max().over(*SERIES, "step")
    # The mean of equal numbers may be off by a rounding.
    x = pl.when(least == greatest).then(least).otherwise(value.mean().over(*SERIES, "step"))
    return trials.with_columns(x=x)


def _turned(experiment: pl.DataFrame, axis: Axis) -> pl.DataFrame:
    earlier = axis_named(experiment["varies"][0])
    if earlier == axis:
        return experiment
    turned = experiment.with_columns(varies=pl.lit(axis.name))
    settings = [_without(setting, axis) for setting in experiment["axis_setting"]]
    is_swept = axis.is_parameter or settings != experiment["axis_setting"].to_list()
    steps = experiment.group_by(*SERIES, "step").agg(pl.col(axis.column).mean())
    follows = steps.select((pl.col(axis.column).n_unique().over(SERIES) > 1).any()).item()
    if follows and not is_swept:
        return turned
    parts = [pl.Series(settings, dtype=pl.String)]
    if not earlier.is_parameter and experiment["step"].n_unique() > 1:
        labels = [_step_label(row, earlier) for row in experiment.iter_rows(named=True)]
        parts.append(pl.Series(labels, dtype=pl.String))
    return turned.with_columns(axis_setting=joined(*parts), step=_varied(turned, asked=True))


def _without(setting: str, axis: Axis) -> str:
    """Return a setting less its value on this axis."""
    label = axis.label_in(setting)
    return ", ".join(piece for piece in setting.split(", ") if piece != label)


def _step_label(row: dict, axis: Axis) -> str:
    """Return a row's value on an axis as a setting, such as `M = 4096`."""
    for key in reversed(axis.keys):
        if (value := row[key.column or axis.column]) is not None:
            return key.label.format(value)
    return ""
