"""An instance as an edge table and a location table."""

import hashlib
from collections.abc import Mapping
from typing import Any

import polars as pl

from algorithms import Instance
from algorithms.kernels.array_types import Ints
from generators.formats.manifests import output_folder
from generators.formats.named_instance import point_names, vertex_names
from generators.output.safe_writing import PathLike, write_csv

_NAMES_AT_ONCE = 2**17
"""Hashing all names as one text would take more memory than solving does."""


def write_instance(
    instance: Instance, folder: PathLike, *, origin: Mapping[str, Any] | None = None
) -> None:
    """Write `edges.csv` and `locations.csv`, which `read_instance(folder)` reads back.

    `origin` is kept in `instance.json`, as a note of where the instance came from.
    """
    edges = named_ends(instance, instance.edges).with_columns(length=instance.lengths)
    locations = edges[instance.edge].select(
        point_names(instance).gather(instance.point).alias("point"),
        "u",
        "v",
        offset=instance.offset,
        probability=instance.probability,
        weight=instance.weights[instance.point],
    )
    with output_folder(folder, "instance", {"origin": dict(origin or {})}) as draft:
        write_csv(edges, draft / "edges.csv")
        write_csv(locations, draft / "locations.csv")


def fingerprint(instance: Instance) -> str:
    """A hash of the names and numbers in the two tables, row by row, however they were saved."""
    digest = hashlib.sha256()
    vertices, points = vertex_names(instance), point_names(instance)
    for names, rows in ((vertices, instance.edges.ravel()), (points, instance.point)):
        for start in range(0, len(rows), _NAMES_AT_ONCE):
            # Not `str.join`, which in polars 1.34 fails on one name that is repeated.
            joined = names.gather(rows[start : start + _NAMES_AT_ONCE]).implode().list.join("\0")
            digest.update(joined.cast(pl.Binary).item() + b"\0")
        digest.update(b"\0")
    digest.update(instance.edge.astype("<i8").data)
    weights = instance.weights[instance.point]
    for amounts in (instance.lengths, instance.offset, instance.probability, weights):
        digest.update((amounts + 0.0).astype("<f8", copy=False).data)  # -0 becomes 0
    return digest.hexdigest()


def named_ends(instance: Instance, ends: Ints) -> pl.DataFrame:
    """Pairs of vertex numbers as columns `u` and `v` of names."""
    names = vertex_names(instance)
    return pl.DataFrame({"u": names.gather(ends[:, 0]), "v": names.gather(ends[:, 1])})
