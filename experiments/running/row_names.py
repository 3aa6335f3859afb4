"""How a message names the solver and the case of a stored row."""

from experiments.trials.axes import PARAMETER_PREFIX
from experiments.trials.columns import Row
from experiments.trials.parameters import with_values


def solver_of(row: Row) -> str:
    """Return the solver with its parameters, as in `blocks, block = 2`."""
    return with_values(row["solver"], _parameters(row, of_solver=True))


def case_of(row: Row) -> str:
    """Return the family with its parameters, size and seed, as in `star, M = 64, seed 0`."""
    family = with_values(row["family"], _parameters(row, of_solver=False))
    return f"{family}, M = {row['M']}, seed {row['seed']}"


def _parameters(row: Row, *, of_solver: bool) -> dict[str, object]:
    solvers_own = (row.get("solver_parameters") or "").split()
    values = {
        column.removeprefix(PARAMETER_PREFIX): value
        for column, value in row.items()
        if column.startswith(PARAMETER_PREFIX) and value is not None
    }
    return {name: value for name, value in values.items() if (name in solvers_own) == of_solver}
