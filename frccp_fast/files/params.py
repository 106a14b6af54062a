"""A method's parameters as a TOML file: one key for each, beside an optional heading."""

import dataclasses
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from frccp_fast.files.documents import check_format
from frccp_fast.files.toml import read_toml
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike, write_text
from frccp_fast.support.errors import blamed_on

PARAMS_FORMAT = "frccp-params"
PARAMS_VERSION = 1
_HEADING = ("format", "version", "method")


class ParamsFile(NamedTuple):
    method: str | None  # the method that they are for, if the file says
    params: dict[str, Any]  # not yet checked: that is the method's job


def read_params(path: PathLike) -> ParamsFile:
    document = read_toml(path)
    with blamed_on(path):
        check_format(document, PARAMS_FORMAT, PARAMS_VERSION)
        method = values.name("method", document["method"]) if "method" in document else None
    return ParamsFile(method, {k: v for k, v in document.items() if k not in _HEADING})


def write_params(path: PathLike, method: str, params: Any) -> None:
    """`params` is a mapping or a parameter object. TOML has no null, so None is left out."""
    fields = params if isinstance(params, Mapping) else dataclasses.asdict(params)
    entries = {"format": PARAMS_FORMAT, "version": PARAMS_VERSION, "method": method, **fields}
    # TOML spells finite numbers, booleans, strings and lists of them as JSON does.
    lines = (f"{key} = {json.dumps(v)}\n" for key, v in entries.items() if v is not None)
    write_text(path, "".join(lines))
