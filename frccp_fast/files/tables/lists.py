"""The two cells that hold lists: `Docking; Survey` and `steel[80%]; piping[20%]`."""

import re
from collections.abc import Callable, Iterable, Mapping

from frccp_fast.files.tables.names import QUOTED, Known, name_text
from frccp_fast.files.tables.numbers import read_share, share_text
from frccp_fast.support.errors import InputError

_BRACKETS = r"\[[^\[\]]*\]"
_ITEM = re.compile(rf"\s*{QUOTED}\s*(?:{_BRACKETS}\s*)?(?=;|\Z)|[^;]+")
_LOOSE_ITEM = re.compile(rf"(?:{_BRACKETS}|[^;,\r\n])+")
_WITH_SHARE = re.compile(rf"(.*)({_BRACKETS})", re.DOTALL)
_NUMERIC = re.compile(r"[\d\s.,%e+-]+")


def after_text(names: Iterable[str]) -> str:
    return "; ".join(map(name_text, names))


def shares_text(shares: Mapping[str, float]) -> str:
    if list(shares.values()) == [1]:
        return name_text(*shares)
    return "; ".join(f"{name_text(name)}[{share_text(share)}]" for name, share in shares.items())


def items(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """Split on semicolons. Failing that, take the reading in which every item is known."""
    listed = _split(_ITEM, text)
    if all(map(is_known, listed)):
        return listed
    others = ([text], _split(_LOOSE_ITEM, text))
    return next((other for other in others if other and all(map(is_known, other))), listed)


def split_share(item: str, resources: Known) -> tuple[str, str | None]:
    """The resource's name and what stands in the brackets, unless they are part of the name."""
    if item.endswith("]") and (match := _WITH_SHARE.fullmatch(item)):
        name, share = match[1].rstrip(), match[2][1:-1]
        if (name in resources and _NUMERIC.fullmatch(share)) or item not in resources:
            return name, share
    return item, None


def share_of(name: str, text: str | None, is_alone: bool) -> float:
    if text is not None:
        return read_share(text)
    if is_alone:
        return 1.0
    raise InputError(f"{name!r} has no share; with several resources write each like {name}[50%]")


def _split(item: re.Pattern[str], text: str) -> list[str]:
    return [found for match in item.finditer(text) if (found := match[0].strip())]
