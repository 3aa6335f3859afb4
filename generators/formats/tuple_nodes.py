"""Edge lists whose nodes are tuples, as those of networkx's grids are: `(0, 0) (0, 1) 9.0`."""

import re

from generators.formats.edge_attributes import PYTHON_TEXT
from generators.formats.text.decoding import Source

_SAMPLE = 2**16
_DEEPEST_TUPLE = 3
_ITEM = rf"{PYTHON_TEXT}|np\.\w++\([^()]*+\)|-?[\d.]++(?:e[-+]\d++)?|True|False|None"


def _tuple_pattern(depth: int) -> str:
    """As Python prints one, with a space after each comma."""
    item = _ITEM if depth == 1 else f"{_ITEM}|{_tuple_pattern(depth - 1)}"
    return rf"\((?>(?:(?:{item})(?:, |,?(?=\))))+)\)"


_TUPLE = _tuple_pattern(_DEEPEST_TUPLE)
_NODE = rf"""{_TUPLE}|[^\s,;|(){{}}"]++"""
_EDGE = (
    rf"\s*+(?P<u>{_NODE})(?P<separator>[,;|\t ]) *+(?P<v>{_NODE})"
    r"(?P<rest>(?:(?P=separator) *+(?:\{.*\}|[-+.\d][-+.\deE]*+)(?:\s++#.*)?)?)\s*+"
)


def starts_with_tuple_edge(source: Source) -> bool:
    """Whether the first line is an edge, though it may start as a Newick tree does."""
    lines = source.data[:_SAMPLE].decode(errors="replace").strip().split("\n")
    if ", " not in lines[0] and ",)" not in lines[0]:
        return False
    if not (edge := re.fullmatch(_EDGE, lines[0])):
        return False
    # `(1, 2) root` is a tree, and `(1, 2);(3, 4)` is two.
    has_two_tuples = edge["u"][0] == edge["v"][0] == "(" and edge["separator"] != ";"
    has_second_edge = len(lines) > 1 and re.fullmatch(_EDGE, lines[1]) is not None
    return bool(edge["rest"]) or has_two_tuples or has_second_edge


def with_tuples_quoted(line: str) -> str:
    """An edge's line, in which no separator within a tuple parts it."""
    if "(" not in line.partition("{")[0] or not (edge := re.fullmatch(_EDGE, line)):
        return line
    u, v = (_quoted(edge[end]) if edge[end][0] == "(" else edge[end] for end in "uv")
    return f"{u}{edge['separator']}{v}{edge['rest']}"


def _quoted(cell: str) -> str:
    escaped = cell.replace('"', '""')
    return f'"{escaped}"'
