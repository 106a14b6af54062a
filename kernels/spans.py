"""Spans: arrays reduced to a pointer, for use inside kernels.

A numba array is seven words, and every signed index is tested for wrapping around. A span is one
word and has plain indexing. Under NUMBA_BOUNDSCHECK=1 it also carries its length, and checks it.
A span lives no longer than the call that borrowed it.
"""

import operator
from typing import Any

from numba import config, types
from numba.extending import intrinsic, lower_builtin, models, register_model

from .internals import AbstractTemplate, cgutils, infer_global, signature, struct_value

_CHECKED = bool(config.BOUNDSCHECK)


class SpanType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Span({dtype})")


@register_model(SpanType)
class _SpanModel(models.StructModel):
    def __init__(self, manager: Any, span: SpanType) -> None:
        length = [("nitems", types.intp)] if _CHECKED else []
        super().__init__(manager, span, [("data", types.CPointer(span.dtype)), *length])


def address(context: Any, builder: Any, kinds: Any, args: Any, count: int = 1) -> Any:
    """Code for the address of `count` entries; `args` start with a span or array and an index."""
    source = context.make_helper(builder, kinds[0], args[0])
    index = context.cast(builder, args[1], kinds[1], types.intp)
    if _CHECKED:
        for entry in (index, builder.add(index, index.type(count - 1))):
            cgutils.do_boundscheck(context, builder, entry, source.nitems)
    return builder.gep(source.data, [index], inbounds=True)


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: Any, _: Any) -> Any:
        if isinstance(args[0], SpanType) and isinstance(args[1], types.Integer):
            return signature(args[0].dtype, args[0], types.intp)
        return None


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: Any, _: Any) -> Any:
        if isinstance(args[0], SpanType) and isinstance(args[1], types.Integer):
            return signature(types.none, args[0], types.intp, args[0].dtype)
        return None


@lower_builtin(operator.getitem, SpanType, types.Integer)
def _get(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return context.unpack_value(builder, sig.return_type, address(context, builder, sig.args, args))


@lower_builtin(operator.setitem, SpanType, types.Integer, types.Any)
def _set(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    context.pack_value(builder, sig.args[2], args[2], address(context, builder, sig.args, args))
    return context.get_dummy_value()


def _borrowed_type(kind: Any) -> Any:
    if isinstance(kind, types.Array):
        if kind.layout != "C":
            raise TypeError("only contiguous arrays can be borrowed")
        return SpanType(kind.dtype)
    if isinstance(kind, types.BaseNamedTuple):
        return types.BaseTuple.from_types([_borrowed_type(k) for k in kind], kind.instance_class)
    return kind


def _borrowed(context: Any, builder: Any, kind: Any, value: Any, row: Any) -> Any:
    if isinstance(kind, types.BaseNamedTuple):
        pairs = zip(kind, cgutils.unpack_tuple(builder, value), strict=True)
        fields = [_borrowed(context, builder, k, field, row) for k, field in pairs]
        return context.make_tuple(builder, _borrowed_type(kind), fields)
    if not isinstance(kind, types.Array):
        return value
    array = context.make_helper(builder, kind, value)
    data, length = array.data, array.nitems
    if row is not None and kind.ndim > 1:
        length = builder.sdiv(length, builder.extract_value(array.shape, 0))
        data = builder.gep(data, [builder.mul(row, length)])
    span = context.make_helper(builder, _borrowed_type(kind))
    span.data = data
    if _CHECKED:
        span.nitems = length
    return struct_value(span)


@intrinsic
def borrow(_: Any, source: Any) -> Any:
    """An array as a flat span, or a named tuple with each of its arrays as one."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return _borrowed(context, builder, source, args[0], None)

    return _borrowed_type(source)(source), generate


@intrinsic
def borrow_row(_: Any, source: Any, row: Any) -> Any:
    """Like `borrow`, but of arrays with several axes it takes one row: a chain's, or a plan's."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return _borrowed(context, builder, source, args[0], args[1])

    return _borrowed_type(source)(source, types.intp), generate
