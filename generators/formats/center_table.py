"""Centers from a table of `u`, `v` and `offset`, or of `u` alone."""

from contextlib import suppress
from typing import Any

import numpy as np

from algorithms import Centers, Instance
from generators.formats.location_table import location_columns, spots_of
from generators.formats.named_instance import NamedInstance, NamedTree, vertex_names
from generators.formats.read_options import ReadOptions
from generators.formats.text.decoding import open_source
from generators.formats.text.read_table import Column, Table, read_table
from generators.formats.text.units import unit_of
from generators.output.safe_writing import PathLike
from generators.output.wording import quoted, warn

_OWN_HEADER = b"center,u,v,offset,points"
_ADVICE = ". A table of centers has the columns u, v and offset, or u alone"


def read_centers(file: PathLike, instance: Instance, **options: Any) -> Centers:
    """The centers in a table, in the order of its rows. A solution's `centers.csv` serves.

    A row is a vertex `u`, or the spot at `offset` from `u` on the edge to `v`. The `options` are
    those that `read_instance` got: `encoding`, `decimal` and `columns` apply here too.
    """
    chosen = ReadOptions.of(options)
    source = open_source(file, chosen.encoding)
    # A table that we wrote is UTF-8 with decimal points, whatever the instance's files are.
    if (is_own := source.data.startswith(_OWN_HEADER)) and chosen.encoding:
        with suppress(ValueError):
            source = open_source(file, "utf-8")
    decimal = None if is_own else chosen.decimal
    is_header_alone = len(source.data.strip().splitlines()) == 1
    # In a table of one column, a vertex called #1 would pass for a remark.
    literal = is_own or is_header_alone or vertex_names(instance).str.starts_with("#").any()
    table = read_table(source, _columns(chosen), decimal=decimal, advice=_ADVICE, literal=literal)
    if "offset" in table.frame and (unit := unit_of(table, "offset")):
        warn(f"{table.name}: offsets in {quoted(unit)} are taken to be in the unit of the lengths")
    return centers_of(table, instance)


def centers_of(table: Table, instance: Instance) -> Centers:
    no_tips = np.empty(0, np.int32)
    names = vertex_names(instance)
    aliases = instance.vertex_aliases if isinstance(instance, NamedInstance) else None
    tree = NamedTree("the tree", instance.edges, instance.lengths, names, no_tips, aliases=aliases)
    return Centers(*spots_of(table, tree))


def _columns(options: ReadOptions) -> dict[str, Column]:
    """A column may also be called what it is called in the instance's tables."""
    usual, columns = location_columns(ReadOptions()), {}
    for key in ("u", "v", "offset"):
        roles = (key, f"location_{key}")
        own = [options.columns[role] for role in roles if role in options.columns]
        columns[key] = usual[key]._replace(synonyms=(*usual[key].synonyms, *own))
    return columns
