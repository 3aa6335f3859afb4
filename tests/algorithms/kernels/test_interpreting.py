"""As plain Python, every kernel must do exactly what it does compiled."""

import sys
from contextlib import contextmanager

import numpy as np
import pytest

from algorithms import cover, k_center, nearest_centers, verify
from algorithms.kernels.interpreting import interpreting
from algorithms.solvers import SOLVERS
from algorithms.sweep.decider import Sweep
from algorithms.tolerance import reach_at
from algorithms.work import Work
from generators import default_range, generate
from tests.support.kernels import fresh_kernel, has_to_compile
from tests.support.solvers import accepts


@contextmanager
def plain_python(monkeypatch):
    """With no compiled call, and with an error for a sum or product of integers that wraps."""
    usual = np.errstate
    with monkeypatch.context() as patch, interpreting():
        patch.setattr(np, "errstate", lambda **asked: usual(**_strict(asked)))
        yield


def _strict(asked):
    return asked | {"over": "raise"} if asked == {"all": "ignore"} else asked


def facts(solution):
    centers, work = solution.centers, solution.work
    arrays = centers.edge, centers.offset, solution.assignment, solution.witnesses
    return (
        [array.tolist() for array in arrays],
        solution.covering_range,
        work.operations,
        work.sizes,
    )


def answers(family, size, solver, k=None):
    instance = generate(family, size)
    assert accepts(solver, instance)
    solutions = [cover(instance, default_range(family, instance), solver)]
    if k is not None:
        solutions.append(k_center(instance, k, solver))
    if k is not None and SOLVERS[solver].decider:
        existing = solutions[-1].centers
        solutions.append(k_center(instance, 1, solver, centers_at="vertices", existing=existing))
    for solution in solutions:
        verify(instance, solution)
    return [facts(solution) for solution in solutions]


def answers_by_hulls(family, size):
    instance = generate(family, size)
    sweep = Sweep(instance, "anywhere", Work())
    sweep.scan_budget = -1
    placement = sweep.place(reach_at(instance, default_range(family, instance)))
    nearest = nearest_centers(instance, placement.centers)
    return placement.assignment.tolist(), np.array(nearest).tolist(), sweep.work.operations


def slow(*case):
    return pytest.param(*case, marks=pytest.mark.slow)


SMALL = [
    ("random-weighted", 48, "sweep", 2),
    ("sweep-hard", 48, "sweep", 2),
    ("hull-heavy", 48, "paper", 2),
    ("star-weighted", 48, "naive", 2),
    ("path-weighted", 48, "path", 2),
    ("random-certain", 48, "kariv-hakimi", None),
]


@pytest.mark.parametrize(
    ("family", "size", "solver", "k"),
    [
        *SMALL,
        ("caterpillar", 120, "paper", 3),
        slow("caterpillar", 3000, "sweep", 3),
        slow("random-weighted", 2000, "paper", None),
        slow("random", 1200, "naive", None),
        slow("path-scattered", 3000, "path", 3),
        slow("caterpillar-certain", 3000, "kariv-hakimi", None),
    ],
)
def test_answers_and_counts_are_the_same(monkeypatch, family, size, solver, k):
    with plain_python(monkeypatch):
        plain = answers(family, size, solver, k)
    assert plain == answers(family, size, solver, k)


@pytest.mark.parametrize(("family", "size"), [("hull-heavy", 200), slow("sweep-hard", 3000)])
def test_the_hulls_of_the_sweep_are_the_same(monkeypatch, family, size):
    with plain_python(monkeypatch):
        plain = answers_by_hulls(family, size)
    assert plain == answers_by_hulls(family, size)


@pytest.mark.slow
def test_no_count_of_steps_is_a_small_integer():
    """It would wrap only after 2³¹ steps, which no test can wait for."""
    kinds = {}

    def note(frame, what, _):
        if what == "return" and "steps" in frame.f_code.co_varnames:
            kinds[frame.f_code.co_name, type(frame.f_locals.get("steps", 0))] = True

    sys.setprofile(note)
    try:
        with interpreting():
            for family, _, solver, k in SMALL:
                answers(family, 24, solver, k)
            answers_by_hulls("hull-heavy", 24)
    finally:
        sys.setprofile(None)
    assert len(kinds) > 40
    assert [name for name, kind in kinds if kind not in (int, np.int64)] == []


@pytest.mark.parametrize(
    ("limits", "compiles"),
    [
        ({}, False),
        ({"array_bytes": 16}, False),
        ({"array_bytes": 15}, True),
        ({"seconds": 1e-9}, True),
    ],
)
def test_work_goes_on_compiled_once_it_passes_a_limit(tmp_path, monkeypatch, limits, compiles):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    with interpreting(**limits):
        assert has_to_compile(fresh_kernel(tmp_path)) == compiles
