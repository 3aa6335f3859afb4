"""`report.html`: one page that needs no other file and no network."""

import base64
from collections import Counter
from dataclasses import replace
from importlib.resources import files
from typing import Any, NamedTuple

import jinja2
import polars as pl

from experiments.analysis import Analysis
from experiments.reporting import claim_groups, opening, style, words
from experiments.reporting.figures.kinds import KINDS
from experiments.reporting.summaries import status
from experiments.reporting.tables.table import Section, Table, Verdict
from experiments.results import Results
from generators.output.wording import counted

_UNFOLDED = (claim_groups.YOURS, claim_groups.THEOREMS)


class Picture(NamedTuple):
    kind: str
    name: str
    experiment: str
    png: bytes
    inches: tuple[float, float]

    @property
    def address(self) -> str:
        return "data:image/png;base64," + base64.b64encode(self.png).decode()

    @property
    def pixels(self) -> list[int]:
        return [round(length * style.PIXELS_PER_INCH) for length in self.inches]


def page(
    results: Results, analysis: Analysis, pictures: list[Picture], tables: dict[str, list[Table]]
) -> str:
    manifest, trials = results
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(counted=counted, plainly=_plainly, tally=_tally)
    template = files(__package__).joinpath("page.html.jinja").read_text(encoding="utf-8")
    claims = next(iter(tables["claims"]), None)
    return environment.from_string(template).render(
        statuses=Counter(trials["status"].sort().str.replace_all("_", " ")),
        problem=opening.PROBLEM,
        findings=opening.findings(results, analysis),
        timed_alike=results.timing_method == "warm",
        claims=claims,
        groups=[(table, table.title in _UNFOLDED) for table in _by_section(claims)],
        lemmas=claim_groups.LEMMAS,
        structures=claim_groups.STRUCTURES,
        races=tables["race"],
        ceilings=analysis.claims.drop_nulls("ceiling").select("claim", "ceiling").rows(),
        figures=[
            (kind, [picture for picture in pictures if picture.kind == name])
            for name, kind in KINDS.items()
        ],
        tables=[table for kind in ("runtimes", "fits", "crossover") for table in tables[kind]],
        failures=_trials_tables("Failed", trials.filter(status != "ok", status != "skipped")),
        skips=_trials_tables("Skipped", trials.filter(status == "skipped")),
        provenance=_provenance(manifest),
        experiments=manifest.get("experiments") or [],
    )


def _by_section(table: Table | None) -> list[Table]:
    """A table for each section, with its heading as the title."""
    if table is None:
        return []
    return [
        replace(
            table, title=heading, sections=[Section("", rows)], note="", files=()
        ).without_blanks()
        for heading, rows in table.sections
    ]


def _tally(table: Table) -> list[tuple[Verdict, int]]:
    verdicts = Counter(cell for row in table.rows for cell in row if isinstance(cell, Verdict))
    return sorted(verdicts.items())


def _trials_tables(title: str, trials: pl.DataFrame) -> list[Table]:
    """Trials that differ only in size and seed, and ended alike, share a row."""
    keys = ("experiment", "solver", "family", "setting", "status", "reason")
    grouped = trials.group_by(keys, maintain_order=True).agg(
        pl.col("M", "seed").drop_nulls().unique().sort(), pl.len()
    )
    sections: dict[str, list[list[str]]] = {}
    for row in grouped.iter_rows(named=True):
        sections.setdefault(f"Experiment {row['experiment'] or ''}", []).append(
            [
                row["solver"],
                row["status"].replace("_", " "),
                ", ".join(filter(None, (row["family"], row["setting"]))),
                ", ".join(map(words.size, row["M"])),
                ", ".join(map(str, row["seed"])),
                str(row["len"]),
                row["reason"] or "",
            ]
        )
    header = ["Solver", "Status", "Instance", "M", "Seeds", "Trials", "Reason"]
    parts = [Section(*part) for part in sections.items()]
    return [Table(f"{title} trials", header, "lllllrl", parts)] if parts else []


def _provenance(manifest: dict[str, Any]) -> dict[str, str]:
    facts = {
        "Started": manifest.get("created"),
        "Profile": manifest.get("profile"),
        "Code": _plainly(manifest.get("code")),
        "Packages": _plainly(manifest.get("packages")),
    }
    for host, hardware in (manifest.get("hardware") or {}).items():
        facts[f"Host {host}"] = _plainly(hardware)
    if seconds := manifest.get("compile_seconds"):
        facts["Warm-up and compilation"] = f"{words.duration(seconds)}, in no runtime above"
    facts["Stored format"] = f"version {manifest['format_version']}"
    return {name: fact for name, fact in facts.items() if fact}


def _plainly(value: Any) -> str:
    """A piece of the manifest as running text, without what is unset."""
    if isinstance(value, list):
        return ("; " if any(isinstance(item, dict) for item in value) else ", ").join(
            map(_plainly, value)
        )
    if isinstance(value, dict):
        return ", ".join(
            f"memory {words.memory(item)}"
            if name == "memory_bytes"
            else f"{name} {_plainly(item)}".removeprefix("name ")
            for name, item in value.items()
            if _plainly(item)
        )
    return "" if value is None else str(value)
