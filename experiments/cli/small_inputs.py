"""A command answers one question, so on a small input, loading numba would be most of its time."""

from collections.abc import Iterator
from contextlib import contextmanager

from experiments.cli.console import reported_plainly

# Work that outgrows these limits goes on compiled. By then it has lost less time than it takes
# to load numba. A call cannot be broken off, so the size of its arrays must keep it short.
_SECONDS = 0.2
_ARRAY_BYTES = 2**16
"""About a thousand locations."""
_ARRAY_BYTES_OF_OTHER_SOLVERS = 2**11
"""They take longer over the same arrays: `naive` is quadratic in them."""


@contextmanager
def answering(solver: str | None = None) -> Iterator[None]:
    """Report errors plainly, and run kernels as plain Python for as long as that is faster."""
    from algorithms.kernels.interpreting import interpreting
    from algorithms.solvers import DEFAULT_SOLVER

    is_default = solver in (None, DEFAULT_SOLVER)
    array_bytes = _ARRAY_BYTES if is_default else _ARRAY_BYTES_OF_OTHER_SOLVERS
    with reported_plainly(), interpreting(_SECONDS, array_bytes):
        yield
