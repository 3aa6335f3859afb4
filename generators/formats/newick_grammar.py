"""The grammar of Newick: one node at a time, with the repairs and the errors."""

import re
from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

import polars as pl

from generators.output.wording import counted, quoted

Numbering: TypeAlias = Literal["none", "braces", "brackets"]
"""How edges are numbered: not at all, as `{7}`, or as `[7]` in jplace version 1."""
Span: TypeAlias = tuple[int, int]

# Every repetition is possessive, so no text can make matching backtrack.
# Groups are atomic, never possessive, which Python 3.11.2 matches wrongly (CPython gh-106052).
COMMENT = r"\[(?>(?:[^\[\]]++|\[[^\[\]]*+\])*)\]"
QUOTED = r"""'(?>(?:[^'\\]++|''|\\'(?!:[-\d])|\\\\|\\)*)'|"(?>(?:[^"]++|"")*)\""""
_LENGTH = r"[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?>(?:[eE][-+]?+[0-9]++)?)"
_GENUS = r"\[[A-Z][a-z]++\]_"  # no comment: NCBI writes names like `[Clostridium]_scindens`

_UP_TO_NEXT_NODE = re.compile(rf"(?>(?:[^()\[\],]++|{COMMENT}|\([^()\[\],:;]*+\))*)")
# `A:1 B:2` is two nodes that lack a comma, but `chr1:100-200:2` is one.
_LENGTH_IN_NAME = re.compile(rf":\s*+(?![0-9]++[-_/|:(]){_LENGTH}")
_WORD_AFTER_COLON = re.compile(r"(?i)\s*+(?!(?:nan?|inf|infinity|null|none)\b)[^\W\d]")
_ABSENT = (0, 0)


class Node(NamedTuple):
    """Where the parts of a node are in the text."""

    depth: int
    """How many brackets are open around it: 0 for the root."""
    label: Span
    length: Span
    number: Span
    end: str
    """The comma, bracket or semicolon after it, if any."""
    stop: int
    """The position after `end`."""


class NodeReader:
    """Reads the nodes of one text, and keeps what was odd about them."""

    def __init__(self, text: str, numbering: Numbering, place: Callable[[int], str]) -> None:
        self.text, self.place, self.pattern = text, place, _node_pattern(numbering)
        number, comment = _number_and_comment(numbering)
        self.last_number, self.comment = re.compile(rf"{number}\Z"), re.compile(comment)
        self.has_lengths = re.search(r":\s*+[-+.\[0-9]", text) is not None
        self.lacking_quotes: list[str] = []
        self.bad_length: str | None = None

    def read(self, at: int, depth: int) -> Node:
        """The node that starts at `at`, where `depth` brackets are open."""
        match = self.pattern.match(self.text, at)
        assert match is not None
        if match["opening"] and (opened := _opened(match["opening"])):
            if self.text[at - 1 : at] == ")":
                raise ValueError(f"{self.place(at)}: a comma is missing before '('")
            depth += opened
        spans = match.span("label"), match.span("length"), match.span("number")
        node = Node(depth, *spans, match["end"], match.end())
        is_lone = at == depth == 0
        if node.end not in (",", ")") and not is_lone:
            node = self._with_odd_label(node) or node
        if depth > 0 and node.end in (",", ")"):
            return node
        stop = node.stop - len(node.end)
        if depth > 0 or node.end in (",", ")") or (not node.end and stop < len(self.text)):
            raise ValueError(f"{self.place(stop)}: {_what_is_wrong(self.text, stop, depth)}")
        if is_lone and not (node.end and match["label"].strip()):
            raise ValueError(f"{self.place(0)}: not a Newick tree, which would start with '('")
        return node

    def _with_odd_label(self, plain: Node) -> Node | None:
        """The node read from its right end, as its label may hold `:`, `;` or brackets."""
        start, is_root = plain.label[0], plain.depth == 0
        shape = self._shape(start, is_root, bool(self.text[slice(*plain.label)].strip()))
        stop = start + len(shape)
        end = self.text[stop : stop + 1]
        ends = (";", "") if is_root else (",", ")")
        if end not in ends or stop <= plain.stop - len(plain.end) or shape[:1] in "'\"":
            return None
        number = self.last_number.search(shape.rstrip())
        name, length = self._name_and_length(shape, number, start, is_root)
        if _LENGTH_IN_NAME.search(name):
            return None
        label_stop = start + len(name.rstrip())
        self.lacking_quotes.append(self.text[start:label_stop])
        length_stop = start + len(shape[: number.start() if number else None].rstrip())
        return Node(
            plain.depth,
            label=(start, label_stop),
            length=(length_stop - len(length.strip()), length_stop),
            number=(start + number.start(), start + number.end()) if number else _ABSENT,
            end=end,
            stop=stop + len(end),
        )

    def _name_and_length(
        self, shape: str, number: re.Match[str] | None, start: int, is_root: bool
    ) -> tuple[str, str]:
        """What stands before the last colon and after it, if the latter is a length."""
        name, colon, length = shape[: number.start() if number else None].rpartition(":")
        if not colon:
            return length, ""
        if not _is_length(length):
            is_word = _WORD_AFTER_COLON.match(length)
            if name.strip() and is_word and (is_root or not self.has_lengths):
                return f"{name}:{length}", ""
            problem = f"the branch length {quoted(length.strip())} is not a number"
            self._doubt(start + len(name) + 1, problem)
            return name, ""
        if ":" in name and _is_length(name.rpartition(":")[2]):
            self._doubt(
                start + name.rindex(":"),
                f"{quoted(shape.strip())} has several numbers after colons. Some programs put a "
                "support value first, and Rich Newick puts the length first. Keep only the "
                "length, or put quotes around a name that holds ':'",
            )
            return name.partition(":")[0], length
        return name, length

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
        self.bad_length = self.bad_length or f"{self.place(at)}: {problem}"


def unquoted(labels: pl.Series) -> pl.Series:
    """The names that labels stand for. A label that starts with a quote must match `QUOTED`."""
    names = labels.clone()
    for quote, escaped_quote in (("'", r"['\\]'"), ('"', '""')):
        if len(rows := labels.str.starts_with(quote).arg_true()):
            inside = labels.gather(rows).str.strip_prefix(quote).str.strip_suffix(quote)
            names.scatter(rows, inside.str.replace_all(escaped_quote, quote))
    return names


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
