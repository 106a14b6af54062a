"""Many plans without the zeros around each task's work."""

import operator
from collections.abc import Iterable, Iterator
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frccp_fast.kernels.scoring.block_loads import STRIDE
from frccp_fast.kernels.scoring.packed import pack_plans, unpack_plans
from frccp_fast.kernels.scoring.tables import Packed
from frccp_fast.model.arrays import Floats, Trimmed, offsets_of
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.scoring import inputs
from frccp_fast.scoring.batches import in_pieces
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on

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
        held, offsets, spans = self._packed
        chosen = map(np.ascontiguousarray, (offsets[index], spans[index]))
        return PackedPlans(Packed(held, *chosen), self._periods)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        if copy is False:
            raise ValueError("packed plans cannot be made dense without a copy")
        dense = np.zeros(self.shape)
        unpack_plans(self._packed, dense)
        return dense if dtype is None else dense.astype(dtype, copy=False)

    def __repr__(self) -> str:
        return "<PackedPlans: {} plans, {} tasks, {} periods>".format(*self.shape)


def fields_of(plans: PackedPlans) -> Packed:
    return plans._packed


def first_plan(packed: Packed) -> Trimmed:
    first, lengths = packed.spans[0].T.astype(np.int64)
    return Trimmed(first, offsets_of(lengths), packed.values[packed.offsets[0] :][: lengths.sum()])


def pack(instance: Instance, many: ArrayLike | Iterable[ArrayLike | Plan]) -> PackedPlans:
    nothing = np.zeros((0, instance.arrays.tasks, 2), np.int32), np.zeros(STRIDE)
    pieces = [nothing, *_pieces(instance, many), nothing]
    spans, held = (np.concatenate(arrays) for arrays in zip(*pieces, strict=True))
    offsets = STRIDE + offsets_of(spans[..., 1].sum(axis=1, dtype=np.int64))
    plans = PackedPlans(Packed(held, offsets[:-1], spans), instance.periods)
    if not inputs.is_fit(held):
        index = int(offsets.searchsorted(np.abs(held).argmax(), "right")) - 1
        with blamed_on(f"the plan at index {index}"):
            raise inputs.unfit_entry(instance, plans[index])
    return plans


def _pieces(instance: Instance, many: Any) -> Iterator[_Piece]:
    shape = instance.arrays.tasks, instance.periods
    if isinstance(many, PackedPlans):
        many = map(many.__getitem__, range(len(many)))
    if hasattr(many, "__array__") or not values.is_list(many):
        plans = inputs.real_array(many, (None, *shape))

        def run(place: slice) -> _Piece:
            return pack_plans(inputs.readable(plans[place]))

        yield from in_pieces(run, len(plans), shape[0] * shape[1], 1, inputs.most_at_once(plans))
        return
    for index, plan in enumerate(many):
        with blamed_on(f"the plan at index {index}"):
            piece = _plan_piece(instance, plan)
        yield piece


def _plan_piece(instance: Instance, given: ArrayLike | Plan) -> _Piece:
    if not isinstance(given, Plan):
        return pack_plans(inputs.readable(inputs.plan_array(given, instance))[None])
    plan = given.fitted_to(instance)
    if plan.periods > instance.periods or plan.first.min(initial=0) < 0:
        raise InputError(f"it has work outside the periods 1 to {instance.periods}")
    return np.column_stack((plan.first, np.diff(plan.offsets))).astype(np.int32)[None], plan.values
