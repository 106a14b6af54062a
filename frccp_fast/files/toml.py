"""TOML files."""

import re
import tomllib
from typing import Any

from frccp_fast.files.text import read_text
from frccp_fast.files.typography import odd_mark, plain_marks
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError


def read_toml(path: PathLike) -> dict[str, Any]:
    """Errors name the file."""
    text = read_text(path).replace("\r\n", "\n").replace("\r", "\n")
    text = plain_marks(text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        line = re.search(r"at line (\d+)", str(error))
        remark = odd_mark(text.split("\n")[int(line[1]) - 1]) if line else ""
        raise InputError(f"{path}: not valid TOML: {error}{remark}") from None
    except RecursionError:
        raise InputError(f"{path}: not valid TOML: it is nested too deeply") from None
