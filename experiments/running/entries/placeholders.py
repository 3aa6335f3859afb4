"""The words in braces that a command's arguments may hold, as in `{range}`.

Other words in braces are left alone, since they may be the program's own, as in awk's `{print}`.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches

from algorithms.validation import require_known

_WORD = re.compile(r"\{(\w+)\}")
_DISTINCTIVE = ("edges", "locations", "instance", "centers", "range", "k", "centers_at", "python")
"""Their near misses are refused. The others are too near a shell's `${port}` or `${speed}`."""
PLACEHOLDERS = (*_DISTINCTIVE, "report", "seed")


def words_in(command: Iterable[str]) -> list[str]:
    return _WORD.findall(" ".join(command))


def filled(command: Iterable[str], values: Mapping[str, object]) -> list[str]:
    """Return the arguments, with each word that `values` has replaced by its value."""

    def value_of(found: re.Match[str]) -> str:
        return str(values.get(found[1], found[0]))

    return [_WORD.sub(value_of, argument) for argument in command]


def check_placeholders(command: Iterable[str], parameters: Collection[str]) -> None:
    """Refuse a mistyped placeholder, and a parameter that would not reach the program."""
    words = words_in(command)
    for word in words:
        if word not in parameters and get_close_matches(word, _DISTINCTIVE, cutoff=0.75):
            require_known("placeholder", word, (*PLACEHOLDERS, *parameters))
    for name in parameters:
        if name not in words:
            raise ValueError(f"the command does not take {name}: no argument holds {{{name}}}")
