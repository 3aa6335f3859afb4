"""A compiled shortcut through the ordinary nodes of a long Newick text.

`newick_grammar` defines what is read. The scan takes a node only where the grammar would read
the same with no repair, and stops before any other. So it decides nothing, and words no error.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from algorithms.kernels.array_types import NONE, Ints
from algorithms.kernels.compilation import lean_kernel

Codes: TypeAlias = NDArray[np.uint8] | NDArray[np.uint32]
"""A text's code points, and then a line break, which it has nowhere else."""

# A node's row holds the brackets that are open around it, and then three spans of the text.
DEPTH, LABEL, LENGTH, NUMBER, ROW_WIDTH = 0, 1, 3, 5, 7

END_OF_TEXT = ord("\n")
_OPEN, _CLOSE, _COMMA, _COLON, _SEMICOLON = map(ord, "(),:;")
_OPEN_SQUARE, _CLOSE_SQUARE, _OPEN_BRACE, _CLOSE_BRACE = map(ord, "[]{}")
_SPACE, _TAB, _APOSTROPHE, _QUOTE, _BACKSLASH, _UNDERSCORE = map(ord, " \t'\"\\_")
_PLUS, _MINUS, _POINT, _SMALL_E, _CAPITAL_E, _ZERO, _NINE = map(ord, "+-.eE09")
_MOST_DIGITS = 15


@lean_kernel
def scan_nodes(
    codes: Codes, at: int, depth: int, rows: Ints, count: int, braces: bool, brackets: bool
) -> tuple[int, int, int]:
    """Fill `rows` from `count` on with the nodes from `at` on, up to the first that is odd.

    Returns the new `at`, `depth` and `count`. `braces` and `brackets` say how edges are numbered.
    """
    while True:
        opened = 0
        label = _after_gap(codes, at, brackets)
        while codes[label] == _OPEN:
            opened += 1
            label = _after_gap(codes, label + 1, brackets)
        if depth + opened == 0 or (opened > 0 and at > 0 and codes[at - 1] == _CLOSE):
            break  # the root, or a missing comma
        label_stop = _after_label(codes, label, braces)
        if label_stop == NONE:
            break
        length = length_stop = number = _after_gap(codes, label_stop, brackets)
        if codes[length] == _COLON:
            length = _after_gap(codes, length + 1, brackets)
            length_stop = _after_length(codes, length)
            number = _after_gap(codes, length_stop, brackets)
        number_stop = _after_number(codes, number, brackets)
        # A number in square brackets is a comment, unless it ends the node.
        end = number_stop if brackets else _after_gap(codes, number_stop, brackets)
        if codes[end] != _COMMA and codes[end] != _CLOSE:
            break
        depth += opened
        rows[count, DEPTH] = depth
        rows[count, LABEL], rows[count, LABEL + 1] = label, label_stop
        rows[count, LENGTH], rows[count, LENGTH + 1] = length, length_stop
        rows[count, NUMBER], rows[count, NUMBER + 1] = number, number_stop
        if codes[end] == _CLOSE:
            depth -= 1
        at, count = end + 1, count + 1
    return at, depth, count


@lean_kernel
def _after_gap(codes: Codes, at: int, brackets: bool) -> int:
    """Past blanks, and comments that hold no other and can be no edge number or part of a name."""
    while True:
        while codes[at] == _SPACE or codes[at] == _TAB:
            at += 1
        if codes[at] != _OPEN_SQUARE or (brackets and _ZERO <= codes[at + 1] <= _NINE):
            return at
        close = at + 1
        while codes[close] != _CLOSE_SQUARE:
            if codes[close] == _OPEN_SQUARE or codes[close] == END_OF_TEXT:
                return at
            close += 1
        if codes[close + 1] == _UNDERSCORE:
            return at
        at = close + 1


@lean_kernel
def _after_label(codes: Codes, at: int, braces: bool) -> int:
    """`NONE` if the label has an escape or an open quote, or may start with a rare blank."""
    first = codes[at]
    if first < _SPACE or 0x85 <= first <= 0xA0 or 0x1680 <= first <= 0x3000:
        return NONE
    if first in (_APOSTROPHE, _QUOTE):
        at += 1
        while codes[at] != first:
            if codes[at] == _BACKSLASH or codes[at] == END_OF_TEXT:
                return NONE
            at += 1
        return at + 1
    while not (_is_punctuation(codes[at]) or (braces and codes[at] == _OPEN_BRACE)):
        at += 1
    return at


@lean_kernel
def _is_punctuation(code: int) -> bool:
    if code > _SEMICOLON:
        return code in (_OPEN_SQUARE, _CLOSE_SQUARE)
    return code in (_COLON, _COMMA, _CLOSE, _OPEN, _SEMICOLON, END_OF_TEXT)


@lean_kernel
def _after_length(codes: Codes, at: int) -> int:
    """`at` itself if no number starts there."""
    whole = _after_sign(codes, at)
    point = _after_digits(codes, whole)
    fraction = point + 1 if codes[point] == _POINT else point
    stop = _after_digits(codes, fraction)
    if point == whole and stop == fraction:
        return at
    if codes[stop] == _SMALL_E or codes[stop] == _CAPITAL_E:
        exponent = _after_sign(codes, stop + 1)
        if _ZERO <= codes[exponent] <= _NINE:
            return _after_digits(codes, exponent)
    return stop


@lean_kernel
def _after_number(codes: Codes, at: int, brackets: bool) -> int:
    """Past an edge's number, or `at` itself if none starts there."""
    if codes[at] != (_OPEN_SQUARE if brackets else _OPEN_BRACE):
        return at
    close = _after_digits(codes, at + 1)
    is_closed = codes[close] == (_CLOSE_SQUARE if brackets else _CLOSE_BRACE)
    return close + 1 if is_closed and 1 <= close - at - 1 <= _MOST_DIGITS else at


@lean_kernel
def _after_sign(codes: Codes, at: int) -> int:
    return at + 1 if codes[at] == _PLUS or codes[at] == _MINUS else at


@lean_kernel
def _after_digits(codes: Codes, at: int) -> int:
    while _ZERO <= codes[at] <= _NINE:
        at += 1
    return at
