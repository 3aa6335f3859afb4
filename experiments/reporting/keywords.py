"""A mistyped keyword of a public function gets the usual "did you mean"."""

import inspect
from collections.abc import Callable, Collection, Iterable
from functools import wraps
from typing import ParamSpec, TypeVar

from algorithms.validation import require_known

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class UnknownKeywordError(TypeError, ValueError):
    """A `TypeError` as for any function, and a `ValueError` as for all our bad input."""


def require_keywords(given: Iterable[str], known: Collection[str]) -> None:
    try:
        for name in given:
            require_known("keyword", name, known)
    except ValueError as error:
        raise UnknownKeywordError(str(error)) from None


def checking_keywords(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Check each call's keywords against the function's own parameters."""
    known = list(inspect.signature(function).parameters)

    @wraps(function)
    def checked(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        require_keywords(keywords, known)
        return function(*arguments, **keywords)

    return checked
