"""Newick trees.

Nodes are numbered as their labels appear, so children come before parents and the root is last.
Edge `i` runs from node `i` to its parent.
"""

import math
import re
from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import polars as pl

from algorithms.kernels.array_types import NONE, Flags, Floats, Ints
from generators.formats.named_instance import NamedTree, NumberedNewick
from generators.formats.newick_grammar import (
    COMMENT,
    Nodes,
    Numbering,
    parse_nodes,
    unquoted,
    with_braces,
)
from generators.formats.text.decoding import Source
from generators.formats.text.lenient_json import collector_paused
from generators.formats.text.name_lookup import distinct_names, repeated_labels
from generators.formats.text.read_table import tidy_names
from generators.output.wording import counted, quoted, warn

_HYBRID_TAG = r"#(?:H|R|LGT)?[0-9]+$"


def read_newick(source: Source) -> NamedTree:
    """The first tree of a Newick file."""
    with collector_paused():
        return parse_newick(source.data.decode(), source.name, "none")


def parse_newick(
    text: str, source: str, numbering: Numbering, translation: Mapping[str, str] | None = None
) -> NamedTree:
    """`source` is what messages call the text. A `translation` gives the names of leaves."""
    lines = text.split("\n")
    joined = "".join(line.strip() for line in lines)  # programs wrap even names and numbers
    nodes, end = parse_nodes(joined, numbering, lambda at: f"{source}, {_place(lines, at)}")
    bare = [unquoted(label) if label[:1] in ("'", '"') else label for label in nodes.label]
    labels = tidy_names(pl.Series(bare, dtype=pl.String))
    is_leaf = np.ones(len(labels), np.bool_)
    is_leaf[nodes.parent[:-1]] = False
    if "#" in joined:
        _refuse_networks(labels, is_leaf, source)
    _check_syntax(nodes, source)
    if rest := re.sub(rf"{COMMENT}|(\[.*)", r"\1", joined[end:]).strip("; \t"):
        place = f"{source}, {_place(lines, end - 1)}"
        if "(" not in rest:
            raise ValueError(f"{place}: the tree ends here, but {quoted(rest)} follows")
        warn(f"{place}: the first of several trees ends here, and only it was read")
    leaves = np.flatnonzero(is_leaf)
    if translation:
        labels.scatter(leaves, _translated(labels.gather(leaves), translation, source))
    names = _names(labels, leaves, np.flatnonzero(~is_leaf), source)
    # jplace may put placements on a branch above the root. Elsewhere that branch means nothing.
    rooted_above = numbering != "none" and nodes.number[-1] is not None
    count = len(nodes.parent) - (not rooted_above)
    if count == 0:
        return NamedTree.lone(source, names[0])
    if rooted_above:
        nodes.parent[-1], nodes.length[-1] = count, nodes.length[-1] or "0"
        names = pl.concat([names, distinct_names(pl.Series([""]), "root", taken=names)])
    edges = np.stack([np.arange(count), nodes.parent[:count]], axis=1)
    lengths = _lengths(nodes.length[:count], names, source, rooted_above)
    jplace = None
    if numbering != "none":
        numbers = np.array([int(number[1:-1]) if number else NONE for number in nodes.number])
        written = with_braces(joined[:end]) if numbering == "brackets" else joined[:end]
        jplace = NumberedNewick(written, numbers[:count])
    return NamedTree(source, edges, lengths, names, leaves, jplace=jplace)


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
    for node in range(1, len(nodes.label) - 1):
        whole, fraction = nodes.length[node - 1] or "", nodes.label[node]
        siblings = nodes.parent[node - 1] == nodes.parent[node]
        if nodes.length[node] is None and siblings and whole.isdigit() and fraction[:1].isdigit():
            found = quoted(f":{whole},{fraction}")
            raise ValueError(f"{source}: {found} looks like a decimal comma; Newick needs points")
    if odd := nodes.lacking_quotes:
        warn(
            f"{source}: ':', ';' or brackets were read as part of "
            f"{counted(len(odd), 'unquoted label')}, such as {quoted(odd[0])}"
        )


def _translated(keys: pl.Series, translation: Mapping[str, str], source: str) -> pl.Series:
    known = {*translation, *translation.values()}
    if unknown := [key for key in keys if key and key.isdigit() and key not in known]:
        warn(
            f"{source}: no taxon has the number of {counted(len(unknown), 'leaf', 'leaves')}, "
            f"such as {quoted(unknown[0])}, so the number is the name"
        )
    return tidy_names(pl.Series([translation.get(key, key) for key in keys], dtype=pl.String))


def _names(labels: pl.Series, leaves: Ints, inner: Ints, source: str) -> pl.Series:
    """A distinct name for each node. The labels of leaves have the first claim."""
    if len(repeated := repeated_labels(labels.gather(leaves))):
        warn(
            f"{source}: {len(repeated):,} leaves share a name with another, such as "
            f"{quoted(repeated[0])}; '#' and a number tell them apart"
        )
    leaf_names = distinct_names(labels.gather(leaves), "leaf")
    inner_names = distinct_names(labels.gather(inner), "node", taken=leaf_names)
    return labels.scatter(leaves, leaf_names).scatter(inner, inner_names)


def _lengths(texts: list[str | None], names: pl.Series, source: str, rooted_above: bool) -> Floats:
    lengths = np.array([float(text) if text else math.nan for text in texts])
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
