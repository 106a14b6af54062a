"""The scoring backend, for people who bring their own optimiser."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frccp_fast.kernels.decoding.tables import Decoder
from frccp_fast.kernels.layout import aligned_zeros
from frccp_fast.kernels.scoring.batches import score_late_plans, score_plans
from frccp_fast.kernels.scoring.measures import add_dense_workload
from frccp_fast.kernels.scoring.rules import NONE, judge_plans
from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.model.feasibility import check_plan
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import DEFAULT_BETA, Objective, ObjectiveLike, Scores, checked_beta
from frccp_fast.scoring import inputs
from frccp_fast.scoring.batches import in_pieces
from frccp_fast.scoring.encoding import slot_workload
from frccp_fast.scoring.flat_instance import FlatInstance, flat_instance
from frccp_fast.scoring.keys import decoding
from frccp_fast.scoring.keys.decoder import encode_decoder
from frccp_fast.scoring.measures import Measures, gradient_of, measures_of
from frccp_fast.scoring.packed import PackedPlans, Packer
from frccp_fast.scoring.plans import checked_slots, score
from frccp_fast.scoring.scenarios import Scenarios
from frccp_fast.scoring.state import PlanState
from frccp_fast.scoring.tables import encode_tables
from frccp_fast.scoring.violations import Violation, violation_of
from frccp_fast.support import values
from frccp_fast.support.errors import blamed_on

_MAX_HISTORY_ENTRIES = 1 << 28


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

    @cached_property
    def arrays(self) -> FlatInstance:
        """The instance as read-only arrays, which `@njit` code can take."""
        return flat_instance(self._instance)

    @property
    def key_count(self) -> int:
        """How many keys stand for a plan: one for each task, and a few more in some networks."""
        return self._decoder.stage_count

    @cached_property
    def handle(self) -> Any:
        """The first argument of the scorer's functions in `frccp_fast.jit`. It is opaque."""
        return tuple(chain(*self._tables, self._decoder))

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
        self,
        many: ArrayLike | PackedPlans,
        threads: int | None = None,
        *,
        out: Floats | None = None,
    ) -> Floats:
        """(plans, tasks, periods) or packed plans to float64 (plans, 4), in the order of `Scores`.

        `threads` is the most to use, by default all. `out`, if given, is overwritten and returned.
        """
        plans = self._batch(many)
        out = np.empty((len(plans), 4)) if out is None else inputs.checked_buffer(out, plans)
        if isinstance(plans, PackedPlans):
            self._packer.score(plans, np.asarray(out), threads)
        elif any(_run_dense(self._score_plans, plans, np.asarray(out), threads)):
            first = np.isnan(out[:, 0]).argmax()
            with blamed_on(f"the plan at index {first}"):
                raise inputs.unfit_entry(self._instance, plans[first])
        return out

    def pack(self, many: ArrayLike | Iterable[ArrayLike | Plan]) -> PackedPlans:
        """Only each task's span of work, from an array of plans or from plans one by one."""
        return self._packer.pack(many)

    def decode(self, keys: ArrayLike) -> Floats:
        """(key_count,) to a feasible (tasks, periods) plan, or (plans, key_count) to as many.

        Keys lie in [0, 1], or are clipped to it. A larger one starts its task later.
        """
        return decoding.decode(self._decoder, self._shape[1], keys)

    def score_keys(self, keys: ArrayLike, threads: int | None = None) -> Floats:
        """(plans, key_count) to (plans, 4), or (key_count,) to (4,): the decoded plans' scores."""
        return decoding.score_keys(self._decoder, self._tables, keys, threads)

    def gradient(self, fractions: ArrayLike | Plan, objective: ObjectiveLike = "cost") -> Floats:
        """(tasks, periods): of the value that `solve` minimises, in which r1 and r2 are negated.

        At a kink it is the slope for more work. Lateness, which moves in steps, adds nothing.
        """
        return gradient_of(self._tables, self._workload(fractions), Objective.of(objective))

    def score_scenarios(
        self, fractions: ArrayLike | Plan, work: ArrayLike, threads: int | None = None
    ) -> Floats:
        """(scenarios,): the plan's cost, with lateness, for crisp (scenarios, tasks) work."""
        if isinstance(fractions, Plan):
            plan, late = self._packer.trimmed(check_plan(self._instance, fractions))
        else:
            plan, late = self._packer.trimmed(self._fit_plan(fractions))
        return self._scenarios.costs(plan, work, threads) + late

    def measures(self, fractions: ArrayLike | Plan) -> Measures:
        """The workload, N, Π, S and S' of each resource in each period."""
        return measures_of(self._tables.cells, self._workload(fractions))

    def violation(self, fractions: ArrayLike | Plan) -> Violation | None:
        """The first rule that the plan breaks, or None if it is feasible."""
        return self.violation_batch(inputs.plan_array(fractions, self._instance)[None], 1)[0]

    def violation_batch(
        self, many: ArrayLike | PackedPlans, threads: int | None = None
    ) -> list[Violation | None]:
        """The violation of each plan."""
        faults = self._faults(many, threads).tolist()
        return [violation_of(self._instance, fault) for fault in faults]

    def feasible_batch(
        self, many: ArrayLike | PackedPlans, threads: int | None = None
    ) -> NDArray[np.bool_]:
        """(plans,): whether each plan is feasible. It spends no time on messages."""
        return self._faults(many, threads)[:, 0] == NONE

    def state(self, fractions: ArrayLike | Plan, *, history: int = 1000) -> PlanState:
        """A copy of the plan to change task by task. The last `history` changes can be undone."""
        most = _MAX_HISTORY_ENTRIES // self._instance.periods
        entries = values.whole_number("history", history, 1, most)
        state = PlanState(self._instance, self._tables, entries)
        state.reset(fractions)
        return state

    @cached_property
    def _decoder(self) -> Decoder:
        return encode_decoder(self._instance.arrays, self._beta)

    @cached_property
    def _packer(self) -> Packer:
        return Packer(self._instance, self._tables)

    @cached_property
    def _scenarios(self) -> Scenarios:
        return Scenarios(self._instance)

    def _batch(self, many: ArrayLike | PackedPlans) -> NDArray[Any] | PackedPlans:
        if not isinstance(many, PackedPlans):
            return inputs.real_array(many, (None, *self._shape))
        inputs.check_shape(many.shape, (None, *self._shape))
        return many

    def _fit_plan(self, fractions: ArrayLike) -> Floats:
        plan = inputs.readable(inputs.real_array(fractions, self._shape))
        if not inputs.is_fit(plan):
            raise inputs.unfit_entry(self._instance, plan)
        return plan

    def _workload(self, fractions: ArrayLike | Plan) -> Floats:
        if isinstance(fractions, Plan):
            return slot_workload(self._instance.arrays, checked_slots(self._instance, fractions))
        workload = aligned_zeros(len(self._tables.cells.limits), np.float64)
        add_dense_workload(self._tables.shares, self._fit_plan(fractions), workload)
        return workload

    def _faults(self, many: ArrayLike | PackedPlans, threads: int | None) -> Ints:
        plans = self._batch(many)
        faults = np.empty((len(plans), 4), np.int64)
        _run_dense(partial(judge_plans, self._tables.rules), plans, faults, threads)
        return faults

    def __reduce__(self) -> tuple[type, tuple[Instance, float]]:
        return type(self), (self._instance, self._beta)

    def __repr__(self) -> str:
        return f"<Scorer of {self._instance!r}, beta {self._beta}>"


def _run_dense(
    kernel: Callable[..., Any],
    plans: NDArray[Any] | PackedPlans,
    out: NDArray[Any],
    threads: int | None,
) -> list[Any]:
    def run(place: slice) -> Any:
        return kernel(inputs.readable(np.asarray(plans[place])), out[place])

    effort = plans.shape[1] * plans.shape[2]
    return in_pieces(run, len(plans), effort, threads, inputs.most_at_once(plans))
