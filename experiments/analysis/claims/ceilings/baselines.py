"""The ceilings of `naive` and `path`. Sorting t items takes under 1.5 t ⌈log t⌉ + t steps."""

from experiments.analysis.claims.ceilings.formulas import ROOTING, Formulas, total

_ceiling = Formulas().ceiling

# With centers at vertices, `naive` splits the locations into 2M sites. It reads each site seven
# times besides sorting it, and each vertex four times, to span a tree of at most 4M + 1 nodes.
_NAIVE_SPAN = _ceiling("4 |T| + 14M + 3 + 3M ceil(log(2M))")
# A top takes three passes over the nodes, two over the point's sites, and 2 + 3 log |T| steps in
# `ancestor_at_depth`. Each of at most n centers takes one pass over the nodes and the sites.
NAIVE_DECISION = _ceiling("n (18M + 7 + 3 log |T|) + 4M")
NAIVE = total(ROOTING, _NAIVE_SPAN, NAIVE_DECISION)

# `path` signs and sorts each point's locations, and reads them twice for the median.
_PATH_MEDIANS = _ceiling("4M + n + 1 + 1.5 M ceil(log M)")
# It reads them twice for an interval's end and twice to pierce it. It sorts the n ends, and finds
# each center's edge by bisection.
PATH_DECISION = _ceiling("4M + 2 + n (2 + 1.5 ceil(log n) + ceil(log |T|))")
PATH = total(ROOTING, _PATH_MEDIANS, PATH_DECISION)
