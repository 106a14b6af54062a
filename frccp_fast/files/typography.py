"""What a word processor or a web page does to text that was meant for a parser."""

import re
import unicodedata

_SPACES = "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"
_PLAIN = str.maketrans(
    {**dict.fromkeys(_SPACES, " "), **dict.fromkeys("\u200b\u2060\ufeff"), "−": "-", "–": "-"}
)
_PIECES = re.compile(
    r'''(?P<kept>"""(?s:.*?)"""|\'\'\'(?s:.*?)\'\'\'|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)'''
    r"""|[“„”](?P<double>[^“”„"\n]*)[”“"]|[‘‚](?P<single>[^‘’\n]*)[’‘]|[^\x00-\x7f]"""
)


def plain_marks(text: str) -> str:
    """With plain spaces, quotation marks and minus signs. Strings and comments stay as they are."""

    def plain(found: re.Match[str]) -> str:
        if found["double"] is not None:
            return f'"{found["double"]}"'
        if found["single"] is not None:
            return f"'{found['single']}'"
        return found["kept"] or found[0].translate(_PLAIN)

    return text if text.isascii() else _PIECES.sub(plain, text)


def odd_mark(line: str) -> str:
    """A remark on the first character outside strings that is not ASCII, or nothing."""
    for found in _PIECES.finditer(line):
        if not found["kept"]:
            mark = found[0][0]
            name = unicodedata.name(mark, "unnamed").lower()
            return f"; the line holds the character {mark!r} ({name}) outside quotation marks"
    return ""
