"""What an author chooses for a figure or table: which trials, under what names, at what size."""

import inspect
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self, TypedDict, TypeVar

from algorithms.validation import require_known
from experiments.reporting import notation, venues
from experiments.reporting.keywords import require_keywords
from experiments.reporting.labels import Labels, labels_for, split_labels

SPECIAL = {"claims": "claims", "measure": "a measure", "x": "an axis"}
"""The choices that only some kinds take, each as a message names it."""
_Function = TypeVar("_Function", bound=Callable[..., Any])


class Keywords(TypedDict, total=False):
    """The fields of `Choices`, for editors and type checkers."""

    experiment: str | None
    solvers: Sequence[str]
    families: Sequence[str]
    claims: Sequence[str]
    measure: str | None
    x: str | None
    fits: bool
    labels: Mapping[str, str]
    math: bool
    venue: str | None
    width: str | float | None
    height: str | float | None


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The keyword arguments of the plot functions, `write_figure` and `write_table`."""

    experiment: str | None = None
    solvers: Sequence[str] = ()
    families: Sequence[str] = ()
    claims: Sequence[str] = ()
    measure: str | None = None
    x: str | None = None
    fits: bool = True
    labels: Mapping[str, str] | list[str] = field(default_factory=dict)
    """A list holds the command line's `NAME=TEXT`, which only the known names can split."""
    math: bool = False
    venue: str | None = None
    width: str | float | None = None
    height: str | float | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Self:
        require_keywords(keywords, [one.name for one in fields(cls)])
        return cls(**keywords)

    def __post_init__(self) -> None:
        for name in ("solvers", "families", "claims"):
            object.__setattr__(self, name, _as_names(getattr(self, name)))
        if not isinstance(self.labels, list):
            object.__setattr__(self, "labels", dict(self.labels or {}))
            for name, label in dict(self.labels).items():
                self._require_label(name, label)
        self.inches()

    def _require_label(self, name: str, label: object) -> None:
        if not isinstance(label, str) or not label.strip():
            raise ValueError(f"the label of {name} must be some text, not {label!r}")
        if self.math and len(notation.DOLLAR.findall(label)) % 2:
            raise ValueError(f"the label {label!r} opens a formula with $ and never closes it")

    @property
    def page(self) -> venues.Venue:
        if self.venue is None:
            return venues.NO_VENUE
        return venues.VENUES[require_known("venue", self.venue, venues.VENUES)]

    def inches(self) -> tuple[float | None, float | None]:
        """Return the width and the height, where they are set. A venue alone means one column."""
        page = self.page
        width = "column" if self.width is None and self.venue else self.width
        named = {"column": page.column, "full": page.full}
        return (
            None if width is None else venues.inches("width", width, **named),
            None if self.height is None else venues.inches("height", self.height),
        )

    def labels_among(self, solvers: Collection[str], others: Collection[str]) -> Labels:
        """Return the labels, each of which must name one of these."""
        if isinstance(self.labels, list):
            split = replace(self, labels=split_labels(self.labels, {*solvers, *others}))
            return split.labels_among(solvers, others)
        return labels_for(self.labels, solvers, others, math=self.math)


def listing_keywords(function: _Function) -> _Function:
    """Make `help()` show each keyword that a function's `**choices` takes, with its default."""
    signature, defaults = inspect.signature(function), Choices()
    *named, rest = signature.parameters.values()
    keywords = [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=getattr(defaults, name), annotation=kind
        )
        for name, kind in Keywords.__annotations__.items()
    ]
    function.__signature__ = signature.replace(parameters=[*named, *keywords, rest])  # type: ignore[attr-defined]
    return function


def _as_names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    if given is None:
        return ()
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(given))
