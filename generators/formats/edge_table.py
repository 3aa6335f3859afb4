"""A tree from a table of edges."""

import shlex

import numpy as np
import polars as pl

from algorithms.validation import components
from generators.formats.named_instance import NamedTree
from generators.formats.parent_list import without_root_row
from generators.formats.read_options import ReadOptions
from generators.formats.text.headers import Column
from generators.formats.text.name_lookup import number_names
from generators.formats.text.read_table import Table
from generators.formats.text.units import unit_of

_LENGTHS = ("distance", "branch length", "branch.length")
EDGE_COLUMNS = {
    "u": Column("u", synonyms=("source", "from", "parent")),
    "v": Column("v", synonyms=("target", "to", "child"), beside=("parent", ("node", "id"))),
    "length": Column("length", numeric=True, synonyms=_LENGTHS, missing=True),
}


def edge_columns(options: ReadOptions) -> dict[str, Column]:
    return {role: column.called(options.columns.get(role)) for role, column in EDGE_COLUMNS.items()}


def tree_of(table: Table) -> NamedTree:
    u, v, length = table.frame.select("u", "v", "length").row(0)
    if len(table.frame) == 1 and len(lone := {u, v} - {None}) == 1 and not length:
        return NamedTree.lone(table.name, *lone)
    table = without_root_row(table)
    ends, names = number_names(pl.concat([table.filled("u"), table.filled("v")]))
    count = len(table.frame)
    tree = NamedTree(
        table.name,
        edges=np.stack([ends[:count], ends[count:]], axis=1),
        lengths=table.amounts("length"),
        names=names,
        tips=np.arange(len(names), dtype=np.int32),
        edge_place=table.places(),
        unit=unit_of(table, "length"),
    )
    if len(names) != count + 1:
        hint = _rows_to_keep(table, tree) if len(names) <= count else ""
        raise ValueError(f"{tree.why_not_a_tree()}{hint}")
    return tree


def _rows_to_keep(table: Table, tree: NamedTree) -> str:
    """A network with open switches or spare lines says in some column which edges are in use."""
    for column in table.others:
        cells = column.cast(pl.String).fill_null("")
        for value, count in cells.alias("value").value_counts(sort=True).head(2).iter_rows():
            if count != len(tree.names) - 1:
                continue
            if components(tree.edges[(cells == value).to_numpy()], len(tree.names))[1] is None:
                option = shlex.quote(f"{column.name}={value}")
                return f". With --where {option}, the rows that remain are a tree"
    return ". To keep only some rows, use --where COLUMN=VALUE" if table.others.width else ""
