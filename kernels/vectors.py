"""Short vectors of floats that live in registers.

They are LLVM's generic vectors, so they compile for any processor. Arithmetic and comparisons work
lane by lane, and a scalar operand is repeated in every lane. A comparison gives a mask for `where`.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model

from .internals import AbstractTemplate, infer_global, signature
from .spans import address

# A vector inside a kernel. It has no Python counterpart.
Vector = Any

_INDEX = ir.IntType(32)


class VectorType(types.Type):
    def __init__(self, dtype: Any, lanes: int) -> None:
        self.dtype, self.lanes = dtype, lanes
        super().__init__(f"Vector({dtype}x{lanes})")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: VectorType) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.lanes))


def _shuffle(builder: Any, vector: Any, picks: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(_INDEX, len(picks)), picks)
    return builder.shuffle_vector(vector, vector, mask)


def _widen(context: Any, builder: Any, value: Any, kind: Any, wanted: VectorType) -> Any:
    if isinstance(kind, VectorType):
        return value
    blank = ir.Constant(context.get_value_type(wanted), ir.Undefined)
    scalar = context.cast(builder, value, kind, wanted.dtype)
    return _shuffle(builder, builder.insert_element(blank, scalar, _INDEX(0)), [0] * wanted.lanes)


def _common(kinds: Any) -> VectorType | None:
    """The one vector type among operands that are otherwise scalars."""
    others = {kind for kind in kinds if not isinstance(kind, types.Number)}
    only = others.pop() if len(others) == 1 else None
    return only if isinstance(only, VectorType) else None


def _define(function: Any, emit: Callable[..., Any], gives_mask: bool = False) -> None:
    class Typing(AbstractTemplate):
        def generic(self, args: Any, _: Any) -> Any:
            if len(args) != 2 or (vector := _common(args)) is None:
                return None
            result = VectorType(types.boolean, vector.lanes) if gives_mask else vector
            return signature(result, *args)

    def lower(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        wanted: Any = _common(sig.args)
        pairs = zip(args, sig.args, strict=True)
        return emit(builder, *(_widen(context, builder, v, kind, wanted) for v, kind in pairs))

    infer_global(function)(Typing)
    for kinds in (VectorType, VectorType), (VectorType, types.Number), (types.Number, VectorType):
        lower_builtin(function, *kinds)(lower)


def _instruction(name: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, name)(a, b)


def _fusable(name: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, name)(a, b, flags=("contract",))


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(symbol, a, b)


def _extreme(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(symbol, a, b), a, b)


for _name, _emit in (
    ("add", _fusable("fadd")),
    ("sub", _fusable("fsub")),
    ("mul", _fusable("fmul")),
    ("truediv", _instruction("fdiv")),
):
    _define(getattr(operator, _name), _emit)
    _define(getattr(operator, f"i{_name}"), _emit)
for _name, _symbol in ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="):
    _define(getattr(operator, _name), _comparison(_symbol), gives_mask=True)
_define(operator.and_, _instruction("and_"))
_define(operator.or_, _instruction("or_"))
_define(min, _extreme("<"))
_define(max, _extreme(">"))


def loader(lanes: int) -> Any:
    """Make `load(array, index)`, which reads this many entries of a span or contiguous array."""

    @intrinsic
    def load(_: Any, source: Any, index: Any) -> Any:
        vector = VectorType(source.dtype, lanes)

        def generate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
            pointer = address(context, builder, sig.args, args, lanes)
            kind = context.get_value_type(vector)
            return builder.load(builder.bitcast(pointer, kind.as_pointer()), align=1, typ=kind)

        return vector(source, types.intp), generate

    return load


load4 = loader(4)


@intrinsic
def store(_: Any, target: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        pointer = address(context, builder, sig.args, args, vector.lanes)
        builder.store(args[2], builder.bitcast(pointer, args[2].type.as_pointer()), align=1)

    if target.dtype != vector.dtype:
        return None
    return types.none(target, types.intp, vector), generate


@intrinsic
def four(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """A vector of four float64."""
    vector = VectorType(types.float64, 4)

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        result = ir.Constant(context.get_value_type(vector), ir.Undefined)
        for index, value in enumerate(args):
            result = builder.insert_element(result, value, _INDEX(index))
        return result

    return vector(*[types.float64] * 4), generate


@intrinsic
def lane(_: Any, vector: Any, index: Any) -> Any:
    def generate(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return builder.extract_element(*args)

    return vector.dtype(vector, types.intp), generate


@intrinsic
def where(_: Any, mask: Any, chosen: Any, other: Any) -> Any:
    """Lanes of `chosen` where the mask holds, else of `other`. One of them may be a scalar."""
    vector: Any = _common((chosen, other))

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        if_true = _widen(context, builder, args[1], chosen, vector)
        return builder.select(args[0], if_true, _widen(context, builder, args[2], other, vector))

    return vector(mask, chosen, other), generate


@intrinsic
def bits(_: Any, mask: Any) -> Any:
    """The mask as an integer, with lane 0 in the lowest bit."""

    def generate(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return builder.zext(builder.bitcast(args[0], ir.IntType(mask.lanes)), ir.IntType(64))

    return types.int64(mask), generate


def _reduction(combine: Callable[..., Any]) -> Any:
    @intrinsic
    def reduce(_: Any, vector: Any) -> Any:
        def generate(_: Any, builder: Any, __: Any, args: Any) -> Any:
            value, lanes = args[0], list(range(vector.lanes))
            while half := len(lanes) // 2:
                low, high = (_shuffle(builder, value, p) for p in (lanes[:half], lanes[half:]))
                value, lanes = combine(builder, low, high), lanes[:half]
            return builder.extract_element(value, _INDEX(0))

        return vector.dtype(vector), generate

    return reduce


total = _reduction(_instruction("fadd"))
least = _reduction(_extreme("<"))
greatest = _reduction(_extreme(">"))
