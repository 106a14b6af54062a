"""TOML files."""

import tomllib
from typing import Any

from frccp_fast.files.text import read_text
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError


def read_toml(path: PathLike) -> dict[str, Any]:
    """Errors name the file."""
    text = read_text(path).replace("\r\n", "\n").replace("\r", "\n")
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None
    except RecursionError:
        raise InputError(f"{path}: not valid TOML: it is nested too deeply") from None
