"""What all stored formats share: a name, a version and known keys."""

import reprlib
from collections.abc import Collection, Mapping
from typing import Any

from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown


def check_format(document: Mapping[str, Any], name: str, newest: int) -> None:
    """Refuse another format or a newer version. A typed file may leave both keys out."""
    if (found := document.get("format", name)) != name:
        raise InputError(f"its format is {reprlib.repr(found)}, but a {name!r} file is needed here")
    version = values.whole_number("version", document.get("version", 1), 1)
    if version > newest:
        raise InputError(
            f"it has format version {version}, and this release reads up to version {newest}; "
            "upgrade frccp-fast"
        )


def as_object(what: str, value: object) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{what} must be an object with keys, not {reprlib.repr(value)}")
    return value


def check_keys(
    entry: Mapping[str, Any], required: Collection[str], optional: Collection[str] = ()
) -> None:
    for key in entry:
        if key not in required and key not in optional:
            raise unknown("key", key, [*required, *optional])
    for key in required:
        if key not in entry:
            raise InputError(f"the key {key!r} is missing; add it")
