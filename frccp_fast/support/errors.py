"""What the user sees when input is wrong."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches

_MOST_LISTED = 12


class InputError(ValueError):
    """Bad input. The message names the culprit and what to change."""


class InputWarning(UserWarning):
    """Input that was accepted after a small correction."""


class LeftOut(InputWarning):
    """Parts of the input that are not planned. Its arguments: the place, what they are, why."""

    def __str__(self) -> str:
        return "{}: left out {}".format(*self.args) + "".join(self.args[2:])


_places: ContextVar[tuple[object, ...]] = ContextVar("places", default=())
_held: ContextVar[list[InputWarning] | None] = ContextVar("held", default=None)


class blamed_on:
    """Put the place (a file, a project, a task) in front of any input error or warning inside."""

    def __init__(self, place: object) -> None:
        self._place = place

    def __enter__(self) -> None:
        self._outer = _places.set((*_places.get(), self._place))

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        _places.reset(self._outer)
        if isinstance(error, InputError):
            error.args = (f"{self._place}: {error}",)


def warn(message: str) -> None:
    """Tell of a small correction to the input, and where it was made."""
    issue(InputWarning(": ".join(map(str, (*_places.get(), message)))))


def issue(warning: InputWarning) -> None:
    if (held := _held.get()) is None:
        warnings.warn(warning, stacklevel=3)
    else:
        held.append(warning)


@contextmanager
def holding_warnings() -> Iterator[list[InputWarning]]:
    """Keep back this thread's input warnings, of an attempt that may be given up."""
    held: list[InputWarning] = []
    outer = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(outer)


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """An error for a name that does not exist, with the likeliest fix."""
    names = list(known)
    by_folded = {candidate.casefold(): candidate for candidate in names}
    if close := get_close_matches(str(name).casefold(), by_folded, n=1):
        hint = f"did you mean {by_folded[close[0]]!r}?"
    elif names:
        more = ", ..." if len(names) > _MOST_LISTED else ""
        hint = f"choose from {', '.join(names[:_MOST_LISTED])}{more}"
    else:
        hint = "there are none to choose from"
    return InputError(f"unknown {kind} {name!r}; {hint}")
