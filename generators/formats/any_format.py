"""One entry point for every kind of file."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Literal

from generators.formats.edge_list import SPACES_IN_NAMES, as_edge_table
from generators.formats.edge_table import edge_columns, tree_of
from generators.formats.jplace import read_jplace, read_jplace_tree
from generators.formats.location_table import location_columns, location_roles, points_of
from generators.formats.manifests import read_manifest
from generators.formats.named_instance import NamedInstance, NamedTree
from generators.formats.newick import parse_newick
from generators.formats.newick_start import find_late_tree, hint_at_tree, read_late_tree
from generators.formats.nexus import read_nexus
from generators.formats.other_formats import FORMATS_READ, refuse_other_formats
from generators.formats.read_options import ReadOptions
from generators.formats.text.decoding import Source, open_source
from generators.formats.text.delimited import find_header
from generators.formats.text.headers import has_columns
from generators.formats.text.read_table import Table, read_table
from generators.formats.tuple_nodes import starts_with_tuple_edge
from generators.output.safe_writing import PathLike

_Kind = Literal["table", "jplace", "newick", "nexus"]

_TABLE_SUFFIXES = {".csv", ".tsv", ".tab"}
_JPLACE_SUFFIXES = {".jplace", ".json"}
_NEWICK_SUFFIXES = {".nwk", ".newick", ".nw", ".nh", ".nhx", ".tre", ".tree", ".treefile"}
_NEXUS_START = re.compile(rb"(?i)(?>(?:\s++|\[[^\[\]]*+\])*)(?:#NEXUS|begin\s++\w++\s*+;)")


def read_instance(
    tree: PathLike, locations: PathLike | None = None, **options: Any
) -> NamedInstance:
    """Read an instance that also has `vertex_names` and `point_names`.

    Bad input raises a `ValueError` with the file, the place and the cause. Each kind of repair
    gives one `InputWarning`.

    Args:
        tree: a jplace, Newick or NEXUS file, an edge table, or a folder from `write_instance`.
        locations: a location table. Without it, the points are a jplace file's placements, a
            Newick or NEXUS tree's leaves, or an edge table's vertices.
        encoding: the code page of files that are not UTF-8 and have no byte-order mark.
        decimal: "." or ",", where a table's numbers leave it open.
        columns: the tables' own headers, as in `{"u": "Bus1", "v": "Bus2"}`.
        where: the rows of the edge table to keep, as in `{"in_service": "True"}`.
        normalize: scale each point's probabilities in a table to sum to one.
        weight_by_mass: weight each jplace entry by the mass of its reads.
        post_prob: take jplace probabilities from `post_prob`, not `like_weight_ratio`.
        flip_distal: measure jplace's `distal_length` from the parent's end.
    """
    chosen = ReadOptions.of(options)
    if Path(tree).is_dir():
        if Path(tree, "instance.json").exists():
            read_manifest(tree, "instance")
        tree, locations = Path(tree, "edges.csv"), locations or Path(tree, "locations.csv")
    source = open_source(tree, chosen.encoding)
    kind = _kind(source, chosen)
    if chosen.where and kind != "table":
        raise ValueError(f"--where keeps rows of an edge table, and {source.name} is none")
    if locations is None and kind == "jplace":
        named_tree, points = read_jplace(source, chosen)
        return named_tree.with_points(points)
    chosen.refuse_jplace_options(str(locations or tree))
    if locations is None:
        named_tree = _read_tree(source, kind, chosen)
        del source
        return named_tree.with_points(named_tree.tip_points())
    # Numbering the vertices uses one core, and polars can parse the locations on the others.
    with ThreadPoolExecutor(1) as background:
        table = background.submit(_read_locations, locations, chosen)
        named_tree = _read_tree(source, kind, chosen)
    points = points_of(table.result(), named_tree, chosen)
    del source, table
    return named_tree.with_points(points)


def _read_tree(source: Source, kind: _Kind, options: ReadOptions) -> NamedTree:
    match kind:
        case "jplace":
            return read_jplace_tree(source)
        case "nexus":
            return read_nexus(source)
        case "newick":
            refuse_other_formats(source)
            if late := find_late_tree(source, options):
                return read_late_tree(source, late)
            return parse_newick(source.data.decode(), source.name)
    return tree_of(_read_edges(source, options))


def _read_edges(source: Source, options: ReadOptions) -> Table:
    columns = edge_columns(options)
    header = None if source.is_parquet else find_header(source, columns)
    if header and not has_columns(header.cells, columns):
        refuse_other_formats(source)
        if listed := as_edge_table(source, header, options):
            source, header, columns = listed

    def advice(keys: list[str]) -> str:
        if "u" not in keys or "v" not in keys:
            return _naming(keys)
        if hint := hint_at_tree(source):
            return f"{_naming(keys)}. {hint}"
        advice = f"{_naming(keys)}. If this is no table: {FORMATS_READ}"
        is_words_only = header and len(header.cells) == 1 and len(header.cells[0].split()) > 2
        return f"{advice}. {SPACES_IN_NAMES}" if is_words_only else advice

    return read_table(
        source, columns, decimal=options.decimal, advice=advice, where=options.where, header=header
    )


def _read_locations(file: PathLike, options: ReadOptions) -> Table:
    def advice(keys: list[str]) -> str:
        naming = _naming(location_roles(keys))
        if "point" in keys or "u" in keys:
            return f"{naming}. One column may name both the point and its vertex"
        return naming

    columns = location_columns(options)
    return read_table(
        file, columns, encoding=options.encoding, decimal=options.decimal, advice=advice
    )


def _naming(roles: list[str]) -> str:
    options = " ".join(f"--column {role}=HEADER" for role in roles)
    return f". Name {'it' if len(roles) == 1 else 'them'} with {options}"


def _kind(source: Source, options: ReadOptions) -> _Kind:
    """By content where that is telling. A table's title can start with anything."""
    start = re.match(rb"\s*+(\[\s*+\{|.?)", source.data)[1]  # type: ignore[index]
    if source.is_parquet or starts_with_tuple_edge(source):
        return "table"
    if source.suffix in _TABLE_SUFFIXES:
        return "newick" if find_late_tree(source, options) else "table"
    if _NEXUS_START.match(source.data):
        return "nexus"
    if start.endswith(b"{") or (source.suffix in _JPLACE_SUFFIXES and start != b"("):
        return "jplace"
    if start in (b"(", b"[") or source.suffix in _NEWICK_SUFFIXES:
        return "newick"
    return "newick" if find_late_tree(source, options) else "table"
