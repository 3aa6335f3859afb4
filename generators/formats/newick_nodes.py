"""The nodes of a Newick text as columns: each one's parent, label, length and edge number."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import polars as pl

from algorithms.kernels.array_types import NONE, Ints
from algorithms.kernels.compilation import lean_kernel
from generators.formats.newick_grammar import NodeReader, Numbering
from generators.formats.newick_scan import (
    DEPTH,
    END_OF_TEXT,
    LABEL,
    LENGTH,
    NUMBER,
    ROW_WIDTH,
    Codes,
    scan_nodes,
)

SHORTEST_SCANNED = 2**18
"""The grammar alone reads a shorter text in a tenth of a second, and needs no compiling."""


class Nodes(NamedTuple):
    """In the order of their labels: children come before parents, and the root is last.

    Labels, lengths and numbers are text as it was written, and empty where there is none.
    """

    parent: Ints
    label: pl.Series
    length: pl.Series
    number: pl.Series
    lacking_quotes: list[str]
    """The labels that hold punctuation, and so should have been quoted."""
    bad_length: str | None
    """The first error of this kind. It waits, as a network's extra fields are one cause."""


def parse_nodes(text: str, numbering: Numbering, place: Callable[[int], str]) -> tuple[Nodes, int]:
    """The nodes of the first tree in a text of one line, and the position after that tree.

    `place` words a position for a message.
    """
    reader, codes = NodeReader(text, numbering, place), _codes(text)
    rows = np.empty((text.count(",") + text.count(")") + 1, ROW_WIDTH), np.int32)
    braces, brackets = numbering == "braces", numbering == "brackets"
    at = depth = count = 0
    while True:
        if len(text) >= SHORTEST_SCANNED:
            at, depth, count = scan_nodes(codes, at, depth, rows, count, braces, brackets)
        node = reader.read(at, depth)
        rows[count] = node.depth, *node.label, *node.length, *node.number
        at, count = node.stop, count + 1
        if node.depth == 0:
            break
        depth = node.depth - 1 if node.end == ")" else node.depth
    rows = rows[:count]
    parent = np.empty(count, np.int32)
    _find_parents(rows[:, DEPTH].copy(), np.empty(count, np.int32), parent)
    label, length, number = (
        _cut(codes, rows[:, column], rows[:, column + 1]) for column in (LABEL, LENGTH, NUMBER)
    )
    return Nodes(parent, label, length, number, reader.lacking_quotes, reader.bad_length), at


def _codes(text: str) -> Codes:
    if text.isascii():
        return np.frombuffer(f"{text}\n".encode(), np.uint8)
    return np.frombuffer(f"{text}\n".encode("utf-32-le"), np.uint32)


def _cut(codes: Codes, starts: Ints, stops: Ints) -> pl.Series:
    """The text of each span, with no Python string for each. The spans that hold any ascend."""
    filled = np.flatnonzero(stops > starts)
    if not len(filled):
        return pl.repeat("", len(starts), eager=True)
    # Each span takes one more character along, which becomes a line break.
    bounds = np.stack([starts[filled], stops[filled] + 1], axis=1).ravel()
    runs = np.diff(bounds, prepend=0)
    kept = codes[: bounds[-1]][np.tile([False, True], len(filled)).repeat(runs)]
    kept[np.cumsum(runs[1::2]) - 1] = END_OF_TEXT
    lines = str(kept.data, "ascii" if codes.itemsize == 1 else "utf-32-le")
    texts = pl.Series([lines]).str.split("\n")[0]
    if filled[-1] == len(filled) - 1 and len(starts) <= len(texts):
        return texts.head(len(starts))  # every node has one, but perhaps the root
    line = np.full(len(starts), len(filled), np.uint32)  # the last line is empty
    line[filled] = np.arange(len(filled))
    return texts.gather(line)


@lean_kernel
def _find_parents(depth: Ints, latest: Ints, parent: Ints) -> None:
    """A node's parent is the next node that has one bracket fewer around it."""
    for node in range(len(depth) - 1, -1, -1):
        latest[depth[node]] = node
        parent[node] = latest[depth[node] - 1] if depth[node] > 0 else NONE
