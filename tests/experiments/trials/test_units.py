import math

import pytest

from experiments.trials import units


@pytest.mark.parametrize(
    ("value", "text"),
    [(1, "1.000"), (1.00001, "1.001"), (2.0904, "2.090"), (1234.5, "1,234"), (math.inf, "∞")],
)
def test_a_ratio_above_one_never_looks_optimal(value, text):
    assert units.ratio(value) == text


def test_rounding_up_moves_to_the_next_unit():
    assert (units.duration(0.9999), units.number(999.7)) == ("1 s", "1,000")
