"""The record of a kind of figure or table. The report and the commands read nothing else of it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import polars as pl

from experiments.analysis.study import Study
from experiments.reporting.choices import Choices
from experiments.reporting.labels import Labels
from experiments.reporting.typesetting.text_table import TextTable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from experiments.reporting.drawing.panels import Canvas


@dataclass(frozen=True)
class Exhibit:
    """One figure or table of a report: the choices that make it, and what it is called."""

    choices: Choices = field(default_factory=Choices)
    about: str = ""
    """What tells it from others of its kind, in a reader's words."""
    suffix: str = ""
    """What follows the kind in its file's name."""
    subject: str = ""
    """What is added if that name is taken, unless it is the experiment."""
    can_lead: bool = False
    """Whether it shows what its experiment varies, so that a user's report may open with it."""
    is_on_shipped_claims: bool = False


def _as_chosen(study: Study, choices: Choices) -> Choices:
    return choices


def _once(study: Study) -> Iterable[Exhibit]:
    return [Exhibit()]


@dataclass(frozen=True, kw_only=True)
class Kind:
    needs: str
    """What it cannot be made without, to follow the word "needs"."""
    tabulate: Callable[[Study, Choices], pl.DataFrame]
    """Returns the numbers that it shows of the chosen trials, or an empty frame."""
    options: tuple[str, ...] = ()
    """Those of `choices.SPECIAL` that it takes."""
    problem: str | None = None
    """The only problem that it can show, if there is one."""
    suits: Callable[[Mapping[str, Any]], bool] = lambda experiment: True
    """Whether an experiment, as a manifest stores it, can give it anything to show."""
    by_default: Callable[[Study, Choices], Choices] = _as_chosen
    """Fills in what an author left open, such as which experiment of a folder to show."""
    in_report: Callable[[Study], Iterable[Exhibit]] = _once


@dataclass(frozen=True, kw_only=True)
class FigureKind(Kind):
    """Its numbers have a `panel` column. They are all that `draw` gets, so a CSV redraws it."""

    title: str
    caption: str
    draw: Callable[[pl.DataFrame, "Canvas"], "Figure"]


@dataclass(frozen=True, kw_only=True)
class TableKind(Kind):
    lay_out: Callable[[pl.DataFrame, Study, Labels], TextTable]
    section: Literal["verdicts", "race", "tables"] = "tables"
    """Where the report's page shows it."""
