"""The ceilings of `paper`."""

import math

from experiments.analysis.claims.ceilings.formulas import ROOTING, Formulas, repeated, total
from experiments.analysis.claims.trial_counts import column, size

_FORMULAS = Formulas()
_ceiling, _count = _FORMULAS.ceiling, _FORMULAS.define

# `span_sorted` passes over the tree twice, and over the locations and at most 2M + 1 nodes once.
# The locations are copied once, and the way back takes a step for each center and each edge.
REDUCTION = total(ROOTING, _ceiling("3 |T| + 4M + n + 1"))

# Bucketing by edge takes two steps a location and two a vertex. A sort of t items takes 35 steps at
# most for each run of 8, and on each of ⌈log t⌉ − 3 levels t to merge and t / 2 to move left runs
# aside; short last runs add under t in all. So it is under 1.5 t ⌈log t⌉ + t.
REDUCTION_SORT = _ceiling("2 |T| + 3M + 2 + 1.5 M ceil(log M)")

# The paper's decomposition (paper/decomposition.py). The reduced tree has at most 2M edges, a
# child has at most 2/3 of its parent's, a leaf has one, and an inner node has two children or more.
HEIGHT = _ceiling("log_1.5(2M)")
NODES = _ceiling("4M")
_count("height", size("decomposition_height"), HEIGHT.text, has_claim=True)
_count("nodes", size("decomposition_nodes"), NODES.text, has_claim=True)

# Splitting a piece reads its edges at most seven times: twice for the centroid, in three moves and
# in two searches. Ranking reads each edge, node and location once.
DECOMPOSITION = _ceiling("14 M height + nodes + 3M")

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
_count("entries", size("a1_entries"), A1_LISTS.text, has_claim=True)
# S = Σ t ⌈log t⌉ over the lists. A list holds a point once, so its length t is at most n; trials
# that were stored without S get that bound in its place.
_count("S", size("a1_entry_levels").fill_null(math.inf), "entries ceil(log n)")

# A list costs two steps, t to copy, and a sort. A hull then takes t steps to clear, t − 1 to start
# its bridges, and one for each point that a bridge drops for good. A heap takes fewer.
_A1_BUILD = "2 nodes + 5 entries + 1.5 S"
A1_BUILD = _ceiling(_A1_BUILD, in_bound=("S",))

# `report_covered` takes a step on each level, and finds one extreme point there that is not
# covered and one for each point that it reports, in 1 + ⌈log t⌉ steps each.
_count("queries", size("a1_queries"), "n")
_count("reported", size("a1_reported"), "n")
_A1_QUERY = "queries height (2 + ceil(log n)) + reported (1 + ceil(log n))"
A1_QUERY = _ceiling(_A1_QUERY, in_bound=("queries", "reported"))
A1_LETTERS = {
    letter: _FORMULAS.value(count)
    for letter, count in {"S": "S", "q": "queries", "k": "reported"}.items()
}
"""The variables of the bounds on A1."""

# Finding an entry and passing down and up its hull's tree take 2 + 3 ⌈log t⌉ steps. A repair, one
# at most on each level, brings D hidden points onto the node's hull. In `_find_bridge` a round of
# stride s costs s + 1, and at most 2s to widen again, and a stride above D is the last. That is 7
# steps if D < 2, and under 12 D otherwise. Widening may also pass points that are new on a child's
# hull, once each. A point that has come onto a hull stays there until it is deleted.
_count("deleted", size("a1_removed"), "entries")
_count("hidden", size("a1_hidden"), "S")
_count("repairs", size("a1_repairs"), "S")
_A1_REMOVAL = "2 deleted + 3 min(S, deleted ceil(log n)) + 7 repairs + 13 hidden"
A1_REMOVAL = _ceiling(_A1_REMOVAL, in_bound=("S",))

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

# T_m reads each vertex and point, and the greedy pass takes a step at each visit. It asks A2 at
# most once there, and removes each point once.
_GREEDY = _ceiling("2M + 1 + n + visits (3 + ceil(log n)) + n (1 + ceil(log n))")
_A1 = total(_ceiling(_A1_BUILD), _ceiling(_A1_QUERY), _ceiling(_A1_REMOVAL))
AFTER_REDUCTION = total(ANCESTORS, DECOMPOSITION, MEDIANS, STATUS, _A1, A2_BUILD, _GREEDY)
COVER = total(REDUCTION, REDUCTION_SORT, AFTER_REDUCTION)

# Bytes, as if no array were ever freed. An entry takes 20 in its list and 44 in its hull, and a
# link or a cell of the ancestor table takes 4. All other arrays and temporaries come, rounded up,
# to 96 for each of 4M nodes, 224 for each of 2M reduced vertices, 192 for a location, 512 for a
# point, and 192 for a vertex or location of the instance itself. Python's objects get 1 MiB.
SPACE = _ceiling(
    "64 entries + 16 M height + 4 (2M + 1) (1 + log(2M + 1)) + 1216 M + 512 n + 192 |T| + 2^20"
)

# `_balanced_value` halves a path of at most 2M edges until one is left.
BISECTION = _ceiling("ceil(log(2M))", size("longest_bisection"))

# Jump pointers take 2M + 1 steps. Each of n (n + 1) / 2 candidates takes two steps, its part of a
# sort, and two A3 queries at each end of its path. Each halving finds an ancestor, in at most
# 1 + 3 log(2M + 1) steps, and makes two more. That is n² log² M, which is the claim's bound where n
# grows like a power of M. Those are the only series that the claim is judged on.
CANDIDATES = _ceiling(
    "2M + 1 + 0.5 n (n + 1) (3 + 3 ceil(log n) + 4 height"
    " + ceil(log(2M)) (1 + 3 log(2M + 1) + 2 height))"
)

# Bisecting at most n² candidates takes 1 + 2 ⌈log n⌉ decisions, and the witnesses take one more.
# None costs more than a cover. Its counts are sums over all decisions, which only adds room.
_count("decisions", size("decisions"), "2 + 2 ceil(log n)")
SEARCH = total(REDUCTION, REDUCTION_SORT, repeated(AFTER_REDUCTION, _ceiling("decisions")))
