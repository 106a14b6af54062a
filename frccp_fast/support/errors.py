"""What the user sees when input is wrong."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

_MOST_LISTED = 12


class InputError(ValueError):
    """Bad input. The message names the culprit and what to change."""


class InputWarning(UserWarning):
    """Input that was accepted after a small correction."""


@contextmanager
def blamed_on(place: object) -> Iterator[None]:
    """Put the place (a file, a project, a task) in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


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
