"""The table of the race: the solvers of an experiment side by side, fastest first."""

import polars as pl

from experiments.analysis.study import Study
from experiments.reporting import notation, workloads
from experiments.reporting.choices import Choices
from experiments.reporting.kind import Exhibit, TableKind
from experiments.reporting.labels import Labels
from experiments.reporting.selection import one_experiment
from experiments.reporting.typesetting.text_table import Section, TextTable, estimate
from experiments.trials import units
from experiments.trials.axes import AXES

_HEADER = ("Solver", "Time", "Ratio", "Instances", "Failed", "Exponent", "Steepest on", "Note")
_NOTE = (
    "Time: the geometric mean over the instances that all finished, at the largest such size{}. "
    "Ratio: to the fastest, with its 95% interval. Instances: those that the time rests on, of "
    "all that were posed. Failed: the solver's trials that were wrong or did not finish."
)
_ON_EXPONENTS = (
    " Exponent: of its seconds on its steepest family; a ? means that fixed costs hide some growth."
)


def shared_size(race: pl.DataFrame) -> str:
    """Return the size at which the solvers of one race are compared, such as `M = 4,096`."""
    sizes = race.drop_nulls("size")
    return f"{AXES[sizes['x'][0]].symbol} = {units.number(sizes['size'][0])}"


def in_reading_order(study: Study) -> list[str]:
    """Return the experiments that have a race. Those of one solver alone come last."""
    timed = study.race.drop_nulls("ratio")
    names = [
        name for name in workloads.experiment_names(study.trials) if name in timed["experiment"]
    ]
    return sorted(names, key=lambda name: timed.filter(experiment=name)["solver"].n_unique() < 2)


def _lay_out(races: pl.DataFrame, study: Study, labels: Labels) -> TextTable:
    experiment, hosts = races["experiment"][0], races.partition_by("host", maintain_order=True)
    sections = []
    for race in hosts:
        heading = ", at ".join(filter(None, [experiment, shared_size(race)]))
        if len(hosts) > 1:
            heading += f", on {race['host'][0]}"
        sections.append(Section(heading, [_cells(row, labels) for row in race.iter_slices(1)]))
    note = _NOTE.format(f", {shared_size(races)}" if len(hosts) == 1 else " on each host")
    if races["exponent"].count():
        note += _ON_EXPONENTS
    table = TextTable(
        title="The race",
        header=list(_HEADER),
        alignment="lrrrrrll",
        sections=sections,
        note=note,
        optional=("Steepest on", "Note", "Exponent"),
        fitted_columns=("Exponent", "Steepest on"),
    )
    return table.without_blanks()


def _cells(solver: pl.DataFrame, labels: Labels) -> list[str]:
    row = solver.row(0, named=True)
    ratio = "" if row["ratio"] is None else units.number(row["ratio"])
    if row["ratio_low"] is not None and row["ratio_low"] != row["ratio_high"]:
        ratio += f" [{units.number(row['ratio_low'])}, {units.number(row['ratio_high'])}]"
    return [
        notation.marked(notation.shortened(labels.solver(row["solver"]), 30), solver),
        "–" if row["seconds"] is None else units.duration(row["seconds"]),
        ratio,
        f"{row['instances'] or 0:,} of {row['all_instances']:,}",
        f"{row['failures']:,}",
        estimate(
            row["exponent"], row["exponent_low"], row["exponent_high"], doubtful=bool(row["note"])
        ),
        labels.other(row["exponent_family"] or ""),
        row["note"] or "",
    ]


RACE = TableKind(
    needs="a solver that was timed",
    tabulate=lambda study, _: study.race,
    lay_out=_lay_out,
    by_default=one_experiment(),
    in_report=lambda study: [Exhibit(Choices(experiment=one)) for one in in_reading_order(study)],
    section="race",
)
