"""A user's solver, as the folder beside it ran it."""

from algorithms import cover


def solve(instance, covering_range):
    return cover(instance, covering_range)
