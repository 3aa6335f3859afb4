"""A parsed bound written out, in Unicode or in TeX, with the brackets that a reader needs."""

import re
from abc import ABC, abstractmethod
from enum import IntEnum
from typing import Literal, NamedTuple

from experiments.bound_text.formula import (
    Formula,
    Logarithm,
    Number,
    Operation,
    Variable,
    variables_of,
)

_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class _Binding(IntEnum):
    """How tightly a piece holds together. It gets brackets where a tighter one is needed."""

    SUM = 0
    QUOTIENT = 1
    PRODUCT = 2
    FACTOR = 3
    ATOM = 4


class Piece(NamedTuple):
    """Part of a bound as text. How it starts and ends decides how it is joined into a product."""

    text: str
    binding: _Binding = _Binding.ATOM
    start: Literal["digit", "letter", "function", "other"] = "other"
    end: Literal["digit", "letter", "argument", "other"] = "other"

    def held(self, binding: _Binding) -> "Piece":
        """The piece, in brackets unless it binds this tightly."""
        return self if self.binding >= binding else Piece(f"({self.text})")


class _Notation(ABC):
    """What both notations share: where the brackets, spaces and dots go."""

    minus: str
    dot: str
    space: str

    @abstractmethod
    def _variable(self, name: str) -> str: ...

    @abstractmethod
    def _function(self, name: str) -> str: ...

    @abstractmethod
    def _subscript(self, digits: str) -> str: ...

    @abstractmethod
    def _superscript(self, exponent: Piece) -> str: ...

    @abstractmethod
    def _root(self, argument: Piece) -> Piece: ...

    def write(self, formula: Formula) -> Piece:
        match formula:
            case Number(digits) if "e" in digits.lower():
                return self.write(_with_power_of_ten(digits))
            case Number(digits):
                return Piece(digits, start="digit", end="digit")
            case Variable(name) if len(name) == 1:
                return Piece(name, start="letter", end="letter")
            case Variable(name):
                return Piece(self._variable(name))
            case Logarithm():
                return self._logarithm(formula)
            case Operation("^", (Logarithm() as logarithm, exponent)):
                return self._logarithm(logarithm, self._superscript(self.write(exponent)))
            case _:
                return self._operation(formula.name, [self.write(one) for one in formula.operands])

    def _operation(self, name: str, operands: list[Piece]) -> Piece:
        match name, operands:
            case "+", [left, right]:
                return Piece(f"{left.text} + {right.text}", _Binding.SUM)
            case "-", [left, right]:
                subtracted = right.held(_Binding.QUOTIENT)
                return Piece(f"{left.text} {self.minus} {subtracted.text}", _Binding.SUM)
            case "*", [left, right]:
                return self._product(left.held(_Binding.PRODUCT), right.held(_Binding.FACTOR))
            case "/", [left, right]:
                above, below = left.held(_Binding.QUOTIENT), right.held(_Binding.FACTOR)
                return Piece(f"{above.text} / {below.text}", _Binding.QUOTIENT)
            case "^", [left, right]:
                base = left.held(_Binding.ATOM)
                return Piece(base.text + self._superscript(right), _Binding.FACTOR, base.start)
            case "negative", [operand]:
                return Piece(self.minus + operand.held(_Binding.ATOM).text)
            case "sqrt", [argument]:
                return self._root(argument)
            case _:
                return self._call(name, ", ".join(operand.text for operand in operands))

    def _call(self, name: str, arguments: str) -> Piece:
        return Piece(f"{self._function(name)}({arguments})", start="function")

    def _product(self, left: Piece, right: Piece) -> Piece:
        if right.start == "function":
            between = " "
        elif right.start == "digit" or left.end == "argument":
            between = self.dot  # Without it, log n · M would read as log(nM).
        elif left.end in ("digit", "letter") and right.start == "letter":
            between = ""
        else:
            between = self.space
        return Piece(left.text + between + right.text, _Binding.PRODUCT, left.start, right.end)

    def _logarithm(self, logarithm: Logarithm, superscript: str = "") -> Piece:
        if logarithm.base:
            name = self._function("log") + self._subscript(logarithm.base.digits) + superscript
        else:
            name = self._function(logarithm.name) + superscript
        argument = self.write(logarithm.argument).text
        is_short = isinstance(logarithm.argument, Variable | Logarithm)
        if is_short and variables_of(logarithm.argument):
            return Piece(f"{name} {argument}", _Binding.FACTOR, "function", "argument")
        return Piece(f"{name}({argument})", _Binding.FACTOR, "function")


class Unicode(_Notation):
    """Plain text, which `parse_bound` reads back."""

    minus, dot, space = "−", " · ", " "

    def _variable(self, name: str) -> str:
        return name

    def _function(self, name: str) -> str:
        return name

    def _subscript(self, digits: str) -> str:
        return digits.translate(_LOWERED) if digits.isdigit() else f"_{digits}"

    def _superscript(self, exponent: Piece) -> str:
        if re.fullmatch("−?[0-9]+", exponent.text):
            return exponent.text.translate(_RAISED)
        return "^" + exponent.held(_Binding.ATOM).text

    def _root(self, argument: Piece) -> Piece:
        text = "√" + argument.held(_Binding.ATOM).text
        return Piece(text, _Binding.FACTOR, end="other" if text.endswith(")") else "argument")


class Tex(_Notation):
    minus, dot, space = "-", r" \cdot ", r"\,"

    def _variable(self, name: str) -> str:
        if re.fullmatch(r"\|.\|", name):
            return name
        return r"\mathit{" + name.replace("_", r"\_") + "}"

    def _function(self, name: str) -> str:
        return "\\" + name

    def _subscript(self, digits: str) -> str:
        return "_{" + digits + "}"

    def _superscript(self, exponent: Piece) -> str:
        return "^{" + exponent.text + "}"

    def _root(self, argument: Piece) -> Piece:
        return Piece(r"\sqrt{" + argument.text + "}", _Binding.FACTOR)

    def _call(self, name: str, arguments: str) -> Piece:
        if name in ("ceil", "floor"):
            return Piece(rf"\l{name} {arguments} \r{name}")
        return super()._call(name, arguments)


def _with_power_of_ten(digits: str) -> Formula:
    """A number such as 2e6 as the formula 2 · 10⁶."""
    factor, _, written = digits.lower().partition("e")
    exponent: Formula = Number(str(abs(int(written))))
    if int(written) < 0:
        exponent = Operation("negative", (exponent,))
    power = Operation("^", (Number("10"), exponent))
    return power if factor == "1" else Operation("*", (Number(factor), power))
