"""The names that a study can set, and the one spelling of a run's settings."""

import dataclasses
import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from frccp_fast.methods.registry import DEFAULT_METHOD, method_named
from frccp_fast.model.scores import DEFAULT_BETA, SCORE_NAMES, Objective, checked_beta
from frccp_fast.studies.definition import solve_options, what_if
from frccp_fast.studies.definition.factors import Level, plain
from frccp_fast.studies.definition.solve_options import OPTION_DEFAULTS
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown

SOLVE_DEFAULTS: dict[str, Level] = {
    "method": DEFAULT_METHOD,
    "objective": "cost",
    "beta": DEFAULT_BETA,
    **OPTION_DEFAULTS,
}
GENERATOR_COUNTS = ("projects", "tasks", "resources", "slack")
GENERATOR_SETTINGS = (*GENERATOR_COUNTS, "utilisation", "fuzziness")

_FIXED_NAMES = (
    *SOLVE_DEFAULTS,
    *what_if.NEUTRAL,
    *(f"weights.{score}" for score in SCORE_NAMES),
    *(f"generate.{setting}" for setting in GENERATOR_SETTINGS),
)


class Name(NamedTuple):
    """`params.cooling` is ("params", "cooling"); `beta` is ("beta", "")."""

    head: str
    tail: str

    @classmethod
    def of(cls, name: str) -> "Name":
        head, _, tail = name.partition(".")
        return cls(head, tail)


@cache
def default_params(method: str) -> Mapping[str, Any]:
    return dataclasses.asdict(method_named(method).params())


def full_name(kind: str, name: str, methods: Sequence[str]) -> str:
    """The name, checked. A method's parameter may be given with or without `params.`."""
    head, tail = Name.of(name)
    if name in _FIXED_NAMES or (head in what_if.PART and tail):
        return name
    params = list(dict.fromkeys(key for method in methods for key in default_params(method)))
    retired = [key for method in methods for key in method_named(method).retired]
    if (bare := name.removeprefix("params.")) in params + retired:
        return f"params.{bare}"
    if name in ("seed", "seeds", "instance", "instances"):
        raise InputError(f"{name} is not a {kind}; list them under {name.rstrip('s')}s, at the top")
    if head == "params":
        raise unknown("parameter", tail, params)
    raise unknown(kind, name, [*params, *_FIXED_NAMES])


def is_whole(name: str, methods: Iterable[str]) -> bool:
    """Whether the setting takes whole numbers only."""
    head, tail = Name.of(name)
    if head == "params":
        return any(type(default_params(method).get(tail)) is int for method in methods)
    if head == "generate":
        return tail in GENERATOR_COUNTS
    if head in OPTION_DEFAULTS:
        return solve_options.takes_whole_numbers(head)
    return head in what_if.IN_PERIODS


def checked_level(name: str, value: Any) -> Level:
    """The value in its one spelling. Parameters and generator settings are checked in context."""
    head, _ = Name.of(name)
    if head == "objective":
        return _objective_text(Objective.of(value).weights())
    if head in OPTION_DEFAULTS:
        return solve_options.option_level(head, value)
    level = plain(value)
    if head == "weights":
        values.number("a weight", level)
    elif head in what_if.NEUTRAL:
        what_if.check_change(head, level)
    elif head == "method":
        method_named(value)
    elif head == "beta":
        checked_beta(value)
    return level


def settings_text(given: Mapping[str, Any], start: str | None = None) -> str:
    """All that decides a run besides its instance and seed. Equal settings give equal text.

    `start` is the digest of the start plan. Default parameters are spelt out. Left out are changes
    that change nothing, parameters of other methods, and options at their default, so that a new
    option leaves old runs as they are.
    """
    method = given.get("method", SOLVE_DEFAULTS["method"])
    settings = dict(_spelt_out(method))
    weights = {}
    for name, value in given.items():
        head, _, tail = name.partition(".")
        if head == "weights":
            weights[tail] = value
        elif head in what_if.NEUTRAL:
            if value != what_if.NEUTRAL[head]:
                settings[name] = value
        elif name in settings or (head == "params" and tail in method_named(method).retired):
            settings[name] = value
    settings["start"] = start
    if weights:
        settings["objective"] = _objective_text(_weights(settings["objective"]) | weights)
    return _encode({name: value for name, value in settings.items() if _counts(name, value)})


def solve_arguments(text: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """From `settings_text`: the arguments of `solve`, and the changes to the instance.

    `start` is still a digest.
    """
    settings = json.loads(text)
    arguments = {
        name: solve_options.option_argument(name, settings[name])
        for name in SOLVE_DEFAULTS
        if name in settings
    }
    defaults = default_params(arguments["method"])
    arguments["params"] = {
        # An integer in a float's place would make the kernels compile again.
        key: float(value) if type(defaults[key]) is float and type(value) is int else value
        for name, value in settings.items()
        if (key := name.removeprefix("params.")) != name and key in defaults
    }
    return arguments, changes_of(text)


def changes_of(text: str) -> dict[str, Any]:
    return {
        name: v for name, v in json.loads(text).items() if Name.of(name).head in what_if.NEUTRAL
    }


def start_of(text: str) -> str | None:
    return json.loads(text).get("start")


_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


def _counts(name: str, value: Level) -> bool:
    return name not in OPTION_DEFAULTS or not solve_options.is_default(name, value)


@cache
def _spelt_out(method: str) -> Mapping[str, Any]:
    params = {f"params.{key}": plain(value) for key, value in default_params(method).items()}
    return SOLVE_DEFAULTS | params


@cache
def _weights(objective: str) -> dict[str, float]:
    return Objective.of(objective).weights()


def _objective_text(weights: Mapping[str, float]) -> str:
    terms = {score: plain(weights[score]) for score in SCORE_NAMES if weights.get(score)}
    if list(terms.values()) == [1]:
        return next(iter(terms))
    return ",".join(f"{score}={weight}" for score, weight in terms.items()) or "cost=0"
