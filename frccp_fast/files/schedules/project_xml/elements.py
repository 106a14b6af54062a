"""Project XML as text. Project minds the order of the elements, which is that of the keywords."""

import re
from xml.sax.saxutils import escape

from frccp_fast.files.schedules.working_time import DAY, date_of

_FORBIDDEN = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def element(name: str, /, **fields: str | float | list[str] | None) -> str:
    """A list holds finished elements, which go in as they are. None is left out."""
    parts = []
    for key, value in fields.items():
        if isinstance(value, list):
            parts += value
        elif isinstance(value, str):
            parts.append(f"<{key}>{escape(_FORBIDDEN.sub(' ', value))}</{key}>")
        elif value is not None:
            parts.append(f"<{key}>{f'{value:.6f}'.rstrip('0').rstrip('.')}</{key}>")
    return f"<{name}>{''.join(parts)}</{name}>\n"


def group(name: str, members: list[str]) -> list[str]:
    return [f"<{name}>\n", *members, f"</{name}>\n"] if members else []


def clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}:00"


def stamp(instant: int) -> str:
    return f"{date_of(instant)}T{clock(instant % DAY)}"


def span(seconds: int) -> str:
    return f"PT{seconds // 3600}H{seconds // 60 % 60}M{seconds % 60}S"
