"""Series of measured / bound whose truth is known. A ratio is a function of L = log₂ x."""

from collections import Counter

import numpy as np

from experiments.analysis.statistics.trend_rule import Judgement, Series, judge

SEVEN = np.arange(10.0, 17)
DESIGNS = {
    "2^10 to 2^16": SEVEN,
    "2^9 to 2^16": np.arange(9.0, 17),
    "2^10 to 2^20": np.arange(10.0, 21),
    "2^10 to 2^22, by fours": np.arange(10.0, 23, 2),
    "2^10 to 2^18, by fours": np.arange(10.0, 19, 2),
    "1, 2, 5": np.log2([1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5, 2e5, 5e5, 1e6]),
    "1, 3": np.log2([1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6]),
    "uneven": np.log2([700, 1500, 4100, 9000, 12000, 50000, 130000, 410000]),
    "equal steps": np.log2(np.arange(1, 41) * 2500),
}


def flat(L):
    return 1 + 0 * L


def with_share(rest, term, share):
    """`rest` plus a `term` that is this share of the whole at the largest size."""
    return lambda L: rest(L) + term(L) * rest(L.max()) / term(L.max()) * share / (1 - share)


def of_ratio(x, ratio):
    """A series with this ratio to the bound x."""
    return Series(x, ratio * np.asarray(x), x)


def verdict(ratios, logs=SEVEN, noise=0.0, seeds=3, random=None):
    """The verdict on a claim with one series for each of `ratios`."""
    L = np.repeat(logs, seeds)
    random = random or np.random.default_rng(0)
    series = [of_ratio(2**L, ratio(L) * random.lognormal(0, noise, len(L))) for ratio in ratios]
    return max(judge(series), key=Judgement.badness).verdict


def rates(ratios, noise, runs, **design):
    """The share of seeded runs that end in each verdict."""
    random = np.random.default_rng(2017)
    found = Counter(verdict(ratios, noise=noise, random=random, **design) for _ in range(runs))
    return {name: found[name] / runs for name in ("consistent", "inconclusive", "violated")}
