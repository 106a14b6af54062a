"""Many plans without the zeros around each task's work."""

import operator
from collections.abc import Iterable, Iterator
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frccp_fast.kernels.scoring.block_loads import STRIDE
from frccp_fast.kernels.scoring.packed import lateness_of, pack_plans, score_packed, unpack_plans
from frccp_fast.kernels.scoring.tables import Packed, Tables
from frccp_fast.model.arrays import Floats, Trimmed, offsets_of, positions
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.scoring import inputs
from frccp_fast.scoring.batches import in_pieces
from frccp_fast.scoring.encoding import in_fours
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on

_EFFORT_A_TASK = 40

_Piece = tuple[NDArray[np.int32], Floats]  # the spans of some plans, and their values


class PackedPlans:
    """Made by `Scorer.pack`. An index gives a dense plan, and a slice gives packed ones."""

    def __init__(self, packed: Packed, periods: int) -> None:
        self._packed, self._periods = packed, periods

    @property
    def shape(self) -> tuple[int, int, int]:
        """(plans, tasks, periods), as if they were dense."""
        return len(self), self._packed.spans.shape[1], self._periods

    @property
    def nbytes(self) -> int:
        """The memory held. A slice shares that of its source."""
        return sum(array.nbytes for array in self._packed)

    def __len__(self) -> int:
        return len(self._packed.spans)

    @overload
    def __getitem__(self, index: int) -> Floats: ...
    @overload
    def __getitem__(self, index: slice) -> "PackedPlans": ...

    def __getitem__(self, index: int | slice) -> "Floats | PackedPlans":
        if not isinstance(index, slice):
            place = range(len(self))[operator.index(index)]
            return self[place : place + 1].__array__()[0]
        held, offsets, spans, order = self._packed
        offsets, spans = np.ascontiguousarray(offsets[index]), np.ascontiguousarray(spans[index])
        return PackedPlans(Packed(held, offsets, spans, order), self._periods)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        if copy is False:
            raise ValueError("packed plans cannot be made dense without a copy")
        dense = np.zeros(self.shape)
        unpack_plans(self._packed, dense)
        return dense if dtype is None else dense.astype(dtype, copy=False)

    def __repr__(self) -> str:
        return "<PackedPlans: {} plans, {} tasks, {} periods>".format(*self.shape)


class Packer:
    """Packs and scores plans of one instance.

    Tasks are stored by their time, and then by their number of shares. The loads in use then
    stay in the cache, and the loop over a task's shares repeats itself.
    """

    def __init__(self, instance: Instance, tables: Tables) -> None:
        arrays, blocks = instance.arrays, tables.blocks
        counts, middle = np.diff(arrays.share_offsets), (arrays.earliest + arrays.latest) // 2
        self._instance, self._rules = instance, tables.rules
        self._order = np.lexsort((counts, middle // STRIDE))
        offsets = offsets_of(counts[self._order])
        shares = positions(arrays.share_offsets[self._order], offsets)
        self._blocks = blocks._replace(
            share_offsets=offsets,
            share_targets=blocks.share_targets[shares],
            share_hours=in_fours(blocks.share_hours.reshape(-1, 4)[shares]),
        )

    def pack(self, many: ArrayLike | Iterable[ArrayLike | Plan]) -> PackedPlans:
        nothing = np.zeros((0, len(self._order), 2), np.int32), np.zeros(STRIDE)
        pieces = [nothing, *self._pieces(many), nothing]
        spans, held = (np.concatenate(arrays) for arrays in zip(*pieces, strict=True))
        offsets = STRIDE + offsets_of(spans[..., 1].sum(axis=1, dtype=np.int64))
        plans = PackedPlans(Packed(held, offsets[:-1], spans, self._order), self._instance.periods)
        if not inputs.is_fit(held):
            index = int(offsets.searchsorted(np.abs(held).argmax(), "right")) - 1
            with blamed_on(f"the plan at index {index}"):
                raise inputs.unfit_entry(self._instance, plans[index])
        return plans

    def score(self, plans: PackedPlans, out: Floats, threads: int | None) -> None:
        own = plans if np.array_equal(plans._packed.order, self._order) else self.pack(plans)

        def run(place: slice) -> None:
            score_packed(self._blocks, self._rules, own[place]._packed, out[place])

        in_pieces(run, len(own), _EFFORT_A_TASK * len(self._order), threads)

    def trimmed(self, plan: Floats | Plan) -> tuple[Trimmed, float]:
        """One plan's spans in the instance's order, and the price of its lateness."""
        packed = self.pack([plan])._packed
        first, lengths = packed.spans[0].T.astype(np.int64)
        places = np.argsort(self._order)
        offsets, starts = offsets_of(lengths[places]), STRIDE + offsets_of(lengths)[places]
        late = lateness_of(self._rules, packed) if self._rules.due_count else 0.0
        return Trimmed(first[places], offsets, packed.values[positions(starts, offsets)]), late

    def _pieces(self, many: Any) -> Iterator[_Piece]:
        shape = len(self._order), self._instance.periods
        if isinstance(many, PackedPlans):
            many = map(many.__getitem__, range(len(many)))
        if hasattr(many, "__array__") or not values.is_list(many):
            plans = inputs.real_array(many, (None, *shape))

            def run(place: slice) -> _Piece:
                return pack_plans(inputs.readable(plans[place]), self._order)

            yield from in_pieces(
                run, len(plans), shape[0] * shape[1], 1, inputs.most_at_once(plans)
            )
            return
        for index, plan in enumerate(many):
            with blamed_on(f"the plan at index {index}"):
                piece = self._plan_piece(plan)
            yield piece

    def _plan_piece(self, given: ArrayLike | Plan) -> _Piece:
        instance, order = self._instance, self._order
        if not isinstance(given, Plan):
            return pack_plans(inputs.readable(inputs.plan_array(given, instance))[None], order)
        plan = given.fitted_to(instance)
        if plan.periods > instance.periods or plan.first.min(initial=0) < 0:
            raise InputError(f"it has work outside the periods 1 to {instance.periods}")
        lengths = np.diff(plan.offsets)[order]
        spans = np.column_stack((plan.first[order], lengths)).astype(np.int32)
        return spans[None], plan.values[positions(plan.offsets[order], offsets_of(lengths))]
