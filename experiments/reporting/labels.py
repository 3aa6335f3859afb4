"""Names as an author wants them shown. Colours, markers and order go by the true ones."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from algorithms.validation import require_known
from experiments.reporting import notation

_BEFORE_VALUES = r", \S+ = "
_BEFORE_MORE = r", | \("


@dataclass(frozen=True)
class Labels:
    solvers: Mapping[str, str] = field(default_factory=dict)
    others: Mapping[str, str] = field(default_factory=dict)

    def solver(self, name: str) -> str:
        """Return a solver's label. Its parameters follow, as in `blocks, block = 2`."""
        return _renamed(name, self.solvers, _BEFORE_VALUES)

    def other(self, text: str) -> str:
        """Return the label of a heading, or of a family or claim as in `star, n = 16`."""
        return _renamed(text, self.others, _BEFORE_MORE)


def _renamed(text: str, labels: Mapping[str, str], before_rest: str) -> str:
    for name in sorted(labels, key=len, reverse=True):
        if re.match(rf"{re.escape(name)}($|{before_rest})", text):
            return labels[name] + text.removeprefix(name)
    return text


def begins_with(title: str, name: str) -> bool:
    return bool(re.match(rf"{re.escape(name)}($|{_BEFORE_MORE})", title))


def labels_for(
    given: Mapping[str, str], solvers: Collection[str], others: Iterable[str], *, math: bool
) -> Labels:
    """Return the labels, if each names one of `solvers` or `others`.

    `path` is both a solver and a family, so a label goes to the solver if there is one.
    """
    require_among("name to label", given, [*solvers, *others])
    shown = {name: notation.with_formulas(text) if math else text for name, text in given.items()}
    return Labels(
        solvers={name: text for name, text in shown.items() if name in solvers},
        others={name: text for name, text in shown.items() if name not in solvers},
    )


def split_labels(lines: Iterable[str], known: Collection[str]) -> dict[str, str]:
    """Return the labels of lines `NAME=TEXT`, where both sides may hold `=`.

    The name is the longest that is known.

    >>> split_labels(["n = 16=small", "sweep=k = 2"], known=["n", "n = 16", "sweep"])
    {'n = 16': 'small', 'sweep': 'k = 2'}
    """
    labels: dict[str, str] = {}
    for line in lines:
        starts = [line[: sign.start()] for sign in re.finditer("=", line)]
        if not starts or not starts[-1].strip():
            raise ValueError(f"--label takes NAME=TEXT, not {line!r}")
        known_starts = [start for start in starts if start.strip() in known]
        # An unknown name is refused later. Our own names have spaces around their signs.
        likely = [start for start in starts if not start.endswith(" ")] or starts
        start = known_starts[-1] if known_starts else likely[0]
        name, text = start.strip(), line[len(start) + 1 :].strip()
        if labels.setdefault(name, text) != text:
            raise ValueError(f"--label takes NAME=TEXT once for each name, but {name} has two")
    return labels


def require_among(kind: str, names: Collection[str], known: Iterable[str | None]) -> None:
    listed = [name for name in dict.fromkeys(known) if name]
    for name in names:
        if not listed:
            raise ValueError(f"unknown {kind} {name!r}: there is none to choose from here")
        require_known(kind, name, listed)
