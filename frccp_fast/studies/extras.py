"""Optional dependencies."""

from importlib import import_module
from typing import Any

from frccp_fast.support.errors import InputError


def extra(module: str, name: str) -> Any:
    """The module, or an error that names the extra which installs it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"this needs {module}, which cannot be imported ({error}); "
            f'in a clone of frccp-fast, run: pip install ".[{name}]"'
        ) from None
