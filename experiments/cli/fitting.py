"""The command that fits laws to anyone's table, and judges it against a bound."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.text import Text

from experiments.cli.assignments import assignments
from experiments.cli.console import STYLES, messages, reported_plainly, results
from experiments.cli.solving_options import Json

if TYPE_CHECKING:
    from experiments.analysis.imported.measurement_fits import Fitted
    from experiments.analysis.statistics.laws import Fit
    from experiments.analysis.statistics.trend_rule import Judgement

commands = typer.Typer()

_LAW_KEYS = ("exponent", "power_constant", "nearest_model", "model_constant", "exponent_interval")


@commands.command()
def fit(
    table: Annotated[
        Path,
        typer.Argument(
            help="A CSV, TSV or Parquet file with a header, or the JSON or CSV of "
            "pytest-benchmark, hyperfine or Google Benchmark."
        ),
    ],
    x: Annotated[str | None, typer.Option("--x", metavar="COLUMN", help="The size.")] = None,
    y: Annotated[
        str | None, typer.Option("--y", metavar="COLUMN", help="What was measured.")
    ] = None,
    by: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Fit each value of this column apart.")
    ] = None,
    bound: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="Judge whether y is O(this), as in 'x log^2 x'."),
    ] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=VALUE", help="Keep only these rows. May be repeated."),
    ] = None,
    encoding: Annotated[str | None, typer.Option(help="The file's, if it is not plain.")] = None,
    decimal: Annotated[str | None, typer.Option(help="The decimal mark: '.' or ','.")] = None,
    as_json: Json = False,
    check: Annotated[
        bool, typer.Option("--check", help="Exit with status 1 if the bound is violated.")
    ] = False,
) -> None:
    """Fit a scaling law to two columns, and judge them against a bound."""
    with reported_plainly():
        from experiments.analysis.imported.measurement_fits import deciding, fit_measurements
        from experiments.analysis.imported.user_tables import read_measurements
        from experiments.bound_text import parse_bound

        if check and bound is None:
            raise ValueError("--check needs a bound to check, as in --bound 'x log x'")
        claimed = None if bound is None else parse_bound(bound, ["x"])
        conditions = assignments("--where", "COLUMN=VALUE", where)
        series = read_measurements(
            table, x, y, conditions, by=by, encoding=encoding, decimal=decimal
        )
        try:
            fitted = fit_measurements(series, claimed)
        except ValueError as error:
            raise ValueError(f"{table}: {error}") from None
    for one in fitted:
        if one.note:
            messages.print(": ".join(filter(None, ("warning", one.series.name, one.note))))
    worst = deciding(fitted)
    bound_text = claimed.text if claimed else ""
    if as_json:
        typer.echo(json.dumps(_all_fields(fitted, worst, bound_text, is_split=bool(by))))
    else:
        _print_all(fitted, worst, bound_text)
    if check and worst.judgement and worst.judgement.verdict == "violated":
        raise typer.Exit(1)


def _all_fields(
    fitted: list["Fitted"], worst: "Fitted", bound: str, is_split: bool
) -> dict[str, Any]:
    several = len(fitted) > 1
    fields = _verdict_fields(worst.judgement) if several else _fields(worst)
    if bound:
        fields["bound"] = bound
    if several or is_split:
        fields["groups"] = [_fields(one) for one in fitted]
    return fields


def _fields(one: "Fitted") -> dict[str, Any]:
    series = one.series
    law: dict[str, Any] = dict.fromkeys(_LAW_KEYS) | {"plausible_models": [], "note": one.note}
    if one.law:
        exponent, *interval = one.law.exponent
        law = vars(one.law) | {"exponent": exponent, "exponent_interval": interval}
    return {
        **({"name": series.name} if series.name else {}),
        **law,
        "rows": len(series.x),
        "sizes": len(set(series.x)),
        **({"unit": series.unit} if series.unit else {}),
        **_verdict_fields(one.judgement),
    }


def _verdict_fields(judgement: "Judgement | None") -> dict[str, Any]:
    if judgement is None:
        return {}
    verdict, reason, excess = judgement
    interval = excess and [excess.low, excess.high]
    numbers = {"excess": excess and excess.value, "excess_interval": interval}
    return {"verdict": verdict, "reason": reason} | numbers


def _print_all(fitted: list["Fitted"], worst: "Fitted", bound: str) -> None:
    several = len(fitted) > 1
    for one in fitted:
        _print_series(one, bound, indent="  " if several else "")
    if several and worst.judgement:
        cause = "" if worst.judgement.verdict == "consistent" else f" (on {worst.series.name})"
        results.print(Text.assemble(f"all {len(fitted)} series: ", _word(worst.judgement), cause))


def _print_series(one: "Fitted", bound: str, indent: str) -> None:
    series = one.series
    name = f"{series.name}: " if series.name else ""
    unit = f" ({series.unit})" if series.unit else ""
    extent = f"{len(set(series.x))} sizes from {series.x.min():.10g} to {series.x.max():.10g}"
    results.print(
        f"{name}{series.y_label}{unit} against x = {series.x_label}: {len(series.x)} rows, {extent}"
    )
    for line in _law_lines(one.law) if one.law else ():
        results.print(indent + line)
    if judgement := one.judgement:
        if excess := judgement.excess:
            value, low, high = (f"{round(end, 2) + 0.0:+.2f}" for end in excess)
            slope = f"95% interval of this slope over the larger sizes: {low} to {high}"
            results.print(f"{indent}excess: {value} log factors ({slope})")
        reason = f" ({judgement.reason})"
        results.print(Text.assemble(f"{indent}O({bound}): ", _word(judgement), reason))


def _law_lines(law: "Fit") -> list[str]:
    exponent, low, high = law.exponent
    lines = [f"exponent: {exponent:.3f} (95% interval {low:.3f} to {high:.3f})"]
    if law.plausible_models:
        return [*lines, f"plausible models: {', '.join(law.plausible_models)}"]
    return [
        *lines,
        "plausible models: none. No x^p log^k x with whole p and k fits these data,",
        "so the exponent is only their mean slope over these sizes.",
    ]


def _word(judgement: "Judgement") -> Text:
    from experiments.analysis.claims.verdict_words import severity

    return Text(judgement.verdict, STYLES[severity(judgement.verdict, False)])
