"""Fuzzy rough-cut capacity planning.

`__init__.pyi` lists the public names. Each loads on first use, so importing is instant.
"""

import ast
import os
from importlib import import_module

from frccp_fast.support.version import VERSION

__version__ = VERSION


def _homes() -> dict[str, str]:
    """Each public name's module. The loader can read the list from a zipped package too."""
    stub = __spec__.loader.get_data(os.path.join(__path__[0], "__init__.pyi"))  # noqa: PTH118
    imports = [node for node in ast.parse(stub).body if isinstance(node, ast.ImportFrom)]
    return {alias.name: node.module for node in imports for alias in node.names}


_HOMES = _homes()
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
