"""The instructions that reading dense plans needs beyond `vectors`. All are portable."""

from typing import Any

from llvmlite import binding, ir
from numba import config, types
from numba.extending import intrinsic

from ..internals import cgutils
from ..spans import address
from ..vectors import VectorType, loader


def _has_wide_registers() -> bool:
    if config.CPU_FEATURES is not None:
        return "+avx512f" in config.CPU_FEATURES
    try:
        return bool(binding.get_host_cpu_features().get("avx512f"))
    except RuntimeError:  # LLVM cannot tell on every platform.
        return False


# Vectors wider than the registers would not fit them, in the numbers that a score needs.
LANES = 8 if _has_wide_registers() else 4

load_block = loader(LANES)

_BLOCK = VectorType(types.float64, LANES)
_INT = ir.IntType(32)
_READ, _SECOND_LEVEL, _DATA = _INT(0), _INT(2), _INT(1)


@intrinsic
def zero_block(_: Any) -> Any:
    def generate(context: Any, *_: Any) -> Any:
        return context.get_constant_null(_BLOCK)

    return _BLOCK(), generate


def _lanes_below(builder: Any, count: Any) -> Any:
    numbers = ir.Constant(ir.VectorType(count.type, LANES), list(range(LANES)))
    counts = builder.insert_element(numbers, count, _INT(0))
    everywhere = ir.Constant(ir.VectorType(_INT, LANES), None)
    return builder.icmp_signed("<", numbers, builder.shuffle_vector(counts, counts, everywhere))


def _masked_load(context: Any, builder: Any, sig: Any, args: Any, mask: Any) -> Any:
    kind = context.get_value_type(_BLOCK)
    pointer = builder.bitcast(address(context, builder, sig.args, args), kind.as_pointer())
    operands = [pointer, _INT(1), mask, ir.Constant(kind, None)]
    shape = ir.FunctionType(kind, [operand.type for operand in operands])
    name = f"llvm.masked.load.v{LANES}f64.p0"
    return builder.call(cgutils.get_or_insert_function(builder.module, shape, name), operands)


@intrinsic
def load_first(_: Any, source: Any, index: Any, count: Any) -> Any:
    """A block of which only `count` entries exist, or all: the rest is zero, and not read."""

    def generate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        return _masked_load(context, builder, sig, args, _lanes_below(builder, args[2]))

    if source.dtype != types.float64:
        return None
    return _BLOCK(source, types.intp, types.intp), generate


@intrinsic
def load_between(_: Any, source: Any, index: Any, begin: Any, end: Any) -> Any:
    """The same for the lanes from `begin` up to `end`."""

    def generate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        skipped, mask = (_lanes_below(builder, bound) for bound in args[2:])
        return _masked_load(context, builder, sig, args, builder.and_(builder.not_(skipped), mask))

    return _BLOCK(source, types.intp, types.intp, types.intp), generate


@intrinsic
def is_used(_: Any, vector: Any) -> Any:
    """1 if any lane is other than zero, which NaN is; else 0."""

    def generate(_: Any, builder: Any, __: Any, args: Any) -> Any:
        mask = builder.fcmp_unordered("!=", args[0], ir.Constant(args[0].type, None))
        packed = builder.bitcast(mask, ir.IntType(vector.lanes))
        return builder.zext(builder.icmp_unsigned("!=", packed, packed.type(0)), ir.IntType(64))

    return types.int64(vector), generate


@intrinsic
def prefetch(_: Any, source: Any, index: Any) -> Any:
    """Ask for an entry of a span to be cached. The index may lie beyond its end."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        entry = builder.gep(context.make_helper(builder, source, args[0]).data, [args[1]])
        operands = [builder.bitcast(entry, cgutils.voidptr_t), _READ, _SECOND_LEVEL, _DATA]
        shape = ir.FunctionType(ir.VoidType(), [operand.type for operand in operands])
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(function, operands)

    return types.none(source, types.intp), generate
