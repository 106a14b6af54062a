"""Words that stand for a value in a cell."""

import re

from frccp_fast.files.tables.spelling.names import key


def _any_of(words: str) -> frozenset[str]:
    return frozenset(words.split())


_YES = _any_of("yes y true 1 x ja j oui si sí sim tak да wahr vrai waar ✓ ✔ ☑")
_NO = _any_of("no n false 0 nein nee nei nej non não nie нет falsch faux onwaar - – ✗ ☐")
_ALL = _any_of("all alltrades allresources everyone everybody alle tous todos")
_NONE = _any_of("none no na nil notavailable notpossible nosubcontractor")
_UNLIMITED = _any_of("unlimited nolimit inf infinite any yes")
_CLOSED = _any_of("closed shut shutdown holiday")
_CALLED_OFF = _any_of("inactive cancelled canceled deleted dropped removed rejected void excluded")
_LIVE = _any_of("active planned notstarted open new todo released approved confirmed firm")

# Schedulers' codes in English, German, French and Spanish, and Primavera's own.
_LINK_TYPES = {
    "FS": "fs ea fd fc finishtostart finishstart prfs",
    "SS": "ss aa dd cc starttostart startstart prss",
    "FF": "ff ee finishtofinish finishfinish prff",
    "SF": "sf ae df cf starttofinish startfinish prsf",
}
_LINK_TYPE_OF = {word: kind for kind, words in _LINK_TYPES.items() for word in words.split()}
LINK_CODE = "|".join(
    [r"(?:finish|start)[ -]to[ -](?:finish|start)", *(w for w in _LINK_TYPE_OF if len(w) == 2)]
)
_KINDS = re.compile(r"milestone|summary")


def truth(text: str) -> bool | None:
    """None if it is neither yes nor no."""
    word = text.casefold()
    if word in _YES or word == "active":
        return True
    return False if word in _NO or word == "inactive" else None


def link_type(text: str) -> str | None:
    return _LINK_TYPE_OF.get(key(re.sub(r"\(..\)$", "", text)))


def row_kind(text: str) -> str | None:
    """`milestone` or `summary`, as in Primavera's `Finish Milestone`."""
    found = _KINDS.search(text.casefold())
    return found[0] if found else None


def means_all(text: str) -> bool:
    return text == "*" or key(text) in _ALL


def means_none(text: str) -> bool:
    return text in ("-", "–", "—") or key(text) in _NONE


def means_unlimited(text: str) -> bool:
    return text == "∞" or key(text) in _UNLIMITED


def means_closed(text: str) -> bool:
    return key(text) in _CLOSED


def means_called_off(text: str) -> bool:
    return key(text) in _CALLED_OFF


def means_live(text: str) -> bool:
    return key(text) in _LIVE
