"""`report.html`: one page that needs no other file and no network."""

import base64
from collections import Counter
from dataclasses import replace
from importlib.resources import files
from typing import NamedTuple

import jinja2
import polars as pl

from experiments.analysis.study import Study
from experiments.reporting import claim_groups, findings, notation, style, workloads
from experiments.reporting.catalogue import FIGURES, figure_kind, table_kind
from experiments.reporting.contents import ReportFigure, ReportTable
from experiments.reporting.kind import FigureKind
from experiments.reporting.page_appendix import plainly, provenance, trials_tables
from experiments.reporting.typesetting.text_table import Section, TextTable, VerdictCell
from experiments.trials.columns import FAILURES, status
from generators.output.wording import counted


class Picture(NamedTuple):
    figure: ReportFigure
    pdf: bytes
    png: bytes
    inches: tuple[float, float]

    @property
    def address(self) -> str:
        return "data:image/png;base64," + base64.b64encode(self.png).decode()

    @property
    def pixels(self) -> list[int]:
        return [round(length * style.PIXELS_PER_INCH) for length in self.inches]

    @property
    def description(self) -> str:
        """What it shows, in a reader's words; or nothing, if its kind's title says it all."""
        exhibit = self.figure.exhibit
        experiment = exhibit.choices.experiment and f"experiment {exhibit.choices.experiment}"
        return notation.capitalised(", ".join(filter(None, [exhibit.about, experiment])))


class Gallery(NamedTuple):
    """The pictures of one kind of figure."""

    kind: FigureKind
    pictures: list[Picture]


def page(study: Study, pictures: list[Picture], tables: list[ReportTable], paper: list[str]) -> str:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(counted=counted, plainly=plainly, tally=_tally)
    template = files(__package__).joinpath("page.html.jinja").read_text(encoding="utf-8")

    def tables_in(section: str) -> list[ReportTable]:
        return [table for table in tables if table_kind(table.kind).section == section]

    trials, claims = study.trials, next(iter(tables_in("verdicts")), None)
    lead = _lead(study, pictures)
    folded = [
        one for one in pictures if one.figure.exhibit.is_on_shipped_claims and not study.is_ours
    ]
    placed = {picture.figure.name for picture in (*lead, *folded)}
    drawn = {picture.figure.kind for picture in pictures}
    return environment.from_string(template).render(
        statuses=Counter(trials["status"].sort().str.replace_all("_", " ")),
        problem=findings.PROBLEM,
        findings=findings.findings(study),
        paper=paper,
        is_ours=study.is_ours,
        # The reference run is published with all that its page links to, and must stay small.
        linked_formats=("pdf",) if study.is_ours else ("pdf", "png", "csv"),
        timed_alike=study.results.timing_method == "warm",
        claims=claims,
        groups=_groups(claims.text) if claims else [],
        names=claim_groups,
        ceilings=study.claims.drop_nulls("ceiling").select("statement", "claim", "ceiling").rows(),
        races=_by_kind(tables_in("race")),
        lead=_galleries(lead),
        folded=_galleries(folded),
        galleries=_galleries([one for one in pictures if one.figure.name not in placed]),
        undrawn=[figure_kind(name) for name in FIGURES if name not in drawn],
        tables=tables_in("tables"),
        failures=trials_tables("Failed", trials.filter(status.is_in(FAILURES))),
        skips=trials_tables("Skipped", trials.filter(pl.col("status") == "skipped")),
        provenance=provenance(study.manifest),
        experiments=study.manifest.get("experiments") or [],
    )


def _lead(study: Study, pictures: list[Picture]) -> list[Picture]:
    """Return the figure that a user's report opens with: what their first experiment varies."""
    if study.is_ours:
        return []
    for name in workloads.experiment_names(study.trials):
        for picture in pictures:
            exhibit = picture.figure.exhibit
            if exhibit.can_lead and exhibit.choices.experiment in (name, None):
                return [picture]
    return []


def _galleries(pictures: list[Picture]) -> list[Gallery]:
    kinds = dict.fromkeys(picture.figure.kind for picture in pictures)
    return [
        Gallery(figure_kind(kind), [one for one in pictures if one.figure.kind == kind])
        for kind in kinds
    ]


def _by_kind(tables: list[ReportTable]) -> list[list[ReportTable]]:
    kinds = dict.fromkeys(table.kind for table in tables)
    return [[table for table in tables if table.kind == kind] for kind in kinds]


def _groups(claims: TextTable) -> list[TextTable]:
    """Return a table for each group of claims. What is measured comes before the claim's name."""
    claims = claims.with_columns([1, 0, *range(2, len(claims.header))])
    return [
        replace(claims, title=heading, sections=[Section("", rows)], note="").without_blanks()
        for heading, rows in claims.sections
    ]


def _tally(table: TextTable) -> list[tuple[VerdictCell, int]]:
    cells = (cell for row in table.rows for cell in row)
    return sorted(Counter(cell for cell in cells if isinstance(cell, VerdictCell)).items())
