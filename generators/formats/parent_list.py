"""Edge tables with a row for every vertex, and so one for the root, which has no edge."""

import re
from dataclasses import replace

import polars as pl

from generators.formats.text.read_table import Table
from generators.output.wording import quoted, warn

_PARENT_HEADER = re.compile(r"(?i)parent|ancestor|predecessor|upstream|^pid$")
_NO_PARENT = ("NA", "N/A", "#N/A", "nan", "NaN", "None", "none", "null", "NULL", "-", "-1", "-1.0")


def without_root_row(table: Table) -> Table:
    """The root's row has no parent, or the root itself, or a word for none such as `NA` or `-1`.

    Names are text, so such a word is a vertex wherever the row can be an edge.
    """
    named = [end for end in "uv" if _PARENT_HEADER.search(table.headers[end])]
    is_parent_list = len(named) == 1
    if not is_parent_list and not table.frame["length"].fill_nan(None).has_nulls():
        return table
    for parent in named if is_parent_list else "vu":
        child = "v" if parent == "u" else "u"
        if len(rows := _rootlike(table, parent, child, is_parent_list)) == 1:
            return _without(table, rows[0], parent, child, is_parent_list)
        if is_parent_list and len(rows) > 1:
            roots = " and ".join(map(quoted, table.frame[child].gather(rows[:2])))
            raise ValueError(f"{table.place(rows[1])}: not a tree, as both {roots} have no parent")
        if is_parent_list:
            _point_out_phantom_root(table, parent, child)
    return table


def _rootlike(table: Table, parent: str, child: str, is_parent_list: bool) -> pl.Series:
    above, below, length = pl.col(parent), pl.col(child), pl.col("length").fill_nan(None)
    is_absent = above.is_null() | (above == below)
    is_word = above.is_in([*_NO_PARENT, "0"]) & ~above.is_in(below.implode())
    is_root = (is_absent | is_word) & length.is_null()
    if is_parent_list:
        is_root |= above.is_null() | ((is_absent | (is_word & above.is_unique())) & (length <= 0))
    return table.frame.select(is_root & below.is_not_null()).to_series().arg_true()


def _without(table: Table, row: int, parent: str, child: str, is_parent_list: bool) -> Table:
    root, above, length = table.frame.select(child, parent, "length").row(row)
    edges = table.only(pl.int_range(len(table.frame), eager=True) != row)
    edges = _with_whole_parents(edges, parent, child)
    if root not in edges.frame[parent] or (is_parent_list and root in edges.frame[child]):
        return table  # no root after all: its empty cell is the error
    if length and length > 0:
        warn(f"{table.place(row)}: the length above the root {quoted(root)} was left out")
    elif not is_parent_list or (length is not None and above not in (None, root)):
        warn(f"{table.place(row)} was taken as the row of the root {quoted(root)}, not as an edge")
    return edges


def _with_whole_parents(table: Table, parent: str, child: str) -> Table:
    """pandas writes whole numbers as `7.0` in a column that has an empty cell."""
    parents = table.frame[parent]
    if not parents.str.contains(r"^\d+\.0$").all() or table.frame[child].str.ends_with(".0").any():
        return table
    return replace(table, frame=table.frame.with_columns(parents.str.strip_suffix(".0")))


def _point_out_phantom_root(table: Table, parent: str, child: str) -> None:
    parents = table.frame[parent]
    for row in parents.is_in(_NO_PARENT).arg_true().head(1):
        if (parents == parents[row]).sum() == 1 and parents[row] not in table.frame[child]:
            warn(
                f"{table.place(row)}: the parent {quoted(parents[row])} was read as a vertex. "
                "If this is the root's row, leave its parent empty"
            )
