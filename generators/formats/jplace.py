"""jplace files of phylogenetic placements (Matsen et al. 2012), versions 1 to 3."""

import math
import re
from typing import Any

import numpy as np
import orjson
import polars as pl

from algorithms import Centers
from algorithms.kernels.array_types import Floats, Ints
from generators.formats.jplace_placements import Placements, as_number, first_name, member
from generators.formats.named_instance import NamedTree, NumberedNewick, Points
from generators.formats.newick import parse_newick
from generators.formats.other_formats import not_read
from generators.formats.read_options import ReadOptions
from generators.formats.text.decoding import Source
from generators.formats.text.lenient_json import collector_paused, parse_json
from generators.formats.text.name_lookup import distinct_names, repeated_labels
from generators.formats.text.read_table import tidy_names
from generators.output.wording import counted, quoted, warn

# Writers round to six decimals or to six digits, and the tree and the placements separately.
_ROUNDING = 1e-6
_RELATIVE_ROUNDING = 1e-5


def read_jplace(source: Source, options: ReadOptions) -> tuple[NamedTree, Points]:
    with collector_paused():
        return _read(parse_json(source), source.name, options)


def read_jplace_tree(source: Source) -> NamedTree:
    with collector_paused():
        return _tree(parse_json(source), source.name)


def centers_as_jplace(tree: NumberedNewick, centers: Centers) -> bytes:
    """Each center as a certain placement. Edges start at the child, so offsets are distal."""
    spots = zip(tree.edge_numbers[centers.edge].tolist(), centers.offset.tolist(), strict=True)
    document = {
        "version": 3,
        "tree": tree.text,
        "fields": [
            "edge_num",
            "likelihood",
            "like_weight_ratio",
            "distal_length",
            "pendant_length",
        ],
        "placements": [
            {"p": [[number, 0.0, 1.0, offset, 0.0]], "n": [f"center_{center}"]}
            for center, (number, offset) in enumerate(spots)
        ],
        "metadata": {"software": "treecover"},
    }
    return orjson.dumps(document, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)


def _read(document: Any, source: str, options: ReadOptions) -> tuple[NamedTree, Points]:
    tree = _tree(document, source)
    placements = Placements(document, source)
    edge = _edges(placements, tree)
    offset = _offsets(placements, tree.lengths[edge], options.flip_distal)
    probability = _probabilities(placements, options.post_prob)
    metadata = document.get("metadata")
    if isinstance(metadata, dict) and "raxml_version" in metadata and not options.flip_distal:
        warn(
            f"{source} is from RAxML, whose version 8.2 appears to measure distal_length from the "
            "parent's end. It was read from the child's end, as specified; --flip-distal flips it"
        )
    placed = placements.counts > 0
    if not placed.all():
        empty = counted(int((~placed).sum()), "entry", "entries")
        first = placements.place(int(placed.argmin()))
        warn(f"{first}: the query was not placed; left out {empty} like this")
    weights = _masses(placements) if options.weight_by_mass else np.ones(len(placed))
    point = (np.cumsum(placed) - 1)[placements.entry]
    names = _names(placements).filter(placed)
    return tree, Points(point, edge, offset, probability, weights[placed], names)


def _tree(document: Any, source: str) -> NamedTree:
    if not isinstance(document, dict) or not document.keys() & {"placements", "fields"}:
        raise not_read(source, "JSON other than jplace")
    text = member(document, "tree", str, source)
    braces = re.search(r"\{[0-9]+\}\s*[,);\[]", text) is not None
    version = as_number(document.get("version", 3 if braces else 1))
    if version not in (1, 2, 3):
        raise ValueError(f"{source} has version {quoted(document['version'])}, not 1, 2 or 3")
    brackets = version == 1 and not braces
    tree = parse_newick(text, f"{source}, tree", "brackets" if brackets else "braces")
    if tree.jplace is None or (tree.jplace.edge_numbers < 0).any():
        name = tree.names[int(tree.jplace.edge_numbers.argmin()) if tree.jplace else 0]
        like = "[7]" if brackets else "{7}"
        raise ValueError(
            f"{source}: the branch above {quoted(name)} has no edge number like {like}"
        )
    numbers, uses = np.unique(tree.jplace.edge_numbers, return_counts=True)
    if uses.max() > 1:
        raise ValueError(f"{source}: the tree has edge number {numbers[uses.argmax()]} twice")
    return tree


def _edges(placements: Placements, tree: NamedTree) -> Ints:
    assert tree.jplace is not None
    numbers, wanted = tree.jplace.edge_numbers, placements.edge_numbers
    edge = pl.Series(wanted).replace_strict(numbers.astype(float), range(len(numbers)), default=-1)
    unknown = edge.to_numpy() < 0
    placements.refuse(unknown, lambda row: f"the tree has no edge number {wanted[row]:.15g}")
    return edge.to_numpy()


def _offsets(placements: Placements, length: Floats, flip: bool) -> Floats:
    """Distances from the child's end, kept within their branches."""
    proximal = "proximal_length" in placements.fields and "distal_length" not in placements.fields
    field = "proximal_length" if proximal else "distal_length"
    given = placements.column(field)
    offset = np.clip(given, 0, length)
    beyond = abs(given - offset) > _ROUNDING + _RELATIVE_ROUNDING * length
    if beyond.any():
        row = beyond.argmax()
        warn(
            f"{placements.place(placements.entry[row])}: {field} {given[row]} is off its branch "
            f"of length {length[row]}; moved {counted(int(beyond.sum()), 'such location')} "
            "to the nearer end"
        )
    return length - offset if proximal != flip else offset


def _probabilities(placements: Placements, post_prob: bool) -> Floats:
    field = "post_prob" if post_prob else "like_weight_ratio"
    if field not in placements.fields and not post_prob and placements.counts.max() == 1:
        return np.ones(len(placements.rows))
    given = placements.column(field)
    placements.refuse(given < 0, lambda row: f"{field} is negative: {given[row]}")
    sums = np.bincount(placements.entry, given)[placements.entry]
    placements.refuse(
        (sums == 0) | np.isinf(sums),
        lambda row: f"its {field} values sum to {sums[row]}, so they cannot be scaled to one",
    )
    return given / sums


def _names(placements: Placements) -> pl.Series:
    labels = tidy_names(pl.Series(list(map(first_name, placements.entries))))
    if labels.n_unique() == len(labels) and not labels.has_nulls():
        return labels
    if len(repeated := repeated_labels(labels)):
        warn(
            f"{placements.source}: {len(repeated):,} placements share a name with another, such "
            f"as {quoted(repeated[0])}; each is its own point, with '#' and its number added"
        )
    return distinct_names(labels, "placement")


def _masses(placements: Placements) -> Floats:
    masses = np.fromiter(map(_mass, placements.entries), np.float64)
    if len(odd := np.flatnonzero(~(np.isfinite(masses) & (masses >= 0)))):
        raise ValueError(f"{placements.place(odd[0])}: a mass is missing, negative or not a number")
    return masses


def _mass(entry: dict[str, Any]) -> float:
    """The sum of the masses in `nm`, or else `m`, or else one for each name."""
    if type(pairs := entry.get("nm")) is list and pairs:
        pairs = [pairs] if type(pairs[0]) is str else pairs
        masses = [as_number(pair[1]) if type(pair) is list and pair[1:] else -1 for pair in pairs]
        return sum(masses) if min(masses) >= 0 else math.nan
    names = entry.get("n")
    return as_number(entry.get("m", max(len(names), 1) if type(names) is list else 1))
