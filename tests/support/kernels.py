"""A kernel that compiles in an instant, with a cache of its own."""

import importlib.util

import numpy as np

from algorithms.kernels.compilation import on_first_compilation

SOURCE = """
from algorithms.kernels.compilation import lean_kernel

@lean_kernel
def last(numbers):
    return numbers[len(numbers) - 1]
"""


def fresh_kernel(folder):
    """The kernel as a new process would find it: with nothing compiled, but for its cache."""
    file = folder / "tiny.py"
    file.write_text(f"{SOURCE}# {folder}")
    spec = importlib.util.spec_from_file_location("tests.support.kernels", file)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.last


def has_to_compile(kernel):
    """Call it with two types of array, and check both answers."""
    compilations = []
    with on_first_compilation(lambda: compilations.append(True)):
        assert kernel(np.array([1.5, 2.5])) == 2.5
        assert kernel(np.array([3, 4])) == 4
    return bool(compilations)
