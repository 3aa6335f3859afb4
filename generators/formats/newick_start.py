"""Newick trees that do not start their file: after a count, after a label, or in a trace."""

import re
from dataclasses import replace
from typing import Literal, NamedTuple

from generators.formats.edge_table import edge_columns
from generators.formats.named_instance import NamedTree
from generators.formats.newick import parse_newick
from generators.formats.read_options import ReadOptions
from generators.formats.text.decoding import Source
from generators.formats.text.delimited import find_header
from generators.formats.text.headers import has_columns
from generators.output.wording import quoted, warn

Lead = Literal["count", "label", "trace"]

_SAMPLE = 2**16
_WORD = rb"""[^\s()\[\],:;='"#%]++"""
_LEADS: dict[Lead, bytes] = {
    # PHYLIP counts the trees, and PAML the taxa and the trees.
    "count": rb"\s*+\d++[ \t]*+\d*+[ \t\r]*+\n\s*+",
    "label": rb"\s*+(?:[\d.]++[,;:|]?\s*+|%s(?>(?:[ \t]++%s)?):?[\s=]++)" % (_WORD, _WORD),
    # RevBayes writes a header, and then a row of numbers and a tree for each sample.
    "trace": rb"""(?>(?:#.*+\n|\s)*)[^\n():]++\n\s*+[^\n():\[]++(?<=[\t ,"])""",
}
_OPENING = rb"(?=(?>(?:\[[^\[\]]*+\]\s*+)*)\()"
_FIRST_LENGTH = re.compile(rb"[(\s]++[^(){},\n]*:\s*+[\d.]++\s*+,")
_CLOSING = re.compile(rb'\)[^(){};\n]*+;(?![^\s",(\[])')
_TREE_LINE = re.compile(rb"(?m)^[^(\n]*+\([^,\n]*+,.*\)[^();\n]*+;[ \t\r]*+$")


class LateTree(NamedTuple):
    """What stands before a tree, and the byte at which the tree starts."""

    lead: Lead
    start: int


def find_late_tree(source: Source, options: ReadOptions) -> LateTree | None:
    """`None` if there is none, or if the file is an edge table with brackets in its text."""
    sample = replace(source, data=source.data[:_SAMPLE])
    for lead, pattern in _LEADS.items():
        if not (before := re.match(pattern + _OPENING, sample.data)):
            continue
        start = before.end()
        if _FIRST_LENGTH.match(sample.data, start) or _CLOSING.search(source.data, start):
            columns = edge_columns(options)
            is_table = has_columns(find_header(sample, columns).cells, columns)
            return None if is_table else LateTree(lead, start)
    return None


def read_late_tree(source: Source, late: LateTree) -> NamedTree:
    before, data = source.data[: late.start].decode(), source.data
    if late.lead == "trace" and (closing := _CLOSING.search(data, late.start)):
        data = data[: closing.end()]
    text = blanked_before(data.decode(), len(before))
    tree = parse_newick(text, source.name, may_have_notes=late.lead == "count")
    if late.lead == "label":
        warn(f"{source.place(late.start)}: {quoted(before.strip())} before the tree was left out")
    elif late.lead == "trace":
        warn(
            f"{source.place(late.start)}: only this first tree of a table was read. If these are "
            "samples from a chain, as in a trace of RevBayes, give their summary tree instead"
        )
    return tree


def hint_at_tree(source: Source) -> str:
    """A sentence for a message on a file that is no table, if one of its lines may be a tree."""
    if not (tree := _TREE_LINE.search(source.data, 0, _SAMPLE)):
        return ""
    line = source.data.count(b"\n", 0, tree.start()) + 1
    return f"If line {line} holds a Newick tree, remove the text before the tree"


def blanked_before(text: str, start: int) -> str:
    """The text from `start` on, after blanks that keep the lines and columns of messages right."""
    column = start - text.rfind("\n", 0, start) - 1
    return "\n" * text.count("\n", 0, start) + " " * column + text[start:]
