"""From the text of a bound to its tree."""

import re
from typing import NamedTuple, NoReturn

from experiments.bound_text.formula import (
    LOGARITHMS,
    Formula,
    Logarithm,
    Number,
    Operation,
    Variable,
    variables_of,
)

_LONGEST = 150
_OF_ONE = ("sqrt", "exp", "ceil", "floor")
_OF_TWO = ("min", "max")
_CLOSING = {"(": ")", "{": "}", "[": "]"}
_SPELLINGS = {
    **dict.fromkeys(["·", "⋅", "×", "cdot", "times"], "*"),
    "**": "^",
    "−": "-",
    "√": "sqrt",
}
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_LEVEL = str.maketrans(_RAISED + _LOWERED, "0123456789" * 2)
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"


class _Token(NamedTuple):
    text: str
    start: int
    end: int


class Parser:
    """Recursive descent. Factors side by side are multiplied, and `log n M` is (log n) M."""

    def __init__(self, text: str, variables: list[str]) -> None:
        if len(text) > _LONGEST:
            raise ValueError(f"the bound {text[:30]!r}... is longer than {_LONGEST} characters")
        self.text, self.variables = text, variables
        self.first_bracket_ends = 0
        self.tokens = self._split()
        self.place = 0

    def whole(self) -> Formula:
        formula = self._sum()
        if self._next:
            self._fail(f"{self._next!r} is out of place")
        return formula

    def bare_text(self) -> str:
        """The text with single spaces, less an O( ) around all of it. Call it after `whole`."""
        shown = self.text
        wrapped = re.fullmatch(r"O\s*\(([^O]*)\)", self.text.strip())
        if wrapped and self.first_bracket_ends == len(self.text.rstrip()):
            shown = wrapped[1]
        return " ".join(shown.split())

    def _split(self) -> list[_Token]:
        """The tokens. Names need no spaces between them, so `nM` and `MlogM` are products."""
        spellings = _SPELLINGS | {name.strip("|"): name for name in self.variables}
        names = [*self.variables, *spellings, *LOGARITHMS, *_OF_ONE, *_OF_TWO, "O"]
        known = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        small_digits = f"⁻?[{_RAISED}]+|[{_LOWERED}]+"
        pattern = rf"({known}|{_NUMBER}|{small_digits}|[-+*/^_,(){{}}\[\]])|[^\s\\$]"
        tokens = []
        for found in re.finditer(pattern, self.text):
            word = found[1] or self._refuse_character(found.start())
            if word[0] == "⁻":
                parts = ["^", "-", word[1:].translate(_LEVEL)]
            elif word[0] in _RAISED:
                parts = ["^", word.translate(_LEVEL)]
            elif word[0] in _LOWERED:
                parts = ["_", word.translate(_LEVEL)]
            else:
                parts = [spellings.get(word, word)]
            tokens += [_Token(part, *found.span()) for part in parts]
        return [*tokens, _Token("", len(self.text), len(self.text))]

    def _refuse_character(self, start: int) -> NoReturn:
        for word in re.finditer(r"\|[^\W\d]+\||[^\W\d²³¹]+", self.text):
            if word.start() <= start < word.end():
                if word[0] in ("Θ", "Theta", "Ω", "Omega"):
                    self._fail("only upper bounds are judged, so write O( )", word.start())
                choices = ", ".join(self.variables)
                self._fail(f"unknown name {word[0]!r}. A bound here uses {choices}", word.start())
        self._fail(f"{self.text[start]!r} has no meaning in a bound", start)

    def _sum(self) -> Formula:
        formula = self._product()
        while sign := self._take("+", "-"):
            formula = Operation(sign, (formula, self._product()))
        return formula

    def _product(self) -> Formula:
        formula = self._factor()
        while self._next not in ("", "+", "-", ",", "^", "_", *_CLOSING.values()):
            if _is_number(self._next):
                self._fail(f"put ^ or * before the number {self._next}")
            sign = self._take("*", "/") or "*"
            formula = Operation(sign, (formula, self._factor()))
        return formula

    def _factor(self) -> Formula:
        base = self._atom()
        return Operation("^", (base, self._exponent())) if self._take("^") else base

    def _exponent(self) -> Formula:
        return Operation("negative", (self._atom(),)) if self._take("-") else self._atom()

    def _atom(self) -> Formula:
        if self._next in _CLOSING or self._take("O"):
            return self._bracketed()[0]
        if name := self._take(*self.variables):
            return Variable(name)
        if name := self._take(*LOGARITHMS):
            return self._logarithm(name)
        if name := self._take(*_OF_ONE):
            return Operation(name, (self._argument(),))
        if name := self._take(*_OF_TWO):
            return Operation(name, self._bracketed(parts=2))
        return self._number("a variable, a number or a bracket")

    def _logarithm(self, name: str) -> Formula:
        base = self._base()
        power = self._exponent() if self._take("^") else None
        is_bracketed = self._next in _CLOSING
        argument = self._argument()
        if not is_bracketed and not variables_of(argument):
            self._fail("write a power of a logarithm with ^, and a long argument in brackets")
        logarithm = Logarithm(name, base, argument)
        return logarithm if power is None else Operation("^", (logarithm, power))

    def _base(self) -> Number | None:
        """The base of a logarithm, if one is written, as in `log_3`, `log_{3}` or `log10`."""
        is_attached = self._touches and self._next in ("2", "10")
        if not (is_attached or self._take("_")):
            return None
        is_braced = self._take("{")
        base = self._number("the base of the logarithm")
        if float(base.digits) <= 1:
            self._fail("the base of a logarithm must be above 1")
        if is_braced:
            self._expect("}")
        return base

    def _argument(self) -> Formula:
        """A bracket, or factors with no space between them, as in `log 2nM`."""
        if self._next in _CLOSING:
            return self._bracketed()[0]
        formula = self._factor()
        while self._touches and self._next in self.variables:
            formula = Operation("*", (formula, self._factor()))
        return formula

    def _bracketed(self, parts: int = 1) -> tuple[Formula, ...]:
        is_first = self.place == 1
        closing = _CLOSING[self._expect(*_CLOSING)]
        formulas = [self._sum()]
        while len(formulas) < parts:
            self._expect(",")
            formulas.append(self._sum())
        if is_first:
            self.first_bracket_ends = self.tokens[self.place].end
        self._expect(closing)
        return tuple(formulas)

    def _number(self, wanted: str) -> Number:
        if not _is_number(self._next):
            self._fail(f"expected {wanted}")
        return Number(self._take(self._next))

    @property
    def _next(self) -> str:
        return self.tokens[self.place].text

    @property
    def _touches(self) -> bool:
        """Whether the next token follows the last with no space between."""
        return self.tokens[self.place - 1].end == self.tokens[self.place].start

    def _take(self, *choices: str) -> str:
        """The next token, which is passed, if it is one of these. If not, the empty string."""
        token = self._next
        if token not in choices:
            return ""
        self.place += 1
        return token

    def _expect(self, *choices: str) -> str:
        return self._take(*choices) or self._fail(f"expected {choices[0]!r}")

    def _fail(self, cause: str, start: int | None = None) -> NoReturn:
        start = self.tokens[self.place].start if start is None else start
        place = f"character {start + 1}" if start < len(self.text) else "its end"
        raise ValueError(f"the bound {self.text!r}, at {place}: {cause}")


def _is_number(token: str) -> bool:
    return re.fullmatch(_NUMBER, token) is not None
