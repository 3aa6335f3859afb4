"""What R and pandas make of vertices in a table: `NA` for none, and `2.0` or `1e+05` for one."""

from dataclasses import replace

import polars as pl

from algorithms.kernels.array_types import NONE
from generators.formats.named_instance import NamedTree
from generators.formats.text.cells import Table

_NO_VERTEX = r"(?i)^(?:#?n/?a|<na>|nan|null|none|missing|\\N|[.-])$"
_WHOLE_FLOAT = r"^-?(?:(?:0|[1-9][0-9]*)[.,]0+|[1-9](?:[.,][0-9]+)?[eE]\+[0-9]+)$"
_EXACT_FLOATS = 2**53


def respelled(table: Table, tree: NamedTree) -> Table:
    """The table with `u` and `v` as the tree spells them. A name that the tree has stays."""
    ends = {end: _as_in_tree(table.frame[end], tree) for end in "uv" if end in table.frame}
    frame = table.frame.with_columns(**ends)
    if "offset" in frame:
        frame = frame.with_columns(pl.col("offset").fill_nan(None))
    if "v" in frame:
        frame = frame.with_columns(pl.when(~_lacks_v(frame, tree)).then("v"))
    return replace(table, frame=frame)


def _lacks_v(frame: pl.DataFrame, tree: NamedTree) -> pl.Series:
    """Which rows have a word for none as `v`. A tree may have a vertex called NA, too."""
    edge, _ = tree.edges_between(frame["u"], frame["v"])
    is_vertex = pl.Series(edge != NONE)
    if "offset" in frame:
        is_vertex |= frame["v"].is_in(tree.names.implode()) & (frame["offset"].fill_null(0) > 0)
    return frame["v"].str.contains(_NO_VERTEX) & ~is_vertex


def _as_in_tree(cells: pl.Series, tree: NamedTree) -> pl.Series:
    spellings = [tree.names] if tree.aliases is None else [tree.names, tree.aliases]
    known = pl.DataFrame(
        {"spelling": pl.concat(spellings), "name": pl.concat([tree.names] * len(spellings))}
    ).unique()
    exact = cells.replace_strict(known["spelling"], known["name"], default=None)
    by_number = known.with_columns(_whole(known["spelling"])).unique("spelling", keep="none")
    alike = _whole(cells).replace_strict(by_number["spelling"], by_number["name"], default=None)
    return exact.fill_null(alike).fill_null(cells)


def _whole(names: pl.Series) -> pl.Series:
    """`2.0` as `2`, and any other name as it is. So `007` is still not `7`."""
    number = names.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    is_whole = names.str.contains(_WHOLE_FLOAT) & (number % 1 == 0) & (number.abs() < _EXACT_FLOATS)
    digits = number.cast(pl.Int64, strict=False).cast(pl.String)
    return digits.zip_with(is_whole.fill_null(False), names)
