"""A case made from its recipe: the instance is generated, and the range is chosen."""

import math
import random
from typing import NamedTuple

import numpy as np

from algorithms import InfeasibleError, Instance, Solution, cover, k_center, least_ranges
from algorithms.solution import CentersAt
from algorithms.validation import checked_range
from experiments.running.bare_instance import Arrays
from experiments.running.failures import MAKING, PREPARING, TrialError, failure_of, is_full_disk
from experiments.running.measuring import meters
from experiments.running.plug_ins.loading import require_no_clash
from experiments.running.plug_ins.pickled import resolved
from experiments.running.trial import CaseRecipe, Trial, UserFamily
from experiments.running.workers.serving import Supervision
from experiments.trials.columns import Row
from generators import default_range, generate, range_for_centers


class Case(NamedTuple):
    """An instance and a question about it. One of `covering_range` and `k` is set."""

    arrays: Arrays
    centers_at: CentersAt
    covering_range: float | None
    k: int | None

    def solve(self, instance: Instance, solver: str | None = None) -> Solution:
        if self.k is not None:
            return k_center(instance, self.k, solver, centers_at=self.centers_at)
        assert self.covering_range is not None
        return cover(instance, self.covering_range, solver, centers_at=self.centers_at)


def prepare(supervision: Supervision, trial: Trial) -> tuple[Case | None, Row]:
    """Return the case and its columns. With no case, they say why it is skipped."""
    recipe = trial.recipe
    limits = trial.harness_timeout, meters.default_limit()
    with supervision.limited(*limits, stage=MAKING if recipe.user_family else PREPARING):
        instance, own_range = _instance(recipe)
    with supervision.limited(*limits, stage=PREPARING):
        least = float(least_ranges(instance, centers_at=recipe.centers_at).max())
        covering_range = None if recipe.k else _covering_range(recipe, instance, least, own_range)
        case = Case(Arrays.of(instance), recipe.centers_at, covering_range, recipe.k)
        facts = {
            **size_columns(instance),
            "covering_range": covering_range,
            "least_range": least,
            "instance": case.arrays.content_hash(),
        }
        if covering_range is not None and covering_range < least and _infeasible(case, instance):
            reason = f"range {covering_range!r} is infeasible: the least that works is {least!r}"
            return None, facts | TrialError("skipped", reason).row()
    return case, facts


def size_columns(instance: Instance) -> Row:
    return {
        "M": instance.location_count,
        "n": instance.point_count,
        "vertices": instance.vertex_count,
    }


def seed_global_generators(seed: int) -> None:
    """A plug-in that draws from those of `random` or numpy then repeats itself."""
    random.seed(seed)
    np.random.seed(seed % 2**32)  # noqa: NPY002


def _instance(recipe: CaseRecipe) -> tuple[Instance, float | None]:
    """Return the instance, and its range if a user's family gives one."""
    if recipe.arrays is not None:
        return recipe.arrays.instance(), None
    if recipe.user_family is not None:
        return _users_instance(recipe, recipe.user_family)
    try:
        return generate(recipe.family, recipe.size, recipe.seed, **recipe.keywords), None
    except ValueError as error:
        raise TrialError("skipped", str(error)) from None


def _users_instance(recipe: CaseRecipe, family: UserFamily) -> tuple[Instance, float | None]:
    seed_global_generators(recipe.seed)
    try:
        made = resolved(family.entry.function)(recipe.size, recipe.seed, **recipe.keywords)
    except NotImplementedError as error:
        raise TrialError("skipped", str(error) or "the family has no such instance") from None
    except (Exception, SystemExit) as error:
        if is_full_disk(error):
            raise
        require_no_clash(error, family.folders)
        raise failure_of(error) from None
    match made:
        case Instance():
            return made, None
        case Instance() as instance, covering_range:
            return instance, checked_range(covering_range)
    wanted = "an Instance or (Instance, range)"
    raise TrialError("crashed", f"the family returned {type(made).__name__}, not {wanted}")


def _covering_range(
    recipe: CaseRecipe, instance: Instance, least: float, own: float | None
) -> float:
    if recipe.fixed_range is not None:
        return recipe.fixed_range
    match recipe.range_rule:
        case "ranges", covering_range:
            return covering_range
        case "range_factors", factor:
            return factor * least
        case "wanted_centers", wanted:
            chosen = range_for_centers(instance, int(wanted))
        case "center_shares", share:
            chosen = range_for_centers(instance, max(1, round(share * instance.point_count)))
        case _ if own is not None:
            return own
        case _ if recipe.content is None:
            chosen = default_range(recipe.family, instance)
        case _:
            chosen = range_for_centers(instance, math.isqrt(instance.point_count))
    # Those ranges suit centers that lie anywhere, and may be too short for centers at vertices.
    return max(chosen, least)


def _infeasible(case: Case, instance: Instance) -> bool:
    """A range a hair under the least is still feasible, by the tolerance rule."""
    try:
        case.solve(instance)
    except InfeasibleError:
        return True
    return False
