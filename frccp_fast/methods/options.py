"""The keyword options of `solve`, `quote` and `pareto`. Each is declared here, once.

A new line in a class below puts an option in the signatures, checks it and passes it on.
"""

import functools
import inspect
import reprlib
from collections.abc import Callable, Iterable
from typing import (
    Annotated,
    Any,
    NamedTuple,
    ParamSpec,
    TypedDict,
    TypeVar,
    get_args,
    get_type_hints,
)

from frccp_fast.methods.monitor import Callback
from frccp_fast.model.calendar import DateLike
from frccp_fast.model.limits import MAX_AMOUNT
from frccp_fast.model.plan import Plan
from frccp_fast.replanning.pins import Pin
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

MAX_CHAINS = 1024
MAX_MOVES = 10**18

Check = Callable[[str, Any], Any]  # from the option's name and value to its plain value


class Option(NamedTuple):
    default: Any = None
    check: Check = lambda _, value: value  # None passes unchecked, if it is the default
    recorded: bool = False  # whether a value other than the default goes into `result.settings`


def _whole(low: int, high: float = float("inf")) -> Check:
    return lambda name, value: values.whole_number(name, value, low, high)


def _price(name: str, value: Any) -> float | None:
    return None if value is None else values.number(name, value, 0, MAX_AMOUNT)


def _switch(name: str, value: Any) -> bool:
    if value not in (True, False):
        raise InputError(f"{name} must be True or False, not {reprlib.repr(value)}")
    return bool(value)


def _share_or_none(name: str, value: Any) -> float | None:
    if value is None:
        return None
    hint = "a share of the cost, such as 0.02 for 2%"
    if isinstance(value, bool):
        raise InputError(f"{name} must be {hint}, or None to leave it out; not {value}")
    if (share := values.number(name, value)) >= 1:
        raise InputError(f"{name} must be below 1, not {value}: it is {hint}")
    return share


class SearchOptions(TypedDict, total=False):
    """What all three take."""

    time_limit: Annotated[float | None, Option(None, values.number)]
    moves: Annotated[int | None, Option(None, _whole(1, MAX_MOVES))]
    seed: Annotated[int, Option(0, _whole(0))]
    threads: Annotated[int | None, Option(None, _whole(1))]
    chains: Annotated[int | None, Option(None, _whole(1, MAX_CHAINS))]
    params: Annotated[Any, Option()]
    callback: Annotated[Callback | None, Option()]
    tidy: Annotated[float | None, Option(0.0, _share_or_none, recorded=True)]


class PlanOptions(SearchOptions, total=False):
    """What `solve` and `quote` take."""

    start: Annotated[Plan | None, Option()]
    frozen_until: Annotated[int | DateLike | None, Option()]
    pinned: Annotated[Iterable[Pin] | None, Option()]
    polish: Annotated[bool, Option(False, _switch, recorded=True)]


class SolveOptions(PlanOptions, total=False):
    """What only `solve` takes."""

    bound: Annotated[bool, Option(False, _switch, recorded=True)]
    change_price: Annotated[float | None, Option(0.0, _price, recorded=True)]


@functools.cache
def declared_options(group: type) -> dict[str, tuple[Any, Option]]:
    """Each option of the group, with its type."""
    hints = get_type_hints(group, include_extras=True)
    return {name: get_args(hint) for name, hint in hints.items()}


def recorded_options(options: SolveOptions) -> dict[str, Any]:
    declared = (
        (name, declared_options(SolveOptions)[name][1], value) for name, value in options.items()
    )
    return {
        name: value for name, kind, value in declared if kind.recorded and value != kind.default
    }


_P = ParamSpec("_P")
_R = TypeVar("_R")


def with_options(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """For a function that ends in `**options: Unpack[Group]`, which editors and type checkers read.

    It then gets every option of the group, checked, and `inspect.signature` spells them out.
    """
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    declared = declared_options(get_args(rest.annotation)[0])
    spelt_out = [
        inspect.Parameter(name, rest.KEYWORD_ONLY, default=option.default, annotation=hint)
        for name, (hint, option) in declared.items()
    ]
    signature = signature.replace(parameters=[*own, *spelt_out])

    @functools.wraps(function)
    def checked(*args: Any, **keywords: Any) -> _R:
        for name in keywords.keys() - signature.parameters.keys():
            raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}")
        for name, (_, option) in declared.items():
            value = keywords.get(name, option.default)
            keywords[name] = value if value is option.default else option.check(name, value)
        return function(*args, **keywords)

    checked.__signature__ = signature  # type: ignore[attr-defined]
    return checked
