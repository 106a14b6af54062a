"""From the caller's arrays to the one array type that the kernels are compiled for."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frccp_fast.kernels.scoring.tables import LARGEST_ENTRY
from frccp_fast.model.arrays import Floats
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan, task_label
from frccp_fast.support.errors import InputError

# Bounds a converted copy of a batch.
_CONVERTED_ENTRIES = 1 << 20

_AXES = {1: "periods", 2: "tasks, periods", 3: "plans, tasks, periods"}


def real_numbers(given: ArrayLike, what: str) -> NDArray[Any]:
    """An array of real numbers. Not always a copy."""
    try:
        array = _as_array(given)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must be an array of numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        found = array.dtype if array.ndim else type(given).__name__
        raise InputError(f"{what} must be an array of real numbers, not {found}")
    return array


def real_array(
    given: ArrayLike, shape: tuple[int | None, ...], what: str = "fractions", axes: str = ""
) -> NDArray[Any]:
    """The same with this shape, where None is any length."""
    array = real_numbers(given, what)
    check_shape(array.shape, shape, what, axes)
    return array


def check_shape(
    found: tuple[int, ...], shape: tuple[int | None, ...], what: str = "fractions", axes: str = ""
) -> None:
    fixed = shape[0] is not None
    if len(found) != len(shape) or found[1 - fixed :] != shape[1 - fixed :]:
        wanted = ", ".join("any" if length is None else str(length) for length in shape)
        axes = axes or _AXES[len(shape)]
        raise InputError(f"{what} must have the shape ({axes}), here ({wanted}), not {found}")


def plan_array(given: ArrayLike | Plan, instance: Instance) -> NDArray[Any]:
    """One plan as (tasks, periods). A `Plan` is matched by its names."""
    fractions = given.fitted_to(instance).fractions if isinstance(given, Plan) else given
    return real_array(fractions, (instance.arrays.tasks, instance.periods))


def _as_array(given: ArrayLike) -> NDArray[Any]:
    if type(given) is not np.ndarray and np.ma.is_masked(given):
        raise ValueError("some entries are masked")
    array = np.asarray(given)
    return array.astype(np.float64) if array.dtype == object and array.ndim else array


def _is_ready(array: NDArray[Any]) -> bool:
    flags = array.flags
    return flags.c_contiguous and flags.aligned and array.dtype == np.float64


def readable(array: NDArray[Any]) -> Floats:
    """Contiguous read-only float64. To numba a writable array is another type, to compile again."""
    result = array.view() if _is_ready(array) else np.array(array, np.float64, order="C")
    result.setflags(write=False)
    return result


def most_to_convert(many: Any) -> int:
    """How many items of a batch to copy at a time."""
    return _CONVERTED_ENTRIES // max(math.prod(many.shape[1:]), 1)


def most_at_once(many: Any) -> int:
    """The same, but all if they need no copy."""
    return len(many) if isinstance(many, np.ndarray) and _is_ready(many) else most_to_convert(many)


def checked_buffer(out: object, many: Any) -> Floats:
    """`out`, if the scores of `many` can be written to it."""
    shape = (len(many), 4)
    if not (isinstance(out, np.ndarray) and out.dtype == np.float64 and out.shape == shape):
        raise InputError(f"out must be a float64 array of shape {shape}")
    if not (_is_ready(out) and out.flags.writeable):
        raise InputError("out must be writable and C-contiguous")
    if isinstance(many, np.ndarray) and np.may_share_memory(out, many):
        raise InputError("out must not share memory with the plans")
    return out


def unfit_entry(instance: Instance, fractions: NDArray[Any]) -> InputError:
    """The error for a (tasks, periods) plan that holds something that cannot be scored."""
    task, period = np.unravel_index(np.argmax(np.abs(fractions)), fractions.shape)
    return InputError(
        f"{task_label(instance.task_keys[task])} has the fraction {fractions[task, period]} "
        f"in period {period + 1}, which cannot be scored"
    )


def is_fit(fractions: Floats) -> bool:
    return bool(
        -LARGEST_ENTRY <= fractions.min(initial=0) <= fractions.max(initial=0) <= LARGEST_ENTRY
    )
