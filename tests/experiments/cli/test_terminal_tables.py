import pytest
from rich.console import Console

from experiments.cli import terminal_tables
from experiments.cli.terminal_tables import Heading, fits_terminal, print_table

HEADER = ["Solver", "Time"]


@pytest.fixture
def printed(monkeypatch, capsys):
    def lines(rows, width, **options):
        monkeypatch.setattr(terminal_tables, "results", Console(width=width, markup=False))
        print_table(HEADER, rows, **options)
        return [line.rstrip() for line in capsys.readouterr().out.splitlines()]

    return lines


def test_a_heading_does_not_widen_the_columns(printed):
    rows = [Heading("a heading that is long"), ["[b]a", "1 s"], ["b", "10 ms"]]
    assert printed(rows, 80, right_aligned=["Time"]) == [
        "Solver  Time",
        "── a heading that is long",
        "[b]a     1 s",
        "b      10 ms",
    ]


@pytest.mark.parametrize("wrapping", [None, "Solver"])
def test_a_narrow_terminal_folds_cells_and_loses_no_letter(printed, wrapping):
    rows = [["x" * 50, "y" * 9]]
    lines = printed(rows, 24, wrapping=wrapping)
    assert max(map(len, lines)) == 24
    assert ("".join(lines).count("x"), "".join(lines).count("y")) == (50, 9)
    assert fits_terminal(HEADER, rows, wrapping) == (wrapping is not None)
