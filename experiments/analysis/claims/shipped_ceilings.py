"""The ceilings of the shipped claims, each with its derivation from the loops that it bounds.

A ceiling's text is its formula. Besides M, n and |T| it may use the counts in `COUNTS`. Each of
those is capped by a ceiling of its own, so a structure that grows too large earns no extra room,
and every ceiling implies the bound of its claim. Logarithms are to base 2, and at least 1.
"""

from functools import reduce
from operator import add

import numpy as np
import polars as pl

from experiments.analysis.claims.claim import Ceiling
from experiments.analysis.claims.trial_counts import column, size
from experiments.bound_text import parse_bound
from experiments.trials.axes import SIZE_VARIABLES

COUNTS = {name: column(stored) for name, stored in SIZE_VARIABLES.items()}


def _value(text: str) -> pl.Expr:
    """Null on a trial that lacks one of the counts."""
    formula = parse_bound(text, COUNTS)

    def evaluate(rows: pl.Series) -> pl.Series:
        counts = {count.name: count.to_numpy() for count in rows.struct.unnest()}
        return pl.Series(np.asarray(formula.at(counts)), nan_to_null=True)

    used = pl.struct(COUNTS[name].alias(name) for name in sorted(formula.variables))
    return used.map_batches(evaluate, pl.Float64, is_elementwise=True)


def _ceiling(text: str, measured: pl.Expr | None = None) -> Ceiling:
    return Ceiling(text, _value(text), measured)


def _count(name: str, count: pl.Expr, most: str) -> None:
    COUNTS[name] = count.clip(upper_bound=_value(most))


# The paper's decomposition (paper/decomposition.py). The reduced tree has at most 2M edges, a
# child has at most 2/3 of its parent's, a leaf has one, and an inner node has two children or more.
HEIGHT = _ceiling("log_1.5(2M)")
NODES = _ceiling("4M")
_count("height", size("decomposition_height"), HEIGHT.text)
_count("nodes", size("decomposition_nodes"), NODES.text)

# `build_tree` passes over at most 2M + 1 vertices once, and once for each further row of its table.
ANCESTORS = _ceiling("(2M + 1) (1 + log(2M + 1))")

# `medians._descend` visits each node and settles each point. For each of up to four children it
# reads the piece's locations and its list, and those of one level are disjoint.
MEDIANS = _ceiling("nodes + n + 4 (M + n) height")

# `first_active` climbs a level in at most two steps, and descends in one. `deactivate` only climbs.
STATUS_QUERY = _ceiling("1 + 3 ceil(log n)")
# The greedy pass asks once at each vertex that it visits, and at most once for each center and
# each point. Fewer than 2n + ⌈log n⌉ flags are set, and each is cleared once.
_count("visits", column("ops_greedy"), "2M + 1")
STATUS = _ceiling("(visits + 2n) (1 + 3 ceil(log n)) + 4n + 2 ceil(log n)")

# A location puts its point in the lists of at most three siblings on each level, and of its leaf.
A1_LISTS = _ceiling("M (1 + 3 height)")
_count("entries", size("a1_entries"), A1_LISTS.text)
# S = Σ t ⌈log t⌉ over the lists. A list holds a point once, so its length t is at most n; trials
# that were stored without S get that bound in its place.
_MOST_S = "entries ceil(log n)"
_count("S", size("a1_entry_levels").fill_null(_value(_MOST_S)), _MOST_S)

# A list costs two steps, t to copy, and a sort. That takes 35 steps at most for each run of 8, and
# on each of ⌈log t⌉ − 3 levels t to merge and t / 2 to move left runs aside; short last runs add
# under t in all. So a sort is under 1.5 t ⌈log t⌉ + t. A hull then takes t steps to clear, t − 1 to
# start its bridges, and one for each point that a bridge drops for good. A heap takes fewer.
A1_BUILD = _ceiling("2 nodes + 5 entries + 1.5 S")

# `report_covered` takes a step on each level, and finds one extreme point there that is not
# covered and one for each point that it reports, in 1 + ⌈log t⌉ steps each.
_count("queries", size("a1_queries"), "n")
_count("reported", size("a1_reported"), "n")
A1_QUERY = _ceiling("queries height (2 + ceil(log n)) + reported (1 + ceil(log n))")

# Finding an entry and passing down and up its hull's tree take 2 + 3 ⌈log t⌉ steps. A repair, one
# at most on each level, brings D hidden points onto the node's hull. In `_find_bridge` a round of
# stride s costs s + 1, and at most 2s to widen again, and a stride above D is the last. That is 7
# steps if D < 2, and under 12 D otherwise. Widening may also pass points that are new on a child's
# hull, once each. A point that has come onto a hull stays there until it is deleted.
_count("deleted", size("a1_removed"), "entries")
_count("hidden", size("a1_hidden"), "S")
_count("repairs", size("a1_repairs"), "S")
A1_REMOVAL = _ceiling("2 deleted + 3 min(S, deleted ceil(log n)) + 7 repairs + 13 hidden")

# `candidate_center` takes a step on each of the ⌈log n⌉ + 1 levels of its tree, and one before
# them. `remove_candidate` takes one on each level.
A2_QUERY = _ceiling("2 + ceil(log n)", size("costliest_a2_query"))
A2_REMOVAL = _ceiling("1 + ceil(log n)", size("costliest_a2_removal"))

# `build_lists` reads each location and each node once. On each level it reads the locations once
# more, and for each of up to four children again, with two passes over a list that is no longer.
A3_BUILD = _ceiling("M + nodes + 13 M height")
# `expected_distance` follows one link on each level.
A3_QUERY = _ceiling("height", size("costliest_a3_query"))

# To A3's build, A2 adds a walk over the visits and fewer than 2n nodes. Each point bisects a path
# of at most 2M + 1 vertices, with a step and an A3 query each time, and has one query more.
A2_BUILD = _ceiling(f"{A3_BUILD.text} + visits + n (2 + ceil(log(2M + 2))) (1 + height)")

# Splitting a piece reads its edges at most seven times: twice for the centroid, in three moves and
# in two searches. Ranking reads each edge, node and location once, T_m reads each vertex and point,
# and the greedy pass takes a step at each visit. It asks A2 at most once there, and removes each
# point once.
_THE_REST = _ceiling(
    "14 M height + nodes + 5M + 1 + n + visits (3 + ceil(log n)) + n (1 + ceil(log n))"
)
_PHASES = ANCESTORS, MEDIANS, STATUS, A1_BUILD, A1_QUERY, A1_REMOVAL, A2_BUILD, _THE_REST
AFTER_REDUCTION = Ceiling(
    "the sum of its phases' ceilings", reduce(add, (phase.limit for phase in _PHASES))
)

# Bytes, as if no array were ever freed. An entry takes 20 in its list and 44 in its hull, and a
# link or a cell of the ancestor table takes 4. All other arrays and temporaries come, rounded up,
# to 96 for each of 4M nodes, 224 for each of 2M reduced vertices, 192 for a location, 512 for a
# point, and 192 for a vertex or location of the instance itself. Python's objects get 1 MiB.
SPACE = _ceiling(
    "64 entries + 16 M height + 4 (2M + 1) (1 + log(2M + 1)) + 1216 M + 512 n + 192 |T| + 2^20"
)

# `_balanced_value` halves a path of at most 2M edges until one is left.
BISECTION = _ceiling("ceil(log(2M))", size("longest_bisection"))

# For a point with m locations, `tops._climb` passes at most 2m − 2 skeleton edges. Then
# `ancestor_at_depth` takes a step, crosses at most log |T| light edges, doubles a stride at most
# as often, and bisects at most once more often.
TOPS = _ceiling("2M + 3n log |T|")

# The scan stops within one probe of its budget, (M + n) (1 + log M) / 2. That probe takes a step,
# and reads at most n + |T| / 2 changes on 1 + log |T| paths. The tops on its edge take 2n to try,
# and 1.5 n ⌈log n⌉ + n to sort. Bucketing and climbing take 2n + 2 |T| + 1.
SCAN = _ceiling("(M + n) (1 + log M) / 2 + 1.5 n ceil(log n) + 6n + 2.5 |T| + log |T| + 3")

# Lemma 3 of docs/sweep.md, for q searches on a chain of L links. Each search takes a step to start,
# and the walk leaves at most 1 + log(1 + L) roots, and two children of each node that it enters.
# Of height h >= 2 it enters at most min(q, L / (2^h − 1)), and those sum to at most
# q log(1 + L / q). So the walk takes at most 1 + 3 q log(1 + L / q) steps.
# C is the sum of q log(1 + L / q) over the chains. Its cap is Lemma 5's, for fewer than 2M probes.
_count("crossings", size("crossings"), "2M log |T|")
_count("chains", size("chains"), "crossings")
_count("C", size("chain_levels"), "4M log(3M) + 3M log |T|")
CROSSINGS = _ceiling("crossings + chains + 3C")

# Lemma 4. `best_in_window` finds a cut in log(changes) steps, and makes two such searches with
# q = 1. For each bit of the cut a change is linked at most once, and unlinked at most once. Only
# those on paths with two or more take part: each but a path's first is one of n centers or of n − 1
# branchings between them, so they are fewer than 4n.
_count("stretches", size("stretches"), "2M")
_count("changes", size("changes"), "1 + n + |T| / 2")
STRETCHES = _ceiling("stretches (4 + 7 log changes) + 2 min(changes, 4n) ceil(log changes)")

# Besides those two kinds of search, the batches sort the probes and the *crossers*, which span
# several paths, as A1 sorts a list. Bucketing takes two steps a probe. A probe bisects its first
# path, in 1 + log(changes) steps, and takes one to finish. Each of at most log |T| rounds takes two
# for a crosser. The rest is linear: 2M skeleton nodes, 7 |T| for levels, buckets and climbing, and
# two steps a change for its path's fan.
_count("probes", size("probes"), "2M")
_count("crossers", size("crossers"), "probes")
_searches = size("stretch_steps") + size("crossing_steps")
_count("searches", _searches, f"{STRETCHES.text} + {CROSSINGS.text}")
HULLS = _ceiling(
    "searches + probes (5 + 1.5 ceil(log probes) + log changes)"
    " + crossers (1 + 1.5 ceil(log crossers) + 2 log |T|) + 2M + 7 |T| + 2 changes + 6"
)
