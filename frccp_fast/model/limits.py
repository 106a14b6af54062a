"""The largest instances accepted, and the tolerances of the model."""

from frccp_fast.support.errors import InputError

MAX_TASKS = 1_000_000
MAX_PERIODS = 100_000
MAX_RESOURCES = 10_000
MAX_CELLS = 10_000_000  # resources times periods
MAX_SLOTS = 200_000_000  # the periods that each task may use, summed over the tasks
MAX_AMOUNT = 1e15  # of hours or of a price
MAX_FILE_BYTES = 1_000_000_000

TOLERANCE = 1e-9  # on the sum of a task's fractions, and on their upper bound
SHARES_EXACT = 1e-6  # shares that miss 1 by less are used as given
SHARES_SCALED = 0.02  # and by less than this are scaled, with a warning


def check_size(what: str, count: int, most: int) -> None:
    if count > most:
        raise InputError(f"too many {what}: {count:,}, where the limit is {most:,}")


def check_sizes(tasks: int, resources: int, periods: int) -> None:
    check_size("tasks", tasks, MAX_TASKS)
    check_size("resources", resources, MAX_RESOURCES)
    check_size("periods", periods, MAX_PERIODS)
    check_size("resources times periods", resources * periods, MAX_CELLS)
