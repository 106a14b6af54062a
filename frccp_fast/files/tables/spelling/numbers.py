"""Numbers written as text, with either decimal mark and any grouping of thousands."""

import re
import reprlib
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property

from frccp_fast.support.errors import InputError

_OTHER = {".": ",", ",": "."}
_PLAIN_FORMS = str.maketrans("０１２３４５６７８９−．，％’\u00a0\u2009\u202f", "0123456789-.,%'   ")
_PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:\d*|(?!0)\d{{1,3}}([{grouping} '])\d{{3}}(?:\1\d{{3}})*)"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d{{1,4}})?"
    )
    for mark, grouping in _OTHER.items()
}
_LONGEST_SHARE = 100
_CLEAR = re.compile(r"\d+(?:\.(?:\d{1,2}|\d{4,}))?")  # the usual case, read quickly


class NumberReader:
    """Reads one table's numbers. `1,250` has two readings; the table's other numbers may choose."""

    def __init__(self, texts: Iterable[str], separator: str) -> None:
        self._texts = texts
        self._separator = separator

    def read(self, text: str) -> float:
        if _CLEAR.fullmatch(text):
            return float(text)
        readings = _readings(text)
        if not readings:
            raise InputError(_why_no_number(text))
        if len(set(readings.values())) == 1:
            return float(next(iter(readings.values())))
        if decimal_mark := self._decimal_marks.get("," if "," in text else "."):
            return float(readings[decimal_mark])
        fraction, thousands = sorted(readings.values(), key=len, reverse=True)
        raise InputError(
            f"{text!r} is ambiguous: it may be {thousands} or {fraction}; "
            f"write {thousands} or {fraction}0"
        )

    @cached_property
    def _decimal_marks(self) -> dict[str, str]:
        """For the one mark in a number like `1,250`, the decimal mark where that is certain."""
        decimal_marks: set[str] = set()
        used: set[str] = set()
        for text in self._texts:
            if not text.isdecimal() and len(readings := _readings(text)) == 1:
                decimal_marks.update(readings)
                used.update(mark for mark in _OTHER if mark in text)
        if self._separator == ",":
            # The point is the decimal mark of comma-separated files.
            decimal_marks.add(".")
            used.add(".")
        if len(decimal_marks) != 1:
            return {}
        [decimal_mark] = decimal_marks
        # The format itself writes points, so a comma among them may be anyone's typing.
        return dict.fromkeys(used | {"."}, decimal_mark)


def read_share(text: str) -> float:
    """`50%` or `0.5`. A share is never in the thousands, so either mark is the decimal one."""
    plain = text.translate(_PLAIN_FORMS).strip()
    digits = plain.removesuffix("%").rstrip().replace(",", ".")
    reading = digits if _CLEAR.fullmatch(digits) else _readings(digits).get(".")
    if reading is None or len(reading) > _LONGEST_SHARE:
        raise InputError(f"the share {reprlib.repr(text)} is not a number; write it like [50%]")
    share = float(Decimal(reading).scaleb(-2 if plain.endswith("%") else 0))
    if share >= 2 and not plain.endswith("%"):
        raise InputError(f"the share {text} is above 1; for a percentage write [{digits}%]")
    return share


def share_text(share: float) -> str:
    """A percentage that `read_share` turns into the very same float."""
    percentage = Decimal(repr(share)).scaleb(2)
    return f"{percentage:f}%" if percentage.adjusted() > -6 else repr(share)


def _readings(text: str) -> dict[str, str]:
    """The number as Python spells it, for each decimal mark that makes sense of the text."""
    plain = text.translate(_PLAIN_FORMS).removeprefix("'")
    return {
        mark: re.sub(f"[{_OTHER[mark]} ']", "", plain).replace(mark, ".")
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(plain)
    }


def _why_no_number(text: str) -> str:
    shown = reprlib.repr(text)
    if text.startswith("="):
        return f"{shown} is a formula without a saved value; put its result here"
    if text.endswith("%"):
        return f"{shown} is a percentage, and it is not clear of what; give the number itself"
    return f"{shown} is not a number"
