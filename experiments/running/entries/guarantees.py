"""The approximation ratio that an inexact solver promises: a number, or a formula."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import BeforeValidator

from experiments.bound_text import Bound, parse_bound
from experiments.trials.axes import SIZE_VARIABLES


def formula_of(guarantee: str, parameters: Iterable[str]) -> Bound:
    """Return the parsed guarantee, whose variables are the sizes and these numeric parameters."""
    return _parsed(guarantee, (*SIZE_VARIABLES, *parameters))


def guarantee_value(
    guarantee: float | str, sizes: Mapping[str, Any], parameters: Mapping[str, Any]
) -> float | None:
    """Return the ratio at the sizes in these columns, or `None` if one that it needs is unknown.

    It is at least 1, since no answer is better than the optimum.
    """
    if not isinstance(guarantee, str):
        return guarantee
    formula = formula_of(guarantee, parameters)
    known = {name: sizes.get(column) for name, column in SIZE_VARIABLES.items()} | dict(parameters)
    values: dict[str, Any] = {name: known[name] for name in formula.variables}
    if None in values.values():
        return None
    return max(1.0, float(formula.at(values)))


@cache
def _parsed(text: str, variables: tuple[str, ...]) -> Bound:
    return parse_bound(text, variables)


def _checked(guarantee: Any) -> float | str:
    if isinstance(guarantee, str):
        if re.search(r"O\s*[({\[]", guarantee):
            raise ValueError("each answer is held to it, so give its constants, not O( )")
        return guarantee
    is_number = isinstance(guarantee, int | float) and not isinstance(guarantee, bool)
    if not (is_number and 1 <= guarantee < 2**63):
        raise ValueError(f'give a ratio of 1 or more, or a bound as "1 + ln n", not {guarantee!r}')
    return float(guarantee)


Guarantee = Annotated[float | str, BeforeValidator(_checked)]
