"""XML as nested records. No entity is ever expanded, since no document type is accepted."""

import re
from typing import Any, NoReturn
from xml.parsers import expat

from frccp_fast.files.schedules.fields import Record, bad, text
from frccp_fast.files.text import unicode_encoding
from frccp_fast.model import limits
from frccp_fast.support.errors import InputError

_OTHER_SCHEDULES = ("APIBusinessObjects", "BusinessObjects", "project")  # P6, and Planner
_OPENING = 16_384
_DEEPEST = 64
_MOST_ELEMENTS = 8_000_000
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_END = re.compile(r"</(?:[\w.-]+:)?Project\s*>")
_ROOT = re.compile(r"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]")
# Project lets control characters from notes into its files, though XML forbids them.
_CONTROLS = re.compile(r"&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));", re.I)
_SPAN = re.compile(
    r"(-?)P(?:0Y)?(?:0M)?(?:(\d{1,9})D)?(?:T" + "".join(
        rf"(?:(-?\d{{1,12}}(?:\.\d+)?(?:E-\d+)?){unit})?" for unit in "HMS"
    ) + ")?"
)  # fmt: skip


def is_project_xml(data: bytes, suffix: str) -> bool:
    """False for what is left to MPXJ. What is named XML but is no schedule is refused."""
    if suffix not in (".xml", ".mspdi"):
        return False
    start = _decoded(data[:_OPENING])
    if "<!DOCTYPE" in start:
        _refuse_document_type()
    found = _ROOT.search(re.sub(r"<!--(?:.*?-->|.*)", "", start, flags=re.DOTALL))
    if found is None or found[1] not in ("Project", *_OTHER_SCHEDULES):
        raise InputError("this is not a schedule in XML; in Project, save it as type XML")
    return found[1] == "Project"


def parse(data: bytes) -> Record:
    """The root. A child is its text, a record or, if its name is repeated, a list of those."""
    path: list[Record] = [{}]
    pieces: list[str] = []

    def start(_: str, __: object) -> None:
        path.append({})
        pieces.clear()
        if len(path) > _DEEPEST:
            raise InputError(f"its elements are nested more than {_DEEPEST} deep")

    def end(name: str) -> None:
        value = path.pop() or "".join(pieces)
        if ":" in name:
            name = name.partition(":")[2]
        if name == "TimephasedData":  # most of a large file
            return
        if name not in (parent := path[-1]):
            parent[name] = value
        elif type(parent[name]) is list:
            parent[name].append(value)
        else:
            parent[name] = [parent[name], value]

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_document_type
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = pieces.append
    try:
        parser.Parse(_content(data), True)
    except expat.ExpatError as error:
        raise InputError(
            f"it is damaged at line {error.lineno}: {expat.ErrorString(error.code)}; "
            "save it from Project again"
        ) from None
    (root,) = path[0].values() or ({},)
    return root if isinstance(root, dict) else {}


def each(record: Record, *names: str) -> list[Record]:
    """The records at the end of this path of names."""
    found = [record]
    for name in names:
        values: list[Any] = [parent.get(name) for parent in found]
        flat = (item for value in values for item in (value if type(value) is list else [value]))
        found = [item for item in flat if isinstance(item, dict)]
    return found


def flag(record: Record, key: str, default: bool = False) -> bool:
    return value.lower() in ("1", "true") if (value := text(record, key)) else default


def hours(record: Record, key: str, default: float = 0.0) -> float:
    if not (value := text(record, key)):
        return default
    if not (found := _SPAN.fullmatch(value)):
        raise bad(key, value, "a time like PT8H30M0S")
    days, whole, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    return (24 * days + whole + minutes / 60 + seconds / 3600) * (-1 if found[1] else 1)


def _content(data: bytes) -> bytes:
    """As UTF-8. What would take long to parse in vain is refused here."""
    content = _decoded(data)
    if not _END.search(content[-_OPENING:]):
        raise InputError("it lacks the end tag </Project>, so it was cut short; save it again")
    limits.check_size("elements", content.count("<") - content.count("</"), _MOST_ELEMENTS)
    cleaned = _CONTROLS.sub(" ", content).lstrip("\ufeff \t\r\n").encode(errors="replace")
    return cleaned.translate(None, bytes({*range(32)} - {9, 10, 13}))


def _decoded(data: bytes) -> str:
    encoding = unicode_encoding(data)
    if encoding == "utf-8" and (found := _DECLARED.match(data[:200])):
        # What declares UTF-16 in single bytes was saved again by an editor.
        encoding = "utf-8" if found[1].lower().startswith(b"utf") else found[1].decode()
    try:
        return data.decode(encoding, "replace")
    except (LookupError, UnicodeError):
        raise InputError(f"its encoding {encoding!r} is unknown; save it as UTF-8") from None


def _refuse_document_type(*_: object) -> NoReturn:
    raise InputError("it declares a document type or entities, which Project files never do")
