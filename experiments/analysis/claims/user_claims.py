"""The claims of users' experiment files, as the manifest of a result folder keeps them."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import polars as pl

from experiments.analysis.claims.claim import Claim
from experiments.bound_text import parse_bound
from experiments.trials.axes import SIZE_VARIABLES, SIZES
from experiments.trials.measures import measure_named


def user_claims(manifest: Mapping[str, Any]) -> list[Claim]:
    """Return every stated claim. If two share a name, each gets its experiment's name added."""
    stated = [
        (experiment, entry)
        for experiment in manifest.get("experiments") or ()
        for entry in experiment.get("claims") or ()
    ]
    uses = Counter(entry["name"] for _, entry in stated)
    return [_claim(experiment, entry, uses[entry["name"]] > 1) for experiment, entry in stated]


def _claim(experiment: Mapping[str, Any], entry: Mapping[str, str], shares_name: bool) -> Claim:
    measure = entry.get("measure", "operations")
    measured = measure_named(measure)
    return Claim(
        f"{entry['name']} ({experiment['name']})" if shares_name else entry["name"],
        measured.name[0].upper() + measured.name[1:],
        experiment["name"],
        pl.col(measured.column).cast(pl.Float64),
        parse_bound(entry["bound"], SIZE_VARIABLES).text,
        entry["solver"],
        experiment.get("problem", "cover"),
        kind="user",
        measure=measure,
        along=SIZES,
        where=pl.col("experiment") == experiment["name"],
    )
