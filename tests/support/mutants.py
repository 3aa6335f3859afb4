"""Mutants: patches that leave a solver's answers right, and break the bound of one lemma."""

from typing import NamedTuple


class Mutant(NamedTuple):
    claim: str
    family: str
    powers: range
    """Its sizes are 2 to these."""
    file: str
    edits: dict[str, str]
    """Text that stands in the file once, and what takes its place."""
    settings: str = ""
    """More lines for its experiment file."""

    def patched(self, source):
        for old, new in self.edits.items():
            assert source.count(old) == 1, f"{self.file} does not hold this once: {old}"
            source = source.replace(old, new)
        return source


_FOLLOW_LINKS = """\
        place = lists.links[lists.link_start[node] + place]
        steps += 1
"""
_SEARCH_EACH_LIST = """\
        low, high = lists.start[node], lists.start[node + 1]
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if lists.point[middle] < point else (low, middle)
            steps += 1
        if low < lists.start[node + 1] and lists.point[low] == point:
            place = ~(low - lists.start[node])
        steps += 1
"""
_START_CLIMBING = "    node, last, steps = leaves + start, leaves + stop - 1, 1\n"
_SCAN_THE_FLAGS = """\
    while node < last and not status[node]:
        node, steps = node + 1, steps + 1
"""
_CUT_OFF_THE_LAST_EDGE = "wide(tree.parent[edges[-1].vertex]), len(edges) - 1, len(edges), 1"
_SORT_BY_INSERTION = """\
def _sort_by_insertion(group, groups, key):
    from algorithms.kernels import sorting

    order, start, steps = sorting.bucketed(group, groups)
    rows = sorting.Keyed(key.take(order), order)
    for first, stop in zip(start[:-1].tolist(), start[1:].tolist()):
        steps += 1 + sorting._insertion_sort(rows, first, stop)
    return start, rows, steps


"""
_SHARE_THE_CHAIN = """\
                best, read = hulls.best_in_fan(fan, chain.cursor, steepness(probe))
                chain.cursor, chain.searches = best, chain.searches + 1
"""
_COUNT_A_CHAIN_FOR_EACH_SEARCH = """\
                best, read = hulls.best_in_fan(fan, first, steepness(probe))
                tally.chains += 1
                tally.chain_levels += int(np.log2(1 + sweep.path_links[first].length) + 0.5)
"""

MUTANTS = {
    "no-cursor": Mutant(
        "sweep-crossings",
        "sweep-hard",
        range(10, 19),
        "algorithms/sweep/batches.py",
        {"best_in_fan(fan, chain.cursor,": "best_in_fan(fan, first,"},
    ),
    "a3-searches-each-level": Mutant(
        "a3-query",
        "hull-heavy",
        range(9, 16),
        "algorithms/paper/expected_distance.py",
        {_FOLLOW_LINKS: _SEARCH_EACH_LIST},
    ),
    "hull-repair-scans": Mutant(
        "a1-removal",
        "hull-heavy",
        range(8, 15),
        "algorithms/paper/hull.py",
        {"steps, stride = 0, 2\n": "steps, stride = 0, len(hull)\n"},
    ),
    "status-scans": Mutant(
        "status",
        "path",
        range(9, 16),
        "algorithms/paper/range_status.py",
        {_START_CLIMBING: _START_CLIMBING + _SCAN_THE_FLAGS},
    ),
    "no-centroid": Mutant(
        "decomposition-height",
        "random",
        range(7, 13),
        "algorithms/paper/decomposition.py",
        {
            "_centroid(edges, top)": _CUT_OFF_THE_LAST_EDGE,
            "np.zeros(_MOST_PENDING,": "np.zeros(len(nodes),",
        },
    ),
    "quadratic-sort": Mutant(
        "reduction-sort",
        "random",
        range(8, 13),
        "algorithms/paper/reduction.py",
        {
            "def reduce_to_vertices(": _SORT_BY_INSERTION + "def reduce_to_vertices(",
            "steps = sort_by_group(": "steps = _sort_by_insertion(",
        },
        "vertices = 2",
    ),
}

SHARING_NOTHING = Mutant(
    "sweep-crossings",
    "sweep-hard",
    range(10, 19),
    "algorithms/sweep/batches.py",
    {
        _SHARE_THE_CHAIN: _COUNT_A_CHAIN_FOR_EACH_SEARCH,
        "    tally.chain_levels = round(levels)\n": "",
    },
)
"""As `no-cursor`, but it counts truthfully that each search has a chain to itself. So the ceiling,
which is made of those counts, rises with its cost."""
