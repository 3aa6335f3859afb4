"""A parsed bound as a tree, and its value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

LOGARITHMS = {"log": 2.0, "lg": 2.0, "ln": np.e}
"""Each name's base, unless another is written."""

_OPERATIONS: dict[str, Callable[..., ArrayLike]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negative": np.negative,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ceil": np.ceil,
    "floor": np.floor,
    "min": np.minimum,
    "max": np.maximum,
}


@dataclass(frozen=True)
class Number:
    digits: str


@dataclass(frozen=True)
class Variable:
    name: str


@dataclass(frozen=True)
class Logarithm:
    name: str
    base: Number | None
    argument: "Formula"


@dataclass(frozen=True)
class Operation:
    name: str
    operands: "tuple[Formula, ...]"


Formula: TypeAlias = Number | Variable | Logarithm | Operation


def variables_of(formula: Formula) -> frozenset[str]:
    match formula:
        case Number():
            return frozenset()
        case Variable(name):
            return frozenset([name])
        case Logarithm(argument=argument):
            return variables_of(argument)
        case Operation(operands=operands):
            return frozenset().union(*map(variables_of, operands))


def value_of(formula: Formula, values: Mapping[str, NDArray]) -> ArrayLike:
    match formula:
        case Number(digits):
            return float(digits)
        case Variable(name):
            return values[name]
        case Logarithm(name, written_base, argument):
            base = float(written_base.digits) if written_base else LOGARITHMS[name]
            # So that n log n is not 0 at n = 1. A constant, as in n^log(1.5), is left as it is.
            least = base if variables_of(argument) else 0
            return np.log2(np.maximum(value_of(argument, values), least)) / np.log2(base)
        case Operation(name, operands):
            return _OPERATIONS[name](*(value_of(operand, values) for operand in operands))
