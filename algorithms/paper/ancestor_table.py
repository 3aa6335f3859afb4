"""The reduced tree, with the ancestor queries that Sections 5.3 and 6 take from the literature."""

from typing import NamedTuple

import numpy as np

from algorithms.kernels.array_types import Floats, Ints, wide
from algorithms.kernels.compilation import inline_kernel, lean_kernel


class Tree(NamedTuple):
    """A rooted tree in pre-order. An edge goes by the number of its lower end."""

    parent: Ints
    depth: Floats
    """Distance from the root."""
    stop: Ints
    """The subtree of `v` is the vertices from `v` up to `stop[v]`."""
    least_parent: Ints
    """A sparse table: `[j, v]` is the least parent of the 2^j vertices from `v` on."""
    log2: Ints
    """Each number's logarithm, rounded down."""


class Levels(NamedTuple):
    level: Ints
    """The number of edges up to the root."""
    jump: Ints
    """An ancestor, so chosen that any other is O(log M) jumps and parent steps away."""


def build_tree(parent: Ints, depth: Floats) -> tuple[Tree, int]:
    """The tree with these parents, in O(M log M); and the operations spent."""
    count = len(parent)
    table = np.empty((count.bit_length(), count), np.int32)
    tree = Tree(parent, depth, np.zeros(count, np.int32), table, np.zeros(count, np.int8))
    operations = _find_stops(parent, tree.stop)
    table[0] = parent
    for row in range(1, len(table)):
        half, filled = 1 << (row - 1), count + 1 - (1 << row)
        halves = table[row - 1, :filled], table[row - 1, half : half + filled]
        operations += np.minimum(*halves, out=table[row, :filled]).size
        tree.log2[2 * half : 4 * half] = row
    return tree, operations


@lean_kernel
def _find_stops(parent: Ints, stop: Ints) -> int:
    for vertex in range(len(parent) - 1, 0, -1):
        stop[vertex] = max(stop[vertex], vertex + 1)
        stop[parent[vertex]] = max(stop[parent[vertex]], stop[vertex])
    return len(parent)


@inline_kernel
def is_ancestor(tree: Tree, upper: int, vertex: int) -> bool:
    """Whether `upper` is `vertex` or lies on its way to the root, in O(1)."""
    return (upper <= vertex) & (vertex < tree.stop[upper])


@inline_kernel
def common_ancestor(tree: Tree, u: int, v: int) -> int:
    """The lowest common ancestor in O(1): the least parent met after one and up to the other."""
    first, last = min(u, v), max(u, v)
    if last < tree.stop[first]:
        return first
    row = wide(tree.log2[last - first])
    return min(tree.least_parent[row, first + 1], tree.least_parent[row, last + 1 - (1 << row)])


@inline_kernel
def path_length(tree: Tree, u: int, v: int) -> float:
    fork = tree.depth[common_ancestor(tree, u, v)]
    return (tree.depth[u] - fork) + (tree.depth[v] - fork)


def build_levels(tree: Tree) -> tuple[Levels, int]:
    """Skew-binary jump pointers, in O(M); and the operations spent."""
    levels = Levels(np.zeros_like(tree.parent), np.zeros_like(tree.parent))
    return levels, _link_jumps(tree.parent, levels.level, levels.jump)


@lean_kernel
def _link_jumps(parent: Ints, level: Ints, jump: Ints) -> int:
    for vertex in range(1, len(parent)):
        above = parent[vertex]
        once, twice = jump[above], jump[jump[above]]
        level[vertex] = level[above] + 1
        jump[vertex] = twice if level[above] - level[once] == level[once] - level[twice] else above
    return len(parent)


@inline_kernel
def level_ancestor(tree: Tree, levels: Levels, vertex: int, level: int) -> tuple[int, int]:
    """The ancestor of `vertex` at this level, in O(log M); and the steps."""
    steps = 1
    while levels.level[vertex] > level:
        jump = levels.jump[vertex]
        vertex = jump if levels.level[jump] >= level else tree.parent[vertex]
        steps += 1
    return vertex, steps
