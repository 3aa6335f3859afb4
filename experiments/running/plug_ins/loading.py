"""Making sure that a worker has the code under whose hash its rows will be stored."""

import inspect
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from experiments.running import fingerprints
from experiments.running.failures import SetupError, described, traceback_of
from experiments.running.measuring import meters
from experiments.running.plug_ins.pickled import resolved
from experiments.running.plug_ins.sources import name_clash
from experiments.running.trial import CaseRecipe, Implementation, UserFamily
from experiments.running.workers.serving import Supervision

_IMPORT_SECONDS = 300.0


def set_up(supervision: Supervision, solver: Implementation, has_run: bool) -> None:
    entry, label = solver.entry, f"solver {solver.entry.name}"
    if has_run and entry.command:
        # It may have written to a file that its arguments name, such as a log.
        _require_same(label, fingerprints.harness_hash, solver.harness)
    else:
        _require_same(label, lambda: _code_of(solver), solver.code)
    if entry.function is not None:
        function = _load(supervision, label, entry.function, solver.folders)
        for name in entry.parameters:
            if not takes_keyword(function, name):
                raise SetupError(f"{label}: the function does not take a parameter {name}")


def takes_keyword(function: Callable[..., Any], name: str, *, by_name: bool = False) -> bool:
    """Whether a solver takes this keyword after its instance and question.

    `**keywords` take any, unless it is asked for `by_name`. So does a function with no signature,
    as one written in C may be.
    """
    try:
        signature = inspect.signature(function)
    except ValueError:
        return not by_name
    try:
        bound = signature.bind_partial("instance", "question", **{name: None})
    except TypeError:
        return False
    return name in bound.arguments or not by_name


def set_up_family(supervision: Supervision, recipe: CaseRecipe) -> None:
    family, label = recipe.user_family, f"family {recipe.family}"
    assert family is not None
    _require_same(label, lambda: _code_of(family), family.code)
    function = _load(supervision, label, family.entry.function, family.folders)
    try:
        inspect.signature(function).bind(recipe.size, recipe.seed, **recipe.keywords)
    except TypeError as error:
        arguments = ", ".join(["size", "seed", *(f"{name}=..." for name in recipe.keywords)])
        raise SetupError(f"{label} cannot be called with ({arguments}): {error}") from None


def require_no_clash(error: BaseException, folders: Sequence[Path]) -> None:
    """Stop the run if an import failed because a module of the same name hides the user's."""
    if isinstance(error, ImportError) and (clash := name_clash(error.name or "", folders)):
        raise SetupError(clash) from None


def _code_of(plug_in: Implementation | UserFamily) -> str:
    return fingerprints.fingerprint(plug_in.entry, plug_in.folders).code


def _require_same(label: str, find_hash: Callable[[], str], expected: str) -> None:
    try:
        found = find_hash()
    except ValueError as error:
        raise SetupError(f"on a worker, {error}") from None
    if found != expected:
        raise SetupError(
            f"a worker's code for {label} is not the code that the run began with: a file has "
            "changed since, or the worker has other versions or NUMBA_ variables"
        )


def _load(
    supervision: Supervision, label: str, source: object, folders: Sequence[Path]
) -> Callable[..., Any]:
    if isinstance(source, str) and (clash := name_clash(source.partition(":")[0], folders)):
        raise SetupError(f"{label}: {clash}")
    # Python would take a cached module for an edit of the same length in the same second.
    sys.dont_write_bytecode = True
    sys.path[:0] = map(str, folders)
    try:
        with supervision.limited(_IMPORT_SECONDS, meters.default_limit()):
            function = resolved(source)
    except (Exception, SystemExit) as error:
        require_no_clash(error, folders)
        cause = str(error) if isinstance(error, AttributeError | ImportError) else described(error)
        refusal = SetupError(f"{label} cannot be loaded: {cause}")
        refusal.add_note(traceback_of(error))
        raise refusal from None
    if not callable(function):
        raise SetupError(f"{label}: {source} is not a function")
    return function
