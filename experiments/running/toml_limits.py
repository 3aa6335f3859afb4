"""Limits on a TOML file, checked before it is parsed.

`tomllib` recurses into each bracket, and takes memory quadratic in the parts of a dotted key.
"""

import re
from collections.abc import Iterator
from pathlib import Path

MOST_BYTES = 2**20
MOST_LEVELS = 32
"""Of brackets within brackets, and of the parts of a dotted key."""
LONGEST_KEY = 256

# Text that is never closed runs to the end, so that nothing is scanned twice.
_TOKEN = re.compile(
    r'''
      (?P<text> """ (?:\\.?|[^\\])*? (?:"{3,5}|\Z)
              | '{3} .*? (?:'{3,5}|\Z)
              | " (?:\\.|[^\\"\n])* "?
              | ' [^'\n]* '? )
    | (?P<comment> \# [^\n]* )
    | (?P<word> [\w+-]+ )
    | (?P<mark> [^ \t] )
    ''',
    re.VERBOSE | re.DOTALL,
)


def require_small(file: Path, size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"{file} is too large: an experiment file may have {MOST_BYTES:,} bytes")


def require_shallow(file: Path, source: str) -> None:
    """Refuse deep nesting and long keys. Whether the rest is TOML is for the parser to say."""
    if excess := next(_excesses(source), None):
        offset, cause = excess
        line = source.count("\n", 0, offset) + 1
        raise ValueError(f"{file}, line {line}: {cause}")


def _excesses(source: str) -> Iterator[tuple[int, str]]:
    """The offset and the description of each place that is beyond a limit."""
    depth, dots, key_start = 0, 0, 0
    for token in _TOKEN.finditer(source):
        mark, offset = token["mark"], token.start()
        if mark in ("[", "{"):
            depth += 1
        elif mark in ("]", "}"):
            depth = max(0, depth - 1)
        elif mark == ".":
            dots += 1
        key = source[key_start:offset].strip() if mark == "=" else token["word"] or ""
        if depth > MOST_LEVELS:
            yield offset, f"lists and tables are nested more than {MOST_LEVELS} deep"
        if dots >= MOST_LEVELS:
            yield offset, f"a key has more than {MOST_LEVELS} dotted parts"
        if len(key) > LONGEST_KEY:
            yield offset, f"a key or number is longer than {LONGEST_KEY} characters"
        if mark not in (None, "."):
            dots, key_start = 0, token.end()
