"""The trend rule's error rates on synthetic series. Add `-s` to see the manual's tables.

Unless a row says otherwise: 7 sizes from 2^10, 3 seeds, and log-normal noise.
"""

from collections import Counter

import numpy as np
import pytest

from tests.support.synthetic_ratios import DESIGNS, flat, rates, verdict, with_share
from tests.support.textbook_counts import SMOOTH, STEPPED, grids

RUNS = 400
BLIND_RUNS = 200
GRIDS = 100
SEEN = 0.95


def log(L):
    return L


def falling(L):
    return 1 / L


def square(L):
    """M² against M log² M."""
    return 2**L / L**2


TIGHT = [flat] * 40
ONE_MORE = [log, *TIGHT[1:]]
CLIMBING = [lambda L: 1 - 7 / L] * 40


@pytest.mark.parametrize(
    ("name", "ratios", "noise", "seeds", "limits"),
    [
        ("true and tight", TIGHT, 0.03, 3, {"consistent": (0.9, 1), "violated": (0, 0.05)}),
        ("true and tight", TIGHT, 0.1, 3, {"violated": (0, 0.05)}),
        ("true and tight", TIGHT, 0.3, 3, {"violated": (0, 0.05)}),
        ("true and tight", TIGHT, 0.3, 1, {"violated": (0, 0.05)}),
        ("true, 1 - 7 / log x", CLIMBING, 0.03, 3, {"violated": (0, 0.1)}),
        ("a log more in one", ONE_MORE, 0.03, 3, {"consistent": (0, 0.02), "violated": (0.8, 1)}),
        ("a log more in one", ONE_MORE, 0.1, 3, {"consistent": (0, 0.02)}),
    ],
)
def test_error_rates_over_40_series(name, ratios, noise, seeds, limits):
    found = rates(ratios, noise, RUNS, seeds=seeds)
    shares = ", ".join(f"{outcome} {share:.1%}" for outcome, share in found.items())
    print(f"\n{name}, noise {noise}, {seeds} seeds: {shares}")
    for outcome, (least, most) in limits.items():
        assert least <= found[outcome] <= most


def bounded(random, L):
    """A ratio that climbs from a random share of its limit."""
    fades = [1 / L, 1 / L**2, L**-0.5, 2 ** (-L / 2), 2**-L, 1 / (L + random.uniform(0, 50))]
    fade = fades[random.integers(len(fades))]
    return 1 - random.uniform(0.01, 0.95) * fade / fade[0]


def one_log_more(random, L):
    return L + random.choice([0, random.uniform(-8, 0), 10 ** random.uniform(0, 2.5)])


def upturn(random, L):
    """Its last step rises by at least 1%, through a term of higher order."""
    while True:
        rest = random.choice([flat, falling, lambda L: 1 - 2 / L, lambda L: 1 + 20 / L])
        ratio = with_share(rest, random.choice([log, square]), random.uniform(0.2, 0.95))(L)
        if ratio[-1] > 1.01 * ratio[-2]:
            return ratio


@pytest.mark.parametrize(
    ("kind", "allowed"),
    [
        (bounded, {"consistent", "inconclusive"}),
        (one_log_more, {"violated"}),
        (upturn, {"inconclusive", "violated"}),
    ],
)
def test_exact_counts(kind, allowed):
    random, found = np.random.default_rng(2017), []
    for _ in range(RUNS):
        logs, seeds = DESIGNS[random.choice(list(DESIGNS))], random.choice([1, 3])
        ratio = np.repeat(kind(random, logs), seeds)
        others = [flat] * random.choice([0, 9])
        found.append(verdict([lambda _, ratio=ratio: ratio, *others], logs, seeds=seeds))
    counts = ", ".join(f"{name} {found.count(name)}" for name in sorted(set(found)))
    print(f"\nexact counts, {kind.__name__}: {counts}")
    assert set(found) <= allowed


@pytest.mark.parametrize("size_count", [3, 4, 5, 7])
@pytest.mark.parametrize("kind", ["stepped", "smooth"])
def test_textbook_counts(kind, size_count):
    """Each count is judged on each grid against its true bound, and against one log factor less."""
    counts = STEPPED if kind == "stepped" else SMOOTH
    found, wrong = Counter(), []
    for sizes in grids(size_count, GRIDS):
        for name, count in counts.items():
            verdicts = count.verdicts(sizes)
            found.update(verdicts)
            if verdicts[0] == "violated" or verdicts[1] == "consistent":
                wrong.append((name, sizes.tolist(), verdicts))
    decided = 1 - found["inconclusive"] / found.total()
    print(
        f"\n{kind} counts at {size_count} sizes: {found.total()} claims, "
        f"{decided:.1%} decided, {len(wrong)} wrongly"
    )
    assert wrong == []
    if kind == "smooth" and size_count > 3:
        assert decided > 0.9


def test_stepped_counts_on_fresh_grids():
    """The test for steps was set on other grids than these, so this is its honest error rate."""
    pairs = [
        count.verdicts(sizes)
        for size_count in (3, 4, 5, 7)
        for sizes in grids(size_count, 3 * GRIDS, seed=1979)
        for count in STEPPED.values()
    ]
    wrong = sum((true == "violated") + (false == "consistent") for true, false in pairs)
    print(f"\nstepped counts on fresh grids: {wrong} of {2 * len(pairs)} claims decided wrongly")
    assert wrong <= len(pairs) / 1000


@pytest.mark.parametrize(
    ("name", "rest", "term", "exactly"),
    [
        ("M log³ M beside M log² M", flat, log, 0.05),
        ("M² beside M log² M", flat, square, 0.05),
        ("M log³ M beside M log M", falling, log, 0.55),
        ("M² beside M log M", falling, square, 0.15),
    ],
)
def test_the_blind_spot(name, rest, term, exactly):
    """The least share of the largest count at which a term keeps M log² M from `consistent`."""

    def is_seen(share, noise):
        runs = BLIND_RUNS if noise else 1
        return rates([with_share(rest, term, share)], noise, runs)["consistent"] <= 1 - SEEN

    shares = np.arange(1, 20) / 20
    least = {
        noise: next(share for share in shares if is_seen(share, noise))
        for noise in (0, 0.003, 0.01, 0.03)
    }
    print(f"\n{name}: " + ", ".join(f"{share:.0%} at {noise}" for noise, share in least.items()))
    assert least[0] <= exactly
