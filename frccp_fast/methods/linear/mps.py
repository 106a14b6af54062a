"""The exact model as an MPS file, for other solvers."""

from pathlib import Path

import highspy

from frccp_fast.methods.linear.formulation.compact import (
    build_windowed,
    compact_entries,
    compact_program,
)
from frccp_fast.methods.linear.formulation.indicators import Indicators
from frccp_fast.methods.linear.formulation.program import Program
from frccp_fast.methods.linear.formulation.schedule import Points
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.methods.linear.state import check_entries
from frccp_fast.model.arrays import Ints
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.scores import DEFAULT_BETA, Objective, ObjectiveLike, checked_beta
from frccp_fast.support.atomic import PathLike, replacing
from frccp_fast.support.errors import InputError


def write_mps(
    instance: Instance,
    path: PathLike,
    *,
    objective: ObjectiveLike = "cost",
    beta: float = DEFAULT_BETA,
) -> None:
    """Write the model of `milp` in free MPS format. Its optimum is the least objective value.

    Column `y_J_T` is the fraction of task J in period T. Both count from 1, tasks in file order.
    """
    checked_instance(instance)
    weights, arrays = Objective.of(objective), instance.arrays
    if not weights.is_cost:
        raise InputError("the linear model takes only the two costs, not r1 or r2")
    if Path(path).suffix != ".mps":
        raise InputError(f"{path}: the model's name must end in .mps")
    if arrays.tasks == 0:
        raise InputError("there are no tasks, and so no model to write")
    points = Points.of(arrays, weights, checked_beta(beta))
    precedences = Precedences(arrays)
    check_entries(compact_entries(precedences, points))
    indicators = Indicators(precedences)
    program = compact_program(build_windowed(indicators, points, scaled=False), indicators)

    started, finished = indicators.started, indicators.finished
    names = _names("y", indicators.slot_task, indicators.slot_period)
    late = [f"late_{k + 1}" for k in range(len(precedences.dues))]
    others = len(program.cost) - len(names) - len(late) - len(indicators)
    names += [f"x_{k + 1}" for k in range(others)] + late
    names += _names("finished", finished.mark, finished.period)
    names += _names("started", started.mark, started.period)
    _write(program, names, len(started.mark), path)


def _write(program: Program, names: list[str], integral: int, path: PathLike) -> None:
    highs = highspy.Highs()
    highs.silent()
    if highs.passModel(*program.highs_arguments(integral)) == highspy.HighsStatus.kError:
        raise InputError("hours or prices are too large for an MPS file; use larger units")
    for column, name in enumerate(names):
        highs.passColName(column, name)
    with replacing(path) as scratch:
        scratch.touch()  # HiGHS would not say why it cannot.
        highs.writeModel(str(scratch))
        # Nor does it notice a full disk.
        if not scratch.read_bytes().rstrip().endswith(b"ENDATA"):
            raise OSError("the file is incomplete; is the disk full?")


def _names(kind: str, tasks: Ints, periods: Ints) -> list[str]:
    return [f"{kind}_{j + 1}_{t + 1}" for j, t in zip(tasks, periods, strict=True)]
