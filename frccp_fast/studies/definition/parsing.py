"""A study's seeds, fixed settings and factors, as typed, turned into checked values."""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any

from frccp_fast.files.documents import as_object
from frccp_fast.studies.definition import settings
from frccp_fast.studies.definition.factors import Factor, Level, Levels, Range, is_range
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on, warn

_MOST_SEEDS = 1_000_000
_LARGEST_SEED = 2**63 - 1  # SQLite's largest integer


def parse_seeds(seeds: Any) -> tuple[int, ...]:
    """A list of seeds, or how many to take from 1 upwards."""
    if not values.is_list(seeds):
        return tuple(
            range(1, values.whole_number("the number of seeds", seeds, 1, _MOST_SEEDS) + 1)
        )
    if isinstance(seeds, range) and len(seeds) > _MOST_SEEDS:
        raise InputError(f"too many seeds: {len(seeds):,}, where the limit is {_MOST_SEEDS:,}")
    checked = [values.whole_number("a seed", seed) for seed in seeds]
    if not checked:
        raise InputError("seeds is empty; list at least one")
    if max(checked) > _LARGEST_SEED:
        raise InputError(f"a seed must be at most {_LARGEST_SEED}, not {max(checked)}")
    return tuple(dict.fromkeys(checked))


def flattened(what: str, table: object) -> dict[str, Any]:
    """TOML reads `capacity.welding` as a table within a table; here it is one name again."""
    flat: dict[str, Any] = {}
    for name, value in _leaves(as_object(what, {} if table is None else table), ""):
        if name in flat:
            raise InputError(f"{what} names {name!r} twice")
        flat[name] = list(value) if isinstance(value, Iterator) else value
    return flat


def _leaves(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        name = f"{prefix}{key}"
        if name == "params" and dataclasses.is_dataclass(value) and not isinstance(value, type):
            value = dataclasses.asdict(value)
        is_group = isinstance(value, Mapping) and not is_range(value)
        if is_group and name == "objective" and not all(map(_varies, value.values())):
            yield name, value
        elif is_group:
            yield from _leaves(value, "weights." if name == "objective" else f"{name}.")
        else:
            yield name, value


def _varies(spec: object) -> bool:
    return values.is_list(spec) or is_range(spec)


def methods_of(fixed: Mapping[str, Any], factors: Mapping[str, Any]) -> list[str]:
    if "method" in factors:
        with blamed_on("factor 'method'"):
            return [str(level) for level in _levels("method", factors["method"]).levels]
    return [str(settings.checked_level("method", _single("method", fixed)))]


def _single(name: str, fixed: Mapping[str, Any]) -> Any:
    value = fixed.get(name, settings.SOLVE_DEFAULTS.get(name))
    is_one_list = name == "pinned" or (name == "objective" and isinstance(value, tuple))
    if _varies(value) and not is_one_list:
        raise InputError(f"{name} has several values; move it to the factors")
    return value


def parse_fixed(fixed: Mapping[str, Any], methods: list[str]) -> dict[str, Level]:
    checked = {}
    for typed in fixed:
        value = _single(typed, fixed)
        if typed == "threads":
            if value != 1:
                warn("threads is ignored: each run has one thread, and runs share the cores")
            continue
        name = settings.full_name("setting", typed, methods)
        if name in checked:
            raise InputError(f"{name} is set twice")
        with blamed_on(f"setting {typed!r}"):
            checked[name] = settings.checked_level(name, value)
    return checked


def parse_factor(name: str, spec: Any, methods: list[str]) -> Factor:
    if not is_range(spec):
        return _levels(name, spec)
    span = Range.of(spec, settings.is_whole(name, methods))
    for end in span.samples():
        settings.checked_level(name, end)
    return span


def _levels(name: str, spec: Any) -> Levels:
    if not values.is_list(spec):
        raise InputError(
            f"it must be a list of levels or a range like {{low = 1, high = 2}}, not {spec!r}; "
            "a fixed value belongs under solve"
        )
    if not (levels := tuple(settings.checked_level(name, level) for level in spec)):
        raise InputError("its list is empty; give at least one level")
    return Levels(levels)
