"""The whole `cover` process on a Newick file of a million leaves, against TreeCluster's.

TreeCluster's method `max` makes the fewest clusters of a given diameter, which is the cover of
the leaves at half that range.
"""

import json
import subprocess
import sys
from pathlib import Path
from random import Random
from typing import NamedTuple

import polars as pl
import pytest

LEAVES = 10**6
RANGE = 2.0000001  # lengths have six decimals, so no distance ties with it
RELEASED_PEAK_MIB = 804
"""The peak of release 0.2.0 on such a tree, on Linux with polars 2.2 and numba 0.68."""

# A process inherits the peak of its parent, so a small one starts it.
METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


class Cost(NamedTuple):
    seconds: float
    peak_mib: float


def random_binary_tree(leaves):
    """Two subtrees, drawn at random, are joined until one is left."""
    random = Random(0)
    subtrees = [f"L{leaf}" for leaf in range(leaves)]

    def drawn():
        at = random.randrange(len(subtrees))
        subtrees[at], subtrees[-1] = subtrees[-1], subtrees[at]
        return f"{subtrees.pop()}:{random.random():.6f}"

    while len(subtrees) > 1:
        subtrees.append(f"({drawn()},{drawn()})")
    return f"{subtrees[0]};\n"


def cost_of(*arguments):
    printed = subprocess.check_output([sys.executable, "-c", METER, sys.executable, *arguments])
    return Cost(*map(float, printed.split()))


@pytest.mark.skipif(sys.platform != "linux", reason="peak memory is read as Linux reports it")
def test_a_million_leaves_against_treecluster(tmp_path, benchmark, capsys):
    tree, answer, clusters = tmp_path / "tree.nwk", tmp_path / "answer", tmp_path / "clusters.tsv"
    tree.write_text(random_binary_tree(LEAVES))
    cover = ["-m", "experiments.cli", "cover", tree, "--range", str(RANGE), "--out", answer]
    costs = []
    benchmark.pedantic(lambda: costs.append(cost_of(*cover)), rounds=3, warmup_rounds=1)
    if benchmark.disabled:
        pytest.skip("timing is disabled")
    ours = min(costs)
    treecluster = Path(sys.executable).with_name("TreeCluster.py")
    theirs = cost_of(treecluster, "-i", tree, "-m", "max", "-t", str(2 * RANGE), "-o", clusters)

    cluster = pl.read_csv(clusters, separator="\t")["ClusterNumber"]
    count = (cluster == -1).sum() + cluster.filter(cluster != -1).n_unique()  # -1 is a lone leaf
    assert json.loads((answer / "solution.json").read_text())["center_count"] == count
    faster = theirs.seconds / ours.seconds
    benchmark.extra_info.update(times_as_fast=faster, peak_mib=ours.peak_mib)
    with capsys.disabled():
        print(f"\n{faster:8.2f} times as fast: {ours.seconds:.2f} s, and {theirs.seconds:.1f} s")
        print(f"{ours.peak_mib:8.0f} MiB at the peak, and {theirs.peak_mib:.0f} MiB")
    assert faster >= 10
    assert ours.peak_mib <= RELEASED_PEAK_MIB
