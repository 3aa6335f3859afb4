"""The attributes of networkx's edges, and which of them is the length."""

import re
from collections.abc import Sequence

from generators.formats.edge_table import EDGE_COLUMNS
from generators.formats.text.headers import find_columns
from generators.formats.unused_columns import suggests

USUAL_LENGTHS = ("length", "weight")
PYTHON_TEXT = r"""'(?>(?:[^'\\]++|\\.)*)'|"(?>(?:[^"\\]++|\\.)*)\""""

# numpy 2 prints a number as `np.float64(9.0)`. A nested value is passed over as a whole.
_ATTRIBUTE = re.compile(
    rf"(?P<key>{PYTHON_TEXT})\s*+:\s*+(?:np\.\w++\()?"
    rf"(?P<value>{PYTHON_TEXT}|\{{[^{{}}]*+\}}|[^,(){{}}]*+)"
    rf"""|{PYTHON_TEXT}|['"].*+"""
)


def parse_attributes(text: str) -> dict[str, str]:
    """A dictionary as Python prints it, with each value as the text of a quoted cell."""
    pairs = (match.groups() for match in _ATTRIBUTE.finditer(text) if match["key"])
    return {key[1:-1]: value.strip().strip("'\"").replace('"', '""') for key, value in pairs}


def length_in_a_table(attributes: Sequence[str]) -> str | None:
    """The attribute that an edge table with these columns would take as its length."""
    places = find_columns(attributes, EDGE_COLUMNS).get("length", [])
    return attributes[places[0]] if len(places) == 1 else None


def rival_length(attributes: Sequence[str]) -> str | None:
    """Where no attribute is called `length`, one that may be the length all the same."""
    if "length" in attributes:
        return None
    suggestive = (name for name in attributes if suggests(name, "length"))
    return length_in_a_table(attributes) or next(suggestive, None)
