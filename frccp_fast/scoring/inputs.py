"""From the caller's arrays to the one array type that the kernels are compiled for."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frccp_fast.kernels.scoring.tables import LARGEST_ENTRY
from frccp_fast.model.arrays import Floats
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan, task_label
from frccp_fast.support.errors import InputError

# A batch goes to the kernels in pieces, which bounds a converted copy and the wait for Ctrl-C.
_CONVERTED_ENTRIES = 1 << 20
_READY_ENTRIES = 1 << 26
_PIECES_A_WORKER = 4

_AXES = {1: "periods", 2: "tasks, periods", 3: "plans, tasks, periods"}


def real_array(given: ArrayLike, shape: tuple[int | None, ...]) -> NDArray[Any]:
    """An array of real numbers with this shape, where None is any length. Not always a copy."""
    try:
        array = _as_array(given)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"fractions must be an array of numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        found = array.dtype if array.ndim else type(given).__name__
        raise InputError(f"fractions must be an array of real numbers, not {found}")
    fixed = shape[0] is not None
    if array.ndim != len(shape) or array.shape[1 - fixed :] != shape[1 - fixed :]:
        wanted = ", ".join("any" if length is None else str(length) for length in shape)
        raise InputError(
            f"fractions must have the shape ({_AXES[len(shape)]}), here ({wanted}), "
            f"not {array.shape}"
        )
    return array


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


def pieces(many: NDArray[Any], workers: int) -> list[slice]:
    """A batch in parts: several for each worker, and small enough to convert and to interrupt."""
    entries = _READY_ENTRIES if _is_ready(many) else _CONVERTED_ENTRIES
    step = entries // max(many.shape[1] * many.shape[2], 1)
    if workers > 1:
        step = min(step, -(-len(many) // (_PIECES_A_WORKER * workers)))
    step = max(step, 1)
    return [slice(begin, begin + step) for begin in range(0, len(many), step)]


def checked_buffer(out: object, many: NDArray[Any]) -> Floats:
    """`out`, if the scores of `many` can be written to it."""
    shape = (len(many), 4)
    if not (isinstance(out, np.ndarray) and out.dtype == np.float64 and out.shape == shape):
        raise InputError(f"out must be a float64 array of shape {shape}")
    if not (_is_ready(out) and out.flags.writeable):
        raise InputError("out must be writable and C-contiguous")
    if np.may_share_memory(out, many):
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
    return bool(np.abs(fractions).max(initial=0.0) <= LARGEST_ENTRY)
