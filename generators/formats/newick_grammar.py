"""The nodes in a Newick text, read one at a time with no recursion."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Literal, TypeAlias

from algorithms.kernels.array_types import NONE
from generators.output.wording import counted, quoted

Numbering: TypeAlias = Literal["none", "braces", "brackets"]
"""How edges are numbered: not at all, as `{7}`, or as `[7]` in jplace version 1."""

# Every repetition is possessive, so no text can make matching backtrack.
# Groups are atomic, never possessive, which Python 3.11.2 matches wrongly (CPython gh-106052).
COMMENT = r"\[(?>(?:[^\[\]]++|\[[^\[\]]*+\])*)\]"
QUOTED = r"""'(?>(?:[^'\\]++|''|\\'(?!:[-\d])|\\\\|\\)*)'|"(?>(?:[^"]++|"")*)\""""
_LENGTH = r"[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?>(?:[eE][-+]?+[0-9]++)?)"
_GENUS = r"\[[A-Z][a-z]++\]_"  # no comment: NCBI writes names like `[Clostridium]_scindens`

_UP_TO_NEXT_NODE = re.compile(rf"(?>(?:[^()\[\],]++|{COMMENT}|\([^()\[\],:;]*+\))*)")
# `A:1 B:2` is two nodes that lack a comma, but `chr1:100-200:2` is one.
_LENGTH_IN_NAME = re.compile(rf":\s*+(?![0-9]++[-_/|:(]){_LENGTH}")


@dataclass
class Nodes:
    """In the order of their labels: children come before parents, and the root is last."""

    parent: list[int] = field(default_factory=list)
    label: list[str] = field(default_factory=list)
    length: list[str | None] = field(default_factory=list)
    number: list[str | None] = field(default_factory=list)
    lacking_quotes: list[str] = field(default_factory=list)
    """The labels that hold punctuation, and so should have been quoted."""
    bad_length: str | None = None
    """The first error of this kind. It waits, as a network's extra fields are one cause."""


def parse_nodes(text: str, numbering: Numbering, place: Callable[[int], str]) -> tuple[Nodes, int]:
    """The nodes of the first tree, and the position after it. `place` words a position."""
    nodes, at, next_node = Nodes(), 0, _node_pattern(numbering).match
    odd_nodes = _OddNodes(text, numbering, place, nodes)
    waiting: list[list[int]] = []  # for each open bracket, the nodes inside it so far
    children: list[int] = []  # those of the node that comes next
    while match := next_node(text, at):
        opening, label, length, number, end = match.groups()
        if opening and (opened := _opened(opening)):
            if children:
                raise ValueError(f"{place(at)}: a comma is missing before '('")
            waiting.extend([] for _ in range(opened))
        at = match.end()
        if end not in (",", ")") and (waiting or children):
            odd = odd_nodes.read(match, is_root=not waiting)
            label, length, number, end, at = odd or (label, length, number, end, at)
        node = len(nodes.parent)
        for child in children:
            nodes.parent[child] = node
        nodes.parent.append(NONE)
        nodes.label.append(label)
        nodes.length.append(length)
        nodes.number.append(number)
        if not (waiting and end in (",", ")")):
            break
        waiting[-1].append(node)
        children = waiting.pop() if end == ")" else []
    stop = at - len(end)
    if waiting or end in (",", ")") or (not end and stop < len(text)):
        raise ValueError(f"{place(stop)}: {_what_is_wrong(text, stop, len(waiting))}")
    if node == 0 and not (end and label.strip()):
        raise ValueError(f"{place(0)}: not a Newick tree, which would start with '('")
    return nodes, at


def unquoted(label: str) -> str:
    """A label that starts with a quote, as the name that it stands for."""
    if label[0] == '"':
        return label[1:-1].replace('""', '"')
    return re.sub(r"['\\]'", "'", label[1:-1])


def with_braces(text: str) -> str:
    """A tree of jplace version 1 in the notation of version 3."""

    def node(match: re.Match[str]) -> str:
        if not match["number"]:
            return match[0]
        before = text[match.start() : match.start("number")]
        return f"{before}{{{match['number'][1:-1]}}}{match['end']}"

    return _node_pattern("brackets").sub(node, text)


def _number_and_comment(numbering: Numbering) -> tuple[str, str]:
    number = r"\[[0-9]{1,15}\]" if numbering == "brackets" else r"\{[0-9]{1,15}\}"
    return number, rf"(?!{number}\s*+(?:[,);]|\Z)|{_GENUS}){COMMENT}"


@cache
def _node_pattern(numbering: Numbering) -> re.Pattern[str]:
    """Matches, wherever it starts: opening brackets, one node, and the mark that ends the node."""
    number, comment = _number_and_comment(numbering)
    gap = rf"(?>(?:\s++|{comment})*)"
    letters = r"[^()\[\]:;,{]++|\{(?![0-9]+\})" if numbering == "braces" else r"[^()\[\]:;,]++"
    return re.compile(
        rf"(?P<opening>(?>(?:[(\s]++|{comment})*))"
        rf"""(?P<label>{QUOTED}|(?!['"])(?>(?:{letters})*)|)"""
        rf"(?>(?:{gap}:{gap}(?>(?P<length>{_LENGTH})?))?)"
        rf"{gap}(?>(?P<number>{number})?){gap}"
        r"(?P<end>[,);]?)"
    )


class _OddNodes:
    """Reads nodes whose labels hold `:`, `;` or brackets, from their right ends."""

    def __init__(
        self, text: str, numbering: Numbering, place: Callable[[int], str], nodes: Nodes
    ) -> None:
        self.text, self.place, self.nodes = text, place, nodes
        number, comment = _number_and_comment(numbering)
        self.last_number, self.comment = re.compile(rf"{number}\Z"), re.compile(comment)
        self.has_lengths = re.search(r":\s*+[-+.\[0-9]", text) is not None

    def read(
        self, plain: re.Match[str], is_root: bool
    ) -> tuple[str, str | None, str | None, str, int] | None:
        """The label, length, number, end mark and next position; `None` if `plain` must stand."""
        start = plain.start("label")
        shape = self._shape(start, is_root, bool(plain["label"].strip()))
        stop = start + len(shape)
        end = self.text[stop : stop + 1]
        ends = (";", "") if is_root else (",", ")")
        if end not in ends or stop <= plain.start("end") or shape[:1] in "'\"":
            return None
        number = self.last_number.search(shape.rstrip())
        name, colon, length = shape[: number.start() if number else None].rpartition(":")
        if not colon:
            name, length = length, ""
        elif _is_length(length) and ":" in name and _is_length(name.rpartition(":")[2]):
            self._doubt(
                start + name.rindex(":"),
                f"{quoted(shape.strip())} has several numbers after colons. Some programs put a "
                "support value first, and Rich Newick puts the length first. Keep only the "
                "length, or put quotes around a name that holds ':'",
            )
            name = name.partition(":")[0]
        elif not _is_length(length):
            is_word = re.match(r"(?i)\s*+(?!(?:nan?|inf|infinity|null|none)\b)[^\W\d]", length)
            if name.strip() and is_word and (is_root or not self.has_lengths):
                name, length = f"{name}:{length}", ""
            else:
                problem = f"the branch length {quoted(length.strip())} is not a number"
                self._doubt(start + len(name) + 1, problem)
                length = ""
        if _LENGTH_IN_NAME.search(name):
            return None
        label = self.text[start : start + len(name.rstrip())]
        self.nodes.lacking_quotes.append(label)
        return label, length.strip() or None, number[0] if number else None, end, stop + len(end)

    def _shape(self, start: int, is_root: bool, has_label: bool) -> str:
        """The node's text, with spaces in place of comments."""
        text = _UP_TO_NEXT_NODE.match(self.text, start)[0]  # type: ignore[index]
        shape = self.comment.sub(lambda comment: " " * len(comment[0]), text)
        if not is_root:
            return shape
        if has_label and start + len(text) == len(self.text) and shape.rstrip().endswith(";"):
            closed = len(shape.rstrip("; \t"))
            return shape[: shape.index(";", closed)]
        return shape.partition(";")[0]

    def _doubt(self, at: int, problem: str) -> None:
        self.nodes.bad_length = self.nodes.bad_length or f"{self.place(at)}: {problem}"


def _is_length(text: str) -> bool:
    return not text.strip() or re.fullmatch(_LENGTH, text.strip()) is not None


def _opened(opening: str) -> int:
    return (re.sub(COMMENT, "", opening) if "[" in opening else opening).count("(")


def _what_is_wrong(text: str, at: int, unclosed: int) -> str:
    found = text[at : at + 1]
    if found in ("", ";"):
        return f"the tree ends with {counted(unclosed, 'bracket')} still open"
    if found in ",)":
        return f"{found!r} stands outside all brackets; a '(' is missing"
    if found in "'\"[":
        return f"the {'comment' if found == '[' else 'quote'} here is misplaced or never closed"
    excerpt = quoted(text[max(at - 15, 0) : at + 15])
    return f"unexpected {found!r} in {excerpt}; after a name come ':length' and ',' or ')'"
