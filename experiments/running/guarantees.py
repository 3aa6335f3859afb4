"""The approximation ratio that an inexact solver promises: a number, or a formula of the sizes."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import BeforeValidator

from experiments.bound_text import Bound, parse_bound
from experiments.trials.axes import SIZE_VARIABLES


@cache
def size_bound(text: str) -> Bound:
    return parse_bound(text, SIZE_VARIABLES)


def guarantee_value(guarantee: float | str, sizes: Mapping[str, Any]) -> float | None:
    """Return the ratio at the sizes in these columns, or `None` if one that it needs is unknown.

    It is at least 1, since no answer is better than the optimum.
    """
    if not isinstance(guarantee, str):
        return guarantee
    bound = size_bound(guarantee)
    values: dict[str, Any] = {name: sizes.get(SIZE_VARIABLES[name]) for name in bound.variables}
    if None in values.values():
        return None
    return max(1.0, float(bound.at(values)))


def _checked(guarantee: Any) -> float | str:
    if isinstance(guarantee, str):
        size_bound(guarantee)
        if re.search(r"O\s*[({\[]", guarantee):
            raise ValueError("each answer is held to it, so give its constants, not O( )")
        return guarantee
    is_number = isinstance(guarantee, int | float) and not isinstance(guarantee, bool)
    if not (is_number and 1 <= guarantee < 2**63):
        raise ValueError(f'give a ratio of 1 or more, or a bound as "1 + ln n", not {guarantee!r}')
    return float(guarantee)


Guarantee = Annotated[float | str, BeforeValidator(_checked)]
