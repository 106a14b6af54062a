"""Single instructions that numba has no word for."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

_NEVER_ZERO = ir.IntType(1)(1)


def _instruction(emit: Any) -> Any:
    @intrinsic
    def count(_: Any, word: Any) -> Any:
        def generate(_: Any, builder: Any, __: Any, args: Any) -> Any:
            return emit(builder, args[0])

        return types.int64(types.int64), generate

    return count


set_bits = _instruction(lambda builder, word: builder.ctpop(word))
lowest_bit = _instruction(lambda builder, word: builder.cttz(word, _NEVER_ZERO))
highest_bit = _instruction(
    lambda builder, word: builder.sub(word.type(63), builder.ctlz(word, _NEVER_ZERO))
)


@intrinsic
def short_loop(_: Any) -> Any:
    """Keep the enclosing loop from being unrolled, which slows one that runs only a few times."""

    def generate(_: Any, builder: Any, __: Any, ___: Any) -> Any:
        builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)

    return types.none(), generate
