"""The claims, as data. Lemmas and theorems are numbered as in Wang and Zhang's full paper."""

import polars as pl

from experiments.analysis.claims.ceilings import baselines, paper, sweep
from experiments.analysis.claims.claim import Claim
from experiments.analysis.claims.trial_counts import column, phases, size
from experiments.analysis.statistics.size_curve import FEWEST_SIZES
from experiments.trials.columns import is_ok
from experiments.trials.series import SERIES

_LEAST_LOAD = 1 / 16


def _loads(done: pl.Expr, possible: pl.Expr) -> pl.Expr:
    """Return whether every trial of a series does a fair share of the `possible` work."""
    return (done >= _LEAST_LOAD * possible).all().over(SERIES)


def _costliest(name: str, total: pl.Expr, count: pl.Expr) -> pl.Expr:
    """Return the stored maximum of this name, or the mean where an older trial lacks it."""
    return size(name).fill_null(total / count)


M, n, T = column("M"), column("n"), column("vertices")
operations, memory = column("operations"), column("peak_bytes")
_candidates = phases("candidates", "candidate_sort")
_a2_query = _costliest("costliest_a2_query", phases("a2_query"), size("a2_queries"))
_a2_removal = _costliest("costliest_a2_removal", phases("a2_removal"), size("a2_removed"))
_a3_query = _costliest("costliest_a3_query", phases("a3_query"), size("a3_queries"))
_bisection = _costliest("longest_bisection", size("bisection_steps"), n * (n - 1) / 2)
_decision = _costliest("costliest_decision", operations, size("decisions"))
# With n fixed, Theorem 2's second term pays for the candidates.
_n_grows = (n.drop_nulls().n_unique() > 1).over(SERIES)
_scan_gives_up = sweep.USES_HULLS | ~is_ok  # A trial that failed may have, and must not drop out.
# Time and memory step up once where the scan gives up, so a trend is taken beyond that step. If too
# few sizes lie there, the series stays whole: a step at its end must not pass unseen.
_sizes_beyond = pl.col("size").filter(sweep.USES_HULLS).n_unique().over(SERIES)
_one_method = _scan_gives_up | (_sizes_beyond < FEWEST_SIZES)
_WITH_TREE, _WITH_POINTS = ("M", "vertices"), ("M", "n")

# One claim to a few lines reads as the table that it is.
# fmt: off
CLAIMS = (
    Claim("theorem", "Cover, in all", "Theorem 1",
          operations, "|T| + M log² M", kind="theorem", ceiling=paper.COVER),
    Claim("space", "Peak memory", "Section 5.1",
          memory, "|T| + M log M", kind="theorem", measure="peak_bytes", ceiling=paper.SPACE),
    Claim("reduction", "Reducing the tree to O(M) vertices", "Lemma 15",
          phases("rooting", "reduction"), "|T| + M", along=_WITH_TREE, ceiling=paper.REDUCTION),
    Claim("reduction-sort", "Sorting the locations on each edge", "Lemma 15",
          phases("sorting"), "|T| + M log M", ceiling=paper.REDUCTION_SORT),
    Claim("after-reduction", "Cover on the reduced tree", "Lemma 15",
          operations - phases("rooting", "sorting", "reduction"), "M log² M", along=_WITH_TREE,
          ceiling=paper.AFTER_REDUCTION),
    Claim("ancestors", "Table of common ancestors", "docs/paper.md",
          phases("ancestors"), "M log M", ceiling=paper.ANCESTORS),
    Claim("decomposition-height", "Centroid decomposition: height", "Lemma 7",
          size("decomposition_height"), "log M", measure="size", ceiling=paper.HEIGHT),
    Claim("decomposition-size", "Centroid decomposition: nodes", "Lemma 7",
          size("decomposition_nodes"), "M", measure="size", ceiling=paper.NODES),
    Claim("decomposition-time", "Centroid decomposition: build", "Lemma 7",
          phases("decomposition"), "M log M", ceiling=paper.DECOMPOSITION),
    Claim("medians", "Finding all medians", "Lemma 1",
          phases("medians"), "M log M", ceiling=paper.MEDIANS),
    Claim("status", "Uncovered points of a range: in all", "Lemma 3",
          phases("status"), "M log n", ceiling=paper.STATUS),
    Claim("status-query", "Uncovered points of a range: costliest operation", "Lemma 3",
          size("costliest_status"), "log n", along=_WITH_POINTS, ceiling=paper.STATUS_QUERY),
    Claim("a1-lists", "Coverage reports (A1): total length of the lists", "Lemma 12",
          size("a1_entries"), "M log M", measure="size", ceiling=paper.A1_LISTS),
    Claim("a1-build", "Coverage reports (A1): build; its lists sort in S steps", "Lemmas 4, 9",
          phases("a1_build"), "M + S", letters=paper.A1_LETTERS, ceiling=paper.A1_BUILD),
    Claim("a1-query", "Coverage reports (A1): q queries that report k points", "Lemma 4",
          phases("a1_query"), "(q log M + k) log n", letters=paper.A1_LETTERS,
          loaded=_loads(size("a1_queries"), n), ceiling=paper.A1_QUERY),
    Claim("a1-removal", "Coverage reports (A1): removals; its lists sort in S steps", "Lemma 9",
          phases("a1_removal"), "M + S", letters=paper.A1_LETTERS,
          loaded=_loads(size("a1_removed"), size("a1_entries")), ceiling=paper.A1_REMOVAL),
    Claim("a2-build", "Candidate centers (A2): build, with A3", "Lemma 5",
          phases("a2_build", "a3_build", "a3_query"), "M log M + n log² M",
          ceiling=paper.A2_BUILD),
    Claim("a2-query", "Candidate centers (A2): costliest query", "Lemma 5",
          _a2_query, "log n", along=_WITH_POINTS,
          loaded=_loads(size("a2_queries"), n), ceiling=paper.A2_QUERY),
    Claim("a2-removal", "Candidate centers (A2): costliest removal", "Lemma 5",
          _a2_removal, "log n", along=_WITH_POINTS, ceiling=paper.A2_REMOVAL),
    Claim("a3-build", "Expected distances (A3): build", "Lemma 6",
          phases("a3_build"), "M log M", ceiling=paper.A3_BUILD),
    Claim("a3-query", "Expected distances (A3): costliest query", "Lemma 6",
          _a3_query, "log M", ceiling=paper.A3_QUERY),
    Claim("k-center-candidates", "k-center: listing the candidate ranges", "Theorem 2",
          _candidates, "n² log n log M", problem="k_center", kind="theorem", along=_WITH_POINTS,
          where=_n_grows, ceiling=paper.CANDIDATES),
    Claim("k-center-search", "k-center: searching the candidate ranges", "Theorem 2",
          operations - _candidates, "|T| + M log² M log n", problem="k_center", kind="theorem",
          ceiling=paper.SEARCH),
    Claim("pair-search", "Iterations for a pair, as the proof counts them", "Lemma 17, proof",
          _bisection, "log n", problem="k_center", fails=True),
    Claim("pair-search-corrected", "Iterations for a pair, recounted", "docs/paper.md",
          _bisection, "log M", problem="k_center", ceiling=paper.BISECTION),

    Claim("sweep-time", "Cover, in all", "docs/sweep.md",
          operations, "|T| + M log M", "sweep", kind="solver", where=_one_method,
          ceiling=sweep.COVER),
    Claim("sweep-tree", "Cover as the tree grows", "docs/sweep.md",
          operations, "|T|", "sweep", kind="solver", along=("vertices",), ceiling=sweep.COVER),
    Claim("sweep-space", "Peak memory", "docs/sweep.md",
          memory, "|T| + M", "sweep", kind="solver", measure="peak_bytes", along=_WITH_TREE,
          where=_one_method, ceiling=sweep.SPACE),
    Claim("sweep-k-center", "k-center: costliest trial range", "docs/sweep.md",
          _decision, "|T| + M log M", "sweep", "k_center", kind="solver", ceiling=sweep.DECISION),
    Claim("sweep-skeletons", "Each point's own subtree and median", "docs/sweep.md",
          phases("skeletons"), "|T| + M log M", "sweep", ceiling=sweep.SKELETONS),
    Claim("sweep-tops", "The highest spot that covers each point", "docs/sweep.md",
          phases("tops"), "M + n log |T|", "sweep", ceiling=sweep.TOPS),
    Claim("sweep-scan", "Scanning for centers, on a budget", "docs/sweep.md",
          phases("sweep"), "|T| + M log M", "sweep", where=_scan_gives_up, ceiling=sweep.SCAN),
    Claim("sweep-hulls", "Searching hulls for centers, in all", "docs/sweep.md",
          phases("hulls"), "|T| + M log M", "sweep", where=_scan_gives_up, ceiling=sweep.HULLS),
    Claim("sweep-stretches", "Hull searches inside a heavy path", "docs/sweep.md, Lemma 4",
          size("stretch_steps"), "|T| + M log M", "sweep",
          where=_scan_gives_up, loaded=_loads(size("stretches"), n),
          ceiling=sweep.STRETCHES),
    Claim("sweep-crossings", "Hull searches across heavy paths", "docs/sweep.md, Lemma 5",
          size("crossing_steps"), "|T| + M log M", "sweep",
          where=_scan_gives_up, loaded=_loads(size("crossings"), n),
          ceiling=sweep.CROSSINGS),

    Claim("naive-time", "Cover, in all", "docs/solvers.md",
          operations, "|T| + M log M + nM", "naive", kind="solver", along=_WITH_POINTS,
          ceiling=baselines.NAIVE),
    Claim("naive-tree", "Cover as the tree grows", "docs/solvers.md",
          operations, "|T|", "naive", kind="solver", along=("vertices",), ceiling=baselines.NAIVE),
    Claim("naive-k-center", "k-center: costliest trial range", "docs/solvers.md",
          _decision, "|T| + M log M + nM", "naive", "k_center", kind="solver",
          ceiling=baselines.NAIVE_DECISION),
    Claim("path-time", "Cover, in all", "docs/solvers.md",
          operations, "|T| + M log M", "path", kind="solver", ceiling=baselines.PATH),
    Claim("path-k-center", "k-center: costliest trial range", "docs/solvers.md",
          _decision, "|T| + M log M", "path", "k_center", kind="solver",
          ceiling=baselines.PATH_DECISION),
    Claim("kariv-hakimi-time", "Cover, with few points on an edge", "docs/solvers.md",
          operations, "|T| + M", "kariv-hakimi", kind="solver", where=M <= 2 * T),

    Claim("control-naive", "Cover, as if it were subquadratic", "control",
          operations, "M log² M", "naive", kind="control", where=8 * n >= M),
    Claim("control-paper", "Cover, as if it were linear", "control",
          operations, "M", kind="control"),
)
# fmt: on
