"""JSON that reads and compares well: one task or resource a line."""

import json
import re
from typing import Any

_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_one_line = json.JSONEncoder(ensure_ascii=False).encode


def json_text(document: dict[str, Any]) -> str:
    text = _object(document, ",\n ", " ") + "\n"
    # UTF-8 cannot hold these, but JSON's escapes can.
    return _LONE_SURROGATE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def _object(entry: dict[str, Any], separator: str, indent: str) -> str:
    fields = (
        f"{_one_line(key)}: {_parts(value, indent) if _lists_parts(value) else _one_line(value)}"
        for key, value in entry.items()
    )
    return "{" + separator.join(fields) + "}"


def _lists_parts(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(part, dict) for part in value)


def _parts(parts: list[dict[str, Any]], indent: str) -> str:
    deeper = indent + " "
    lines = [
        f"\n{deeper}{_object(part, ', ', deeper) if 'tasks' in part else _one_line(part)}"
        for part in parts
    ]
    return "[" + ",".join(lines) + (f"\n{indent}]" if lines else "]")
