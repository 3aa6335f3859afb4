import numpy as np
import pytest

from experiments.analysis.statistics.bends import bend_of

X = np.repeat(2.0 ** np.arange(8, 19), 3)


@pytest.mark.parametrize("law", [X, X * np.log2(X) ** 2, X**2, np.ones_like(X)])
def test_the_usual_laws_do_not_bend_under_noise(law):
    noises = np.random.default_rng(0).lognormal(0, 0.1, (50, len(X)))
    assert not any(bend_of(X, law * noise) for noise in noises)


def test_a_sum_of_unlike_terms_bends():
    bend = bend_of(X, 2**13 + X)
    assert bend.first_slope < 0.25 < 0.75 < bend.last_slope
