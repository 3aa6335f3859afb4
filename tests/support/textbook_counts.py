"""Exact counts of textbook algorithms, smooth or in steps, and grids of sizes to judge them on."""

from collections.abc import Callable
from math import ceil, isqrt, lgamma, log, log2
from typing import NamedTuple

import numpy as np

from experiments.analysis.statistics.trend_rule import Series, judge


class Count(NamedTuple):
    """`at` is Θ(x^`power` log^`logs` x)."""

    at: Callable[[int], float]
    power: float
    logs: int

    def verdicts(self, sizes):
        """Return the verdicts on its true bound, and on one that lacks a log factor."""
        x = np.asarray(sizes, float)
        measured = [self.at(int(size)) for size in sizes]
        bounds = (x**self.power * np.log2(x) ** logs for logs in (self.logs, self.logs - 1))
        return tuple(judge([Series(x, measured, bound)])[0].verdict for bound in bounds)


def levels(x, base=2):
    return ceil(log(x, base) - 1e-12)


def padded(x, base=2):
    return base ** levels(x, base)


def copies(x, growth=2, capacity=1, spare=0):
    """The items that x appends to a growing array move."""
    moved = 0
    while capacity < x:
        moved += capacity
        capacity = max(int(capacity * growth) + spare, capacity + 1)
    return moved


def fft(x, radix=2):
    return padded(x, radix) * levels(x, radix)


STEPPED = {
    "copies of a doubling array": Count(copies, 1, 0),
    "appends to a doubling array": Count(lambda x: x + copies(x), 1, 0),
    "copies of an array that grows by half": Count(lambda x: copies(x, 1.5, 10), 1, 0),
    "appends to an array that grows by half": Count(lambda x: x + copies(x, 1.5, 10), 1, 0),
    "copies of an array that grows by a quarter": Count(lambda x: copies(x, 1.25, 8), 1, 0),
    "copies of an array that grows by an eighth": Count(lambda x: copies(x, 1.125, 4, 6), 1, 0),
    "copies of a tripling array": Count(lambda x: copies(x, 3), 1, 0),
    "inserts into a hash table": Count(lambda x: 2.5 * x + copies(x, 2, 12), 1, 0),
    "slots of a quadrupling hash table": Count(lambda x: padded(1.5 * x, 4), 1, 0),
    "nodes of a segment tree": Count(lambda x: 2 * padded(x) - 1, 1, 0),
    "padded FFT": Count(fft, 1, 1),
    "padded FFT of radix 3": Count(lambda x: fft(x, 3), 1, 1),
    "padded FFT of radix 4": Count(lambda x: fft(x, 4), 1, 1),
    "convolution by FFT": Count(lambda x: 3 * fft(2 * x - 1) + padded(2 * x - 1) + 2 * x, 1, 1),
    "padded FFT in the plane": Count(lambda x: 2 * padded(x) * fft(x), 2, 1),
    "padded bitonic sort": Count(lambda x: fft(x) * (levels(x) + 1) / 4, 1, 2),
    "padded Karatsuba": Count(lambda x: 3 ** levels(x), log2(3), 0),
    "padded Strassen": Count(lambda x: 7 * 7 ** levels(x) - 6 * 4 ** levels(x), log2(7), 0),
    "binary search": Count(lambda x: levels(x + 1), 0, 1),
    "passes of merge sort": Count(lambda x: x * levels(x), 1, 1),
}

SMOOTH = {
    "scan": Count(lambda x: x - 1, 1, 0),
    "building a heap": Count(lambda x: 2 * x - 2 * x.bit_count(), 1, 0),
    "blocks of a root's length": Count(lambda x: x * isqrt(x) + x, 1.5, 0),
    "merge sort": Count(lambda x: x * levels(x) - padded(x) + 1, 1, 1),
    "quicksort's mean": Count(lambda x: 2 * (x + 1) * (log(x) + 0.5772) - 4 * x, 1, 1),
    "log of the factorial": Count(lambda x: lgamma(x + 1), 1, 1),
    "sums of divisors": Count(lambda x: x * log(x) + 0.154 * x, 1, 1),
    "sort and scan": Count(lambda x: x * log2(x) + 5 * x, 1, 1),
    "range tree": Count(lambda x: x * log2(x) * (log2(x) + 1) / 2, 1, 2),
    "insertion sort": Count(lambda x: x * (x - 1) / 2, 2, 0),
    "sorting all pairs": Count(lambda x: x * (x - 1) / 2 * log2(x * (x - 1) / 2), 2, 1),
    "elimination": Count(lambda x: x**3 / 3 + x**2, 3, 0),
}


def grids(size_count, how_many, seed=2017):
    """Yield seeded grids: geometric, round, in equal steps and at random."""
    random, turn = np.random.default_rng([seed, size_count]), np.arange(size_count)
    for _ in range(how_many):
        start = random.choice([100, 256, 500, 1000, 1024, 2000, 10**4, random.integers(100, 10**4)])
        factor = random.choice([2, 2, 3, 4, 5, 10, random.uniform(2, 5)])
        digits = [(1, 2, 5), (1, 3), (1, 5)][random.integers(3)]
        rounds = np.outer(10 ** np.arange(2, 12), digits).ravel()
        choices = [
            *[start * factor**turn] * 3,
            rounds[random.integers(6) + turn],
            start * (1 + turn * random.choice([2, 4])),
            start * np.cumprod(random.uniform(2, 6, size_count)),
        ]
        yield np.round(1.0 * choices[random.integers(len(choices))])
