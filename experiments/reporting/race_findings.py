"""What a report's opening says of speed and quality."""

from collections import Counter
from collections.abc import Iterator

import polars as pl

from experiments.analysis.study import Study
from experiments.reporting import notation, workloads
from experiments.reporting.tables.race import in_reading_order, shared_size
from experiments.trials import units
from generators.output.wording import counted

_MOST_TOLD = 4


def quality_lost(study: Study) -> Iterator[str]:
    """Yield a sentence for each experiment with a few inexact solvers. The table has any more."""
    inexact = study.quality.filter(~pl.col("exact"), pl.col("answers") > 0)
    for name in workloads.experiment_names(study.trials):
        solvers = inexact.filter(experiment=name)
        if 0 < len(solvers) == solvers["solver"].n_unique() <= _MOST_TOLD:
            ratios = "; ".join(
                f"{row['solver']} {units.ratio(row['mean_ratio'])} on average and "
                f"{units.ratio(row['worst_ratio'])} at worst, "
                f"over {counted(row['answers'], 'answer')}"
                for row in solvers.iter_rows(named=True)
            )
            yield f"Approximation ratios in the experiment {name}: {ratios}."


def fastest(study: Study) -> Iterator[str]:
    """Yield the outcome of the first race, and then who won the others."""
    races = [
        race
        for name in in_reading_order(study)
        for race in study.race.filter(experiment=name).partition_by("host", maintain_order=True)
        if race["ratio"].count() > 1
    ]
    if races:
        yield _outcome(races[0], wrong=set(study.trials.filter(status="wrong")["solver"]))
    if len(races) > 1 and (wins := _wins([race.drop_nulls("ratio") for race in races])):
        yield f"Clear wins, of the races that each was in: {wins}."


def _outcome(race: pl.DataFrame, wrong: set[str]) -> str:
    def named(solver: pl.DataFrame) -> str:
        name = notation.marked(solver["solver"][0], solver)
        if solver["solver"][0] in wrong:
            return f"{name}, which also gave wrong answers,"
        return name

    timed = race.drop_nulls("ratio")
    first, *rest = timed.iter_slices(1)
    lead = "was fastest" if _has_winner(timed) else "was fastest, though the noise leaves it open"
    others = (f"{named(one)} took {units.number(one['ratio'][0])} times as long" for one in rest)
    instances = f"{first['instances'][0]:,} of {counted(first['all_instances'][0], 'instance')}"
    failures = counted(int(race["failures"].sum()), "failed trial")
    sentences = [
        f"In the experiment {first['experiment'][0]}, at {shared_size(timed)}, the largest size "
        f"that all finished, {named(first)} {lead}: {notation.listed(others)}.",
        f"That rests on {instances}, and the experiment had {failures}.",
    ]
    if absent := race.filter(pl.col("ratio").is_null())["solver"].to_list():
        sentences.append(f"{notation.listed(absent)} had no time to compare.")
    return " ".join(sentences)


def _wins(races: list[pl.DataFrame]) -> str:
    """Return each winner's record, and say where a solver with more wins was not there."""
    won = [race for race in races if _has_winner(race)]
    winners = [name for name, _ in Counter(race["solver"][0] for race in won).most_common()]
    records = []
    for place, name in enumerate(winners):
        own = [race for race in won if race["solver"][0] == name]
        starts = sum(name in race["solver"] for race in races)
        record = f"{notation.marked(name, own[0].head(1))} {len(own)} of {starts}"
        for rival in winners[:place]:
            if absences := sum(rival not in race["solver"] for race in own):
                record += f", {'none' if absences == len(own) else len(own) - absences}"
                record += f" of them against {rival}"
        records.append(record)
    return "; ".join(records)


def _has_winner(race: pl.DataFrame) -> bool:
    return all(low is not None and low > 1 for low in race["ratio_low"][1:])
