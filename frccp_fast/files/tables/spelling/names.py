"""Names in cells, alone and in lists.

Typed names are tidied. A name that tidying, a list or a spreadsheet would change is written as a
JSON string, quotation marks included, and such a string is always read exactly.
"""

import json
import re
import unicodedata
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

from frccp_fast.files.cells import FORMULA_START
from frccp_fast.support.errors import InputError, unknown

QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|(?:NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC)!|NAME\?)")
_TOTAL = r"(?:(?:grand |sub[ -]?)?(?:totals?|totaal|totale|totalt|sum|summa|summe|gesamt)|[Σ∑])"
TOTALS = re.compile(rf"{_TOTAL}(?: (?:hours|work))? ?:?", re.IGNORECASE)
NAMED_TOTALS = re.compile(rf"{_TOTAL}(?:[ :].*)?|.* {_TOTAL} ?:?", re.IGNORECASE)

_NEIGHBOURS = 40
_LONGEST_SHOWN = 200
_IS_QUOTED = re.compile(QUOTED)
_ITEM = re.compile(rf'\s*{QUOTED}(?: ?/ ?{QUOTED})?[^;"]*(?=;|\Z)|[^;]+')
_LOOSE_ITEM = re.compile(r"(?:\[[^\[\]]*\]|[^;,\r\n])+")
_SPACES = re.compile(r"[ \u00a0\u2000-\u200a\u202f\u205f\u3000]+")
_BLANKS = " \t\r\n\v\f\0\x1a\u200b\u2060\ufeff"
_LIST_MARKS = re.compile(r"""[;\[\]"]|^'""")
# What a spreadsheet turns into a number, a date or a truth value, and saves in its own spelling.
_MONTHS = "january february march april may june july august september october november december"
_MONTH = "|".join(f"{month}|{month[:3]}" for month in _MONTHS.split())
_CONVERTED = re.compile(
    rf"(?![1-9]\d{{0,8}}$)(?=.*\d)(?:[\d\s.,:/%$€£()+\-]|(?<=\d)e|[ap]m|{_MONTH})++|true|false",
    re.IGNORECASE,
)
# Text like a workbook's escapes, which its readers undo unevenly, and a formula that would start
# a cell if the line were split on semicolons.
_UNSAFE = re.compile(r"x(?=[0-9A-Fa-f]{4}_)|;(?=\s*[=+\-@])")


def tidy(text: str) -> str:
    """Without stray spaces, and with accents composed, so that what looks alike is alike."""
    if text.isascii() and "  " not in text:
        return text.strip(_BLANKS)
    return unicodedata.normalize("NFC", _SPACES.sub(" ", text).strip(_BLANKS).strip())


def key(title: str) -> str:
    """What is left of a title when case, spacing and punctuation do not count."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", title).casefold()) or title.strip()


def read_name(text: str) -> str:
    return json.loads(text) if _IS_QUOTED.fullmatch(text) else text


def name_text(name: str) -> str:
    """Cell text that `read_name` turns into this name, also after a spreadsheet has saved it."""
    is_plain = name.isprintable() and name == tidy(name)
    if is_plain and not (
        _LIST_MARKS.search(name)
        or _UNSAFE.search(name)
        or FORMULA_START.match(name)
        or any(form.fullmatch(name) for form in (_CONVERTED, SPREADSHEET_ERROR, NAMED_TOTALS))
    ):
        return name
    return quoted(name)


def quoted(name: str) -> str:
    text = _UNSAFE.sub(lambda match: _escape(match[0]), json.dumps(name, ensure_ascii=False))
    text = re.sub("(?<= ) ", lambda match: _escape(match[0]), text)
    if text.isprintable() and text == tidy(text):
        return text
    return re.sub(r"[^ -~]", lambda match: json.dumps(match[0])[1:-1], text)


def _escape(character: str) -> str:
    return f"\\u{ord(character):04x}"


def list_items(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """Split on semicolons. Failing that, take the reading in which the items are known."""
    listed = _split(_ITEM, text)
    if all(map(is_known, listed)):
        return listed
    if is_known(text):
        return [text]
    loosely = _split(_LOOSE_ITEM, text)
    return loosely if sum(map(is_known, loosely)) > sum(map(is_known, listed)) else listed


def _split(item: re.Pattern[str], text: str) -> list[str]:
    return [found for match in item.finditer(text) if (found := match[0].strip())]


class Known:
    """The names that a cell may refer to. Case and spacing count only between names they part."""

    def __init__(
        self, kind: str, names: Iterable[str], aliases: Mapping[str, str] | None = None
    ) -> None:
        self._kind = kind
        self._names = dict.fromkeys(names)
        self._aliases = aliases or {}

    def __contains__(self, text: object) -> bool:
        return isinstance(text, str) and self.lookup(text) is not None

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def find(self, text: str) -> str:
        if (name := self.lookup(text)) is None:
            raise self.unknown(text, self._kind)
        return name

    def lookup(self, text: str) -> str | None:
        name = read_name(text)
        if name in self._names:
            return name
        return self._by_loose_form.get(loose(name)) or self._aliases.get(name)

    def unknown(self, text: str, kind: str) -> InputError:
        typed = read_name(text)[:_LONGEST_SHOWN]
        return unknown(kind, typed, self._near(typed))

    def _near(self, name: str) -> Iterable[str]:
        """Where to look for a suggestion. Comparing with thousands of names would take minutes."""
        if len(self._names) <= 2 * _NEIGHBOURS:
            return self._names
        place = bisect(self._sorted, name.casefold(), key=str.casefold)
        return self._sorted[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS]

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self._names, key=str.casefold)

    @cached_property
    def _by_loose_form(self) -> dict[str, str | None]:
        found: dict[str, str | None] = {}
        for name in self._names:
            form = loose(name)
            found[form] = None if form in found else name
        return found


def loose(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
