"""Newick trees.

Nodes are numbered as their labels appear, so children come before parents and the root is last.
Edge `i` runs from node `i` to its parent.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import polars as pl

from algorithms.kernels.array_types import NONE, Flags, Floats
from generators.formats.named_instance import NamedTree, NumberedNewick
from generators.formats.newick_grammar import COMMENT, Numbering, unquoted, with_braces
from generators.formats.newick_nodes import Nodes, parse_nodes
from generators.formats.text.name_lookup import distinct_names, repeated_labels
from generators.formats.text.read_table import tidy_names
from generators.output.wording import counted, quoted, warn

Translation: TypeAlias = Callable[[pl.Series, Flags], tuple[pl.Series, pl.Series | None]]
"""From the nodes' labels, and which nodes are leaves, to new labels and any aliases of those."""

_HYBRID_TAG = r"#(?:H|R|LGT)?[0-9]+$"


def parse_newick(
    text: str,
    source: str,
    numbering: Numbering = "none",
    translation: Translation | None = None,
    may_have_notes: bool = False,
) -> NamedTree:
    """The first tree in a text, which messages call `source`.

    Words after the tree are an error, unless the text `may_have_notes`.
    """
    lines = text.split("\n")
    joined = "".join(map(str.strip, lines))  # programs wrap even names and numbers
    nodes, end = parse_nodes(joined, numbering, lambda at: f"{source}, {_place(lines, at)}")
    labels = tidy_names(unquoted(nodes.label))
    is_leaf = np.ones(len(labels), np.bool_)
    is_leaf[nodes.parent[:-1]] = False
    if "#" in joined:
        _refuse_networks(labels, is_leaf, source)
    _check_syntax(nodes, source)
    if rest := re.sub(rf"{COMMENT}|(\[.*)", r"\1", joined[end:]).strip("; \t"):
        place = f"{source}, {_place(lines, end - 1)}"
        if "(" in rest:
            warn(f"{place}: the first of several trees ends here, and only it was read")
        elif may_have_notes:
            warn(f"{place}: the tree ends here, and {quoted(rest)} after it was left out")
        else:
            raise ValueError(f"{place}: the tree ends here, but {quoted(rest)} follows")
    labels, aliases = translation(labels, is_leaf) if translation else (labels, None)
    _point_out_repeats(labels.filter(is_leaf), source)
    # jplace may put placements on a branch above the root. Elsewhere that branch means nothing.
    rooted_above = numbering != "none" and nodes.number[-1] != ""
    if aliases is not None:
        # Every other node keeps its name, lest a support value take a number that is an alias.
        is_renamed = labels.ne_missing(aliases)
        aliases = _names(aliases, is_leaf)
        labels = labels.zip_with(is_renamed, aliases)
    tree = _tree(nodes, _names(labels, is_leaf), is_leaf, source, rooted_above)
    is_lone = len(labels) == 1 and not rooted_above
    if numbering != "none" and not is_lone:
        digits = nodes.number.head(len(tree.edges)).str.strip_chars("[]{}")
        numbers = digits.cast(pl.Int64, strict=False).fill_null(NONE).to_numpy()
        written = with_braces(joined[:end]) if numbering == "brackets" else joined[:end]
        return replace(tree, jplace=NumberedNewick(written, numbers))
    return replace(tree, aliases=aliases)


def _tree(
    nodes: Nodes, names: pl.Series, is_leaf: Flags, source: str, rooted_above: bool
) -> NamedTree:
    count = len(names) if rooted_above else len(names) - 1
    if count == 0:
        return NamedTree.lone(source, names[0])
    edges = np.stack([np.arange(count, dtype=np.int32), nodes.parent[:count]], axis=1)
    lengths = nodes.length.head(count).cast(pl.Float64, strict=False).to_numpy(writable=True)
    if rooted_above:
        edges[-1, 1] = count
        lengths[-1] = lengths[-1] if nodes.length[-1] else 0
        names = pl.concat([names, distinct_names(pl.Series([""]), "root", taken=names)])
    lengths = _repaired(lengths, names, source, rooted_above)
    return NamedTree(source, edges, lengths, names, np.flatnonzero(is_leaf))


def _place(lines: list[str], at: int) -> str:
    """The line and column of a position in the joined text."""
    filled = [(number, line) for number, line in enumerate(lines, start=1) if line.strip()]
    for number, line in filled:
        if at < len(line.strip()) or number == filled[-1][0]:
            return f"line {number}, column {at + len(line) - len(line.lstrip()) + 1}"
        at -= len(line.strip())
    return "line 1"


def _refuse_networks(labels: pl.Series, is_leaf: Flags, source: str) -> None:
    """Extended Newick writes a node once for each of its parents, with one tag, as in `x#H7`.

    Trees have such tags too: codeml marks branches with `#1`, and `plate#H7` is a fine name.
    """
    tags = labels.str.extract(f"({_HYBRID_TAG})")
    sharing = defaultdict(list)
    for node in tags.is_not_null().arg_true():
        sharing[tags[node]].append(node)
    for tag, nodes in sharing.items():
        leaves = [labels[node] for node in nodes if is_leaf[node]]
        inner = {labels[node] for node in nodes if not is_leaf[node]}
        has_twin = len(inner | set(leaves)) < len(inner) + len(leaves)
        is_typed = tag[1].isalpha()
        if len(nodes) > 1 and leaves and (tag in leaves or has_twin or (inner and is_typed)):
            raise ValueError(
                f"{source}: {quoted(tag)} stands {len(nodes)} times, which marks a node with "
                "several parents, so this is a phylogenetic network, not a tree. Give one of the "
                "trees that it displays, such as its major tree"
            )


def _check_syntax(nodes: Nodes, source: str) -> None:
    if nodes.bad_length:
        raise ValueError(nodes.bad_length)
    # `(A:0,5,B:1,25)` is also valid Newick, with leaves 5 and 25 that have no lengths.
    follows_sibling = np.flatnonzero(nodes.parent[:-2] == nodes.parent[1:-1]) + 1
    lacks_length = (nodes.length == "").to_numpy()
    suspects = follows_sibling[lacks_length[follows_sibling] & ~lacks_length[follows_sibling - 1]]
    wholes, fractions = nodes.length.gather(suspects - 1), nodes.label.gather(suspects)
    for whole, fraction in zip(wholes, fractions, strict=True):
        if whole.isdigit() and fraction[:1].isdigit():
            found = quoted(f":{whole},{fraction}")
            raise ValueError(f"{source}: {found} looks like a decimal comma; Newick needs points")
    if odd := nodes.lacking_quotes:
        warn(
            f"{source}: ':', ';' or brackets were read as part of "
            f"{counted(len(odd), 'unquoted label')}, such as {quoted(odd[0])}"
        )


def _point_out_repeats(leaf_labels: pl.Series, source: str) -> None:
    if len(repeated := repeated_labels(leaf_labels)):
        warn(
            f"{source}: {len(repeated):,} leaves share a name with another, such as "
            f"{quoted(repeated[0])}; '#' and a number tell them apart"
        )


def _names(labels: pl.Series, is_leaf: Flags) -> pl.Series:
    """A distinct name for each node. The labels of leaves have the first claim."""
    leaves, inner = np.flatnonzero(is_leaf), np.flatnonzero(~is_leaf)
    leaf_names = distinct_names(labels.gather(leaves), "leaf")
    inner_names = distinct_names(labels.gather(inner), "node", taken=leaf_names)
    place = np.empty(len(labels), np.uint32)
    place[leaves], place[inner] = np.arange(len(leaves)), np.arange(len(leaves), len(labels))
    return pl.concat([leaf_names, inner_names], rechunk=True).gather(place)


def _repaired(lengths: Floats, names: pl.Series, source: str, rooted_above: bool) -> Floats:
    """The lengths, with a stand-in for each that is missing (NaN) or negative."""
    missing, negative = np.isnan(lengths), lengths < 0
    if np.isinf(lengths).any():
        name = quoted(names[int(np.isinf(lengths).argmax())])
        raise ValueError(f"{source}: the branch above {name} has an infinite length")
    if missing.any() and missing[: len(missing) - rooted_above].all():
        warn(f"{source} has no branch lengths, so each was taken as 1")
        return np.where(missing, 1.0, lengths)
    for odd, kind in ((missing, "missing"), (negative, "negative")):
        if odd.any():
            warn(
                f"{source}: {counted(int(odd.sum()), f'{kind} branch length')} taken as 0, "
                f"the first above {quoted(names[int(odd.argmax())])}"
            )
    return np.where(missing | negative, 0.0, lengths)
