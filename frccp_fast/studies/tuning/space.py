"""The values that tuning may try for each parameter."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from frccp_fast.files.documents import check_format
from frccp_fast.files.toml import read_toml
from frccp_fast.methods.registry import method_named
from frccp_fast.studies.definition import checks, parsing
from frccp_fast.studies.definition.factors import Factor, is_number
from frccp_fast.studies.definition.settings import full_name
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError, blamed_on

SPACE_FORMAT = "frccp-space"
SPACE_VERSION = 1
_REACH = 4.0  # a guessed range runs from the default divided by this, to the default times this
_RETREATS = 8


def read_space(path: PathLike) -> dict[str, Any]:
    document = read_toml(path)
    with blamed_on(path):
        check_format(document, SPACE_FORMAT, SPACE_VERSION)
    return {key: spec for key, spec in document.items() if key not in ("format", "version")}


def search_space(
    method: str, space: Mapping[str, Any] | None, fixed: Mapping[str, Any]
) -> dict[str, Factor]:
    """By full name. Without the user's `space`: the method's own, less the fixed parameters."""
    if space is None:
        space = {key: spec for key, spec in _default_specs(method).items() if key not in fixed}
    factors = {}
    for typed, spec in parsing.flattened("space", space).items():
        name = full_name("parameter", f"params.{typed.removeprefix('params.')}", [method])
        with blamed_on(f"parameter {typed!r}"):
            factors[name] = parsing.parse_factor(name, spec, [method])
    checks.check_params(method, {f"params.{key}": v for key, v in fixed.items()}, factors)
    for name in method_named(method).retired:
        factors.pop(f"params.{name}", None)
    if not factors:
        raise InputError(f"{method} has no parameter left to tune; name some in a search space")
    return factors


def _default_specs(method: str) -> dict[str, Any]:
    """From each field's `metadata["tune"]`. If no field has that, ranges around the defaults."""
    fields = dataclasses.fields(method_named(method).params)
    declared = {f.name: _declared(f.metadata) for f in fields if "tune" in f.metadata}
    if declared:
        return declared
    return {f.name: spec for f in fields if (spec := _around(method, f.name, f.default))}


def _declared(metadata: Mapping[str, Any]) -> Any:
    choices = metadata["tune"]
    if len(choices) == 2 and all(map(is_number, choices)):
        return {"low": choices[0], "high": choices[1], "log": metadata.get("log", False)}
    return list(choices)


def _around(method: str, name: str, default: Any) -> Any:
    if isinstance(default, bool):
        return [False, True]
    if not is_number(default) or default <= 0:
        return None
    low, high = (_farthest(method, name, default, reach) for reach in (1 / _REACH, _REACH))
    return {"low": low, "high": high, "log": True} if low < high else None


def _farthest(method: str, name: str, default: float, reach: float) -> float:
    """The default times `reach`, or as near to that as the method accepts."""
    for _ in range(_RETREATS):
        end = max(1, round(default * reach)) if isinstance(default, int) else default * reach
        if checks.fault(method, {name: end}) is None:
            return end
        reach **= 0.5
    return default
