"""The options of `solve` as a study's settings. A new option of one value needs no edit here."""

import datetime
import json
from typing import Any, get_args

from frccp_fast.methods.options import SolveOptions, declared_options
from frccp_fast.replanning.pins import checked_pins
from frccp_fast.studies.definition.factors import Level, plain

# A study has its own ways to set these, or no use for them.
_NOT_SETTINGS = ("seed", "threads", "params", "callback")
_OPTIONS = {
    name: declared
    for name, declared in declared_options(SolveOptions).items()
    if name not in _NOT_SETTINGS
}
_NONE = ("none", "off")  # TOML has no null

OPTION_DEFAULTS: dict[str, Level] = {name: option.default for name, (_, option) in _OPTIONS.items()}


def is_none(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.casefold() in _NONE)


def takes_whole_numbers(name: str) -> bool:
    kinds = {_OPTIONS[name][0], *get_args(_OPTIONS[name][0])}
    return int in kinds and float not in kinds


def option_level(name: str, value: Any) -> Level:
    """The value, checked as far as it can be without an instance, and in one spelling."""
    option = _OPTIONS[name][1]
    value = None if is_none(value) else value
    if name == "pinned":
        pins = sorted({json.dumps(pin, ensure_ascii=False) for pin in checked_pins(value)})
        return f"[{', '.join(pins)}]" if pins else None
    level = value.isoformat()[:10] if isinstance(value, datetime.date) else plain(value)
    return level if level is option.default else plain(option.check(name, level))


def is_default(name: str, level: Level) -> bool:
    return level == OPTION_DEFAULTS[name] or (name, level) == ("frozen_until", 0)


def option_argument(name: str, level: Any) -> Any:
    """From `option_level`, what `solve` takes."""
    return json.loads(level) if name == "pinned" and level else level
