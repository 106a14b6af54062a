"""The largest instances accepted, and the tolerances of the model."""

MAX_TASKS = 1_000_000
MAX_PERIODS = 100_000
MAX_RESOURCES = 10_000
MAX_CELLS = 10_000_000  # resources times periods
MAX_SLOTS = 200_000_000  # the periods that each task may use, summed over the tasks
MAX_AMOUNT = 1e15  # of hours or of a price

TOLERANCE = 1e-9  # on the sum of a task's fractions, and on their upper bound
SHARES_EXACT = 1e-6  # shares that miss 1 by less are used as given
SHARES_SCALED = 0.02  # and by less than this are scaled, with a warning
