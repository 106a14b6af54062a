"""JSON files, read strictly."""

import json
from collections import Counter
from typing import Any

from frccp_fast.files.text import read_text
from frccp_fast.files.typography import plain_marks
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError, blamed_on

_EXCERPT = 20


def read_json(path: PathLike) -> Any:
    """Errors name the file. NaN is let through, so that its owner can be named later."""
    text = read_text(path)
    with blamed_on(path):
        if not text.strip():
            raise InputError("the file is empty")
        try:
            return _parsed(text)
        except json.JSONDecodeError as error:
            near = error.doc[max(0, error.pos - _EXCERPT) : error.pos + _EXCERPT]
            raise InputError(
                f"not valid JSON at line {error.lineno}, column {error.colno}, "
                f"near {near!r}: {_cause(error)}"
            ) from None
        except RecursionError:
            raise InputError("not valid JSON: it is nested too deeply") from None
        except InputError:
            raise
        except ValueError:
            raise InputError("not valid JSON: a number has thousands of digits") from None


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError:
        return json.loads(plain_marks(text), object_pairs_hook=_without_repeats)


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if before.endswith(",") and after.startswith(("]", "}")):
        return "remove the comma before the closing bracket"
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    return error.msg.removesuffix(" at")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entry = dict(pairs)
    if len(entry) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        where = repr(entry["name"]) if "name" in entry else f"the object with {', '.join(entry)}"
        raise InputError(f"the key {key!r} appears twice in {where}; keep one")
    return entry
