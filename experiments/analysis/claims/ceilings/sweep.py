"""The ceilings of `sweep`. Sorting t items takes under 1.5 t ⌈log t⌉ + t steps."""

from dataclasses import replace

import polars as pl

from experiments.analysis.claims.ceilings.formulas import ROOTING, Formulas, total
from experiments.analysis.claims.trial_counts import column, size

_FORMULAS = Formulas()
_ceiling, _count = _FORMULAS.ceiling, _FORMULAS.define

USES_HULLS = column("ops_hulls").is_not_null()

# Bucketing the points takes 2n + |T| / 2 + 2 steps. A location is copied, sorted twice, and linked
# by an ancestor query of 1 + log |T| steps. Each of under 2M nodes takes four. With centers at
# vertices, a point takes one step more, and a location two more queries.
SKELETONS = _ceiling("3M (ceil(log M) + log |T|) + 14M + 3n + |T| / 2 + 2")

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
# several paths. Bucketing takes two steps a probe. A probe bisects its first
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

# In k-center the counts are sums over all decisions, which only adds room for the costliest.
_HULLS_IF_USED = replace(HULLS, limit=pl.when(USES_HULLS).then(HULLS.limit).otherwise(0))
DECISION = total(TOPS, SCAN, _HULLS_IF_USED)
COVER = total(ROOTING, SKELETONS, DECISION)

# Bytes, as if no array were ever freed, and rounded up. The instance takes 192 for a vertex or a
# location, and a point takes 512. Each of 2M nodes takes 64 to build its skeleton, and 160 as a
# probe. Each of n + |T| / 2 changes takes 160 in two fronts and its fans, and a vertex 48 more.
# Python's objects get 1 MiB.
SPACE = _ceiling("640 M + 672 n + 320 |T| + 2^20")
