"""Bounds as people write them, such as `|T| + M log² M`. They are parsed, never run as code."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from experiments.bound_text.formula import Formula, value_of, variables_of
from experiments.bound_text.notation import Tex, Unicode
from experiments.bound_text.parser import Parser

__all__ = ["Bound", "parse_bound"]


@dataclass(frozen=True)
class Bound:
    text: str
    """As it was written, less an O( ) around it."""
    _formula: Formula = field(repr=False)

    @property
    def variables(self) -> frozenset[str]:
        """The variables that it uses."""
        return variables_of(self._formula)

    @property
    def label(self) -> str:
        """The bound in plain Unicode, for a figure, a page or the terminal."""
        return Unicode().write(self._formula).text

    @property
    def tex(self) -> str:
        """The bound as the body of a LaTeX formula, which needs no package."""
        return Tex().write(self._formula).text

    def at(self, values: Mapping[str, ArrayLike]) -> NDArray[np.float64]:
        """Its value for each entry of `values`. A logarithm of a variable is at least 1."""
        arrays = {name: np.asarray(value, float) for name, value in values.items()}
        with np.errstate(all="ignore"):
            value = value_of(self._formula, arrays)
        return np.broadcast_arrays(value, *arrays.values())[0].astype(float)


def parse_bound(text: str, variables: Sequence[str] | Mapping[str, object]) -> Bound:
    r"""The bound that `text` spells, or a `ValueError` that names the place and the cause.

    >>> bound = parse_bound("O(n*(T + M log^2 M))", ["M", "n", "|T|"])
    >>> print(bound.text, bound.label, bound.tex, sep="\n")
    n*(T + M log^2 M)
    n (|T| + M log² M)
    n\,(|T| + M \log^{2} M)
    >>> bound.at({"n": 2, "|T|": 1, "M": 8})
    array(146.)
    """
    parser = Parser(text, list(variables))
    formula = parser.whole()
    return Bound(parser.bare_text(), formula)
