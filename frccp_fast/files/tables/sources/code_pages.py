"""The text of CSV files. A code page is not marked, so it is judged by the words it gives."""

import locale
import re
import sys
from collections.abc import Iterable
from itertools import pairwise

from frccp_fast.files.tables.layout.faults import warn
from frccp_fast.files.text import unicode_encoding
from frccp_fast.support.errors import InputError

_WESTERN, _CENTRAL, _CYRILLIC = "cp1252", "cp1250", "cp1251"
_WORD = re.compile(r"[A-Za-z\x80-\x9f\xa1-\U0010ffff]+")
_PUNCTUATION = re.compile("[’‘‚“”„«»–—…·•°×´§€£µ²³½¼¾№®©™±]")
_LINES_JUDGED = 2000
_MOST_ODD = 0.1  # the part of the words with accents that may look wrong


def pick_code_page(files: Iterable[bytes]) -> str | None:
    """One code page for all files that are not Unicode, so that their names still agree."""
    lines = [line for data in files if _is_legacy(data) for line in _accented_lines(data)]
    sample = b"\n".join(lines)
    if sys.platform == "win32" and _decoded(sample, own := locale.getencoding()) is not None:
        return own
    oddness = {page: _oddness(sample, page) for page in (_WESTERN, _CENTRAL, _CYRILLIC)}
    best = min(oddness, key=oddness.__getitem__)
    return best if oddness[best] <= _MOST_ODD else None


def decode(place: str, data: bytes, code_page: str | None) -> str:
    encoding = unicode_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
    text = _decoded(data, code_page) if code_page and _is_legacy(data) else None
    if text is None:
        raise InputError(
            f"line {line} is not valid {encoding.upper()} text, and its code page cannot be told; "
            'save the file as "CSV UTF-8"'
        )
    example = next((word[0] for word in _WORD.finditer(text) if not word[0].isascii()), "\xa0")
    warn(
        place,
        f"it is not UTF-8, and was read in the code page {code_page}, which gives {example!r}; "
        'if that is wrong, save it as "CSV UTF-8"',
    )
    return text


def _is_legacy(data: bytes) -> bool:
    """Not Unicode, and not UTF-8 with a few stray bytes either."""
    if unicode_encoding(data) != "utf-8" or _decoded(data, "utf-8") is not None:
        return False
    text = b"\n".join(_accented_lines(data)).decode(errors="replace")
    return 2 * text.count("\ufffd") > sum(not character.isascii() for character in text)


def _accented_lines(data: bytes) -> list[bytes]:
    return [line for line in data.splitlines() if not line.isascii()][:_LINES_JUDGED]


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _oddness(sample: bytes, page: str) -> float:
    if (text := _decoded(sample, page)) is None:
        return 1.0
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    return sum(_is_odd(word, page) for word in words) / max(1, len(words))


def _is_odd(word: str, page: str) -> bool:
    if re.search(r"[^\W\d_²³µ][²³£½¼¾][^\W\d_]", word):  # a sign in the middle of a word
        return True
    return any(_is_odd_spelling(part, page) for part in _PUNCTUATION.split(word))


def _is_odd_spelling(letters: str, page: str) -> bool:
    if letters.isascii():
        return False
    has_inner_capital = any(
        before.islower() and letter.isupper() and not letter.isascii()
        for before, letter in pairwise(letters)
    )
    if has_inner_capital or not letters.lstrip("¿¡").isalpha():
        return True
    if page == _CYRILLIC:
        return any(letter.isascii() for letter in letters)
    return re.search(r"[^A-Za-z]{4}", letters) is not None
