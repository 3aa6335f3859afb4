"""The last parts of the report's page: the trials that have no result, and the provenance."""

from collections.abc import Mapping
from typing import Any

import polars as pl

from experiments.reporting.typesetting.text_table import Section, TextTable
from experiments.trials import units


def trials_tables(title: str, trials: pl.DataFrame) -> list[TextTable]:
    """Return one table, or none. Trials that differ only in size and seed share a row."""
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
                ", ".join(map(units.size, row["M"])),
                ", ".join(map(str, row["seed"])),
                str(row["len"]),
                row["reason"] or "",
            ]
        )
    header = ["Solver", "Status", "Instance", "M", "Seeds", "Trials", "Reason"]
    parts = [Section(*part) for part in sections.items()]
    table = TextTable(title=f"{title} trials", header=header, alignment="lllllrl", sections=parts)
    return [table] if parts else []


def provenance(manifest: Mapping[str, Any]) -> dict[str, str]:
    facts = {
        "Started": manifest.get("created"),
        "Profile": manifest.get("profile"),
        "Code": plainly(manifest.get("code")),
        "Packages": plainly(manifest.get("packages")),
    }
    for host, hardware in (manifest.get("hardware") or {}).items():
        facts[f"Host {host}"] = plainly(hardware)
    for number, part in enumerate(manifest.get("parts") or (), 1):
        facts[f"Merged part {number}"] = plainly(part)
    if seconds := manifest.get("compile_seconds"):
        facts["Warm-up and compilation"] = f"{units.duration(seconds)}, in no runtime above"
    facts["Stored format"] = f"version {manifest['format_version']}"
    return {name: fact for name, fact in facts.items() if fact}


def plainly(value: Any) -> str:
    """Return a piece of the manifest as running text, without what is unset."""
    if isinstance(value, list):
        separator = "; " if any(isinstance(item, dict) for item in value) else ", "
        return separator.join(map(plainly, value))
    if isinstance(value, dict):
        return ", ".join(_fact(name, item) for name, item in value.items() if plainly(item))
    return "" if value is None else str(value)


def _fact(name: str, value: Any) -> str:
    if name == "memory_bytes":
        return f"memory {units.memory(value)}"
    return plainly(value) if name == "name" else f"{name} {plainly(value)}"
