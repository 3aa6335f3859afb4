"""Made-up trials that follow a chosen law, for testing what is concluded from them."""

import math

from experiments.trials.columns import trials_frame

SIZES = [2**power for power in range(10, 18)]


def made_up(sizes=SIZES, seeds=3, **columns):
    """Rows for one series. A column is a value, or a function of M and the seed."""
    rows = []
    for size in sizes:
        for seed in range(seeds):
            row = {"experiment": "scaling", "varies": "M", "setting": "", "problem": "cover"}
            row |= {"family": "random", "solver": "paper", "centers_at": "anywhere", "host": "a"}
            row |= {"size": size, "M": size, "n": size // 4, "vertices": size, "seed": seed}
            row |= {"status": "ok", "centers": 7, "covering_range": 1.0, "seconds": size * 1e-6}
            row |= {
                name: value(size, seed) if callable(value) else value
                for name, value in columns.items()
            }
            rows.append(row)
    return rows


def frame(*series):
    return trials_frame(row for rows in series for row in rows)


def count(power=1, logs=0, constant=10):
    """The column `constant` M^power log^logs M."""
    return lambda size, _: round(constant * size**power * math.log2(size) ** logs)
