"""The wording of messages: warnings, counts, and quotations of users' text."""

import warnings

_LONGEST_QUOTATION = 60


class InputWarning(UserWarning):
    """A file was read with a repair or an assumption that its owner should know of."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def quoted(value: object) -> str:
    """`value` for a message: short, on one line, and with no control characters."""
    if isinstance(value, list | dict) and len(value):
        return "a list" if isinstance(value, list) else "an object"
    text = repr(value)
    return text if len(text) <= _LONGEST_QUOTATION else text[:_LONGEST_QUOTATION] + "..."
