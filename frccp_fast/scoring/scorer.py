"""The scoring backend, for people who bring their own optimiser."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frccp_fast.kernels.layout import aligned_zeros
from frccp_fast.kernels.scoring.batches import score_late_plans, score_plans
from frccp_fast.kernels.scoring.measures import add_dense_workload
from frccp_fast.kernels.scoring.rules import NONE, judge_plans
from frccp_fast.kernels.threads import available_threads, map_in_threads
from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import DEFAULT_BETA, Scores, checked_beta
from frccp_fast.scoring import inputs
from frccp_fast.scoring.encoding import slot_workload
from frccp_fast.scoring.measures import Measures, measures_of
from frccp_fast.scoring.plans import checked_slots, score
from frccp_fast.scoring.state import PlanState
from frccp_fast.scoring.tables import encode_tables
from frccp_fast.scoring.violations import Violation, violation_of
from frccp_fast.support import values
from frccp_fast.support.errors import blamed_on

_MAX_HISTORY_ENTRIES = 1 << 28
# A thread pays for itself from about a millisecond of work: this many entries. Whatever its size, a
# plan costs as much as some more.
_ENTRIES_A_THREAD = 1 << 21
_ENTRIES_A_PLAN = 1500


class Scorer:
    """Scores plans of one instance. It never changes, so threads may share it.

    Plans are arrays of fractions, (tasks, periods), of any real dtype and layout. Scoring checks
    their shape and refuses NaN and infinity, but does **not** check feasibility: `violation` does.
    """

    def __init__(self, instance: Instance, beta: float = DEFAULT_BETA) -> None:
        self._instance, self._beta = checked_instance(instance), checked_beta(beta)
        self._shape = (instance.arrays.tasks, instance.periods)
        self._tables = encode_tables(instance, self._beta)
        blocks, rules = self._tables.blocks, self._tables.rules
        late = partial(score_late_plans, blocks, rules)
        self._score_plans = late if rules.due_count else partial(score_plans, blocks)

    @property
    def instance(self) -> Instance:
        return self._instance

    @property
    def beta(self) -> float:
        return self._beta

    @property
    def shape(self) -> tuple[int, int]:
        """(tasks, periods)."""
        return self._shape

    @property
    def handle(self) -> Any:
        """The first argument of the scorer's functions in `frccp_fast.jit`. It is opaque."""
        return self._tables

    def score(self, fractions: ArrayLike | Plan) -> Scores:
        """The four scores. A `Plan` is matched by its names, and must be feasible."""
        if isinstance(fractions, Plan):
            return score(self._instance, fractions, self._beta)
        plan = inputs.readable(inputs.real_array(fractions, self._shape))
        out = np.empty((1, 4))
        if self._score_plans(plan[None], out):
            raise inputs.unfit_entry(self._instance, plan)
        return Scores._make(out.tolist()[0])

    def score_batch(
        self, many: ArrayLike, threads: int | None = None, *, out: Floats | None = None
    ) -> Floats:
        """(plans, tasks, periods) to float64 (plans, 4), in the order of `Scores`.

        `threads` is the most to use, by default all. `out`, if given, is overwritten and returned.
        """
        plans = inputs.real_array(many, (None, *self._shape))
        out = np.empty((len(plans), 4)) if out is None else inputs.checked_buffer(out, plans)
        if _run_batch(self._score_plans, plans, np.asarray(out), threads):
            first = np.isnan(out[:, 0]).argmax()
            with blamed_on(f"the plan at index {first}"):
                raise inputs.unfit_entry(self._instance, plans[first])
        return out

    def measures(self, fractions: ArrayLike | Plan) -> Measures:
        """The workload, N, Π, S and S' of each resource in each period."""
        cells = self._tables.cells
        if isinstance(fractions, Plan):
            slots = checked_slots(self._instance, fractions)
            return measures_of(cells, slot_workload(self._instance.arrays, slots))
        plan = inputs.readable(inputs.real_array(fractions, self._shape))
        if not inputs.is_fit(plan):
            raise inputs.unfit_entry(self._instance, plan)
        workload = aligned_zeros(len(cells.limits), np.float64)
        add_dense_workload(self._tables.shares, plan, workload)
        return measures_of(cells, workload)

    def violation(self, fractions: ArrayLike | Plan) -> Violation | None:
        """The first rule that the plan breaks, or None if it is feasible."""
        return self.violation_batch(inputs.plan_array(fractions, self._instance)[None], 1)[0]

    def violation_batch(
        self, many: ArrayLike, threads: int | None = None
    ) -> list[Violation | None]:
        """The violation of each plan."""
        faults = self._faults(many, threads).tolist()
        return [violation_of(self._instance, fault) for fault in faults]

    def feasible_batch(self, many: ArrayLike, threads: int | None = None) -> NDArray[np.bool_]:
        """(plans,): whether each plan is feasible. It spends no time on messages."""
        return self._faults(many, threads)[:, 0] == NONE

    def state(self, fractions: ArrayLike | Plan, *, history: int = 1000) -> PlanState:
        """A copy of the plan to change task by task. The last `history` changes can be undone."""
        most = _MAX_HISTORY_ENTRIES // self._instance.periods
        entries = values.whole_number("history", history, 1, most)
        state = PlanState(self._instance, self._tables, entries)
        state.reset(fractions)
        return state

    def _faults(self, many: ArrayLike, threads: int | None) -> Ints:
        plans = inputs.real_array(many, (None, *self._shape))
        faults = np.empty((len(plans), 4), np.int64)
        _run_batch(partial(judge_plans, self._tables.rules), plans, faults, threads)
        return faults

    def __reduce__(self) -> tuple[type, tuple[Instance, float]]:
        return type(self), (self._instance, self._beta)

    def __repr__(self) -> str:
        return f"<Scorer of {self._instance!r}, beta {self._beta}>"


def _run_batch(
    kernel: Callable[..., Any],
    plans: NDArray[Any],
    out: NDArray[Any],
    threads: int | None,
) -> bool:
    """Run a kernel on as many threads as pay. Returns whether it reported any unfit plan."""
    workers = (plans.size + _ENTRIES_A_PLAN * len(plans)) // _ENTRIES_A_THREAD
    if threads is not None:
        workers = min(workers, values.whole_number("threads", threads, 1))
    workers = min(workers, available_threads()) if workers > 1 else 1

    def run(place: slice) -> Any:
        return kernel(inputs.readable(plans[place]), out[place])

    return any(map_in_threads(run, inputs.pieces(plans, workers), workers))
