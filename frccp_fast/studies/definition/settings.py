"""The names that a study can set, and the one spelling of a run's settings."""

import dataclasses
import json
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from frccp_fast.methods.options import MAX_CHAINS, MAX_MOVES
from frccp_fast.methods.registry import method_named
from frccp_fast.model.scores import DEFAULT_BETA, SCORE_NAMES, Objective, checked_beta
from frccp_fast.studies.definition import what_if
from frccp_fast.studies.definition.factors import Level, plain, switch
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown

SOLVE_DEFAULTS: dict[str, Level] = {
    "method": "anneal",
    "objective": "cost",
    "beta": DEFAULT_BETA,
    "moves": None,
    "time_limit": None,
    "chains": None,
    "bound": False,
    "polish": False,
}
GENERATOR_COUNTS = ("projects", "tasks", "resources", "slack")
GENERATOR_SETTINGS = (*GENERATOR_COUNTS, "utilisation", "fuzziness")

_FIXED_NAMES = (
    *SOLVE_DEFAULTS,
    *what_if.NEUTRAL,
    *(f"weights.{score}" for score in SCORE_NAMES),
    *(f"generate.{setting}" for setting in GENERATOR_SETTINGS),
)
_CHECKS = {
    "method": method_named,
    "beta": checked_beta,
    "moves": lambda value: values.whole_number("moves", value, 1, MAX_MOVES),
    "chains": lambda value: values.whole_number("chains", value, 1, MAX_CHAINS),
    "time_limit": lambda value: values.number("time_limit", value),
    "bound": lambda value: switch("bound", value),
    "polish": lambda value: switch("polish", value),
}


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


def full_name(kind: str, name: str, methods: Iterable[str]) -> str:
    """The name, checked. A method's parameter may be given with or without `params.`."""
    head, tail = Name.of(name)
    if name in _FIXED_NAMES or (head in what_if.PART and tail):
        return name
    params = list(dict.fromkeys(key for method in methods for key in default_params(method)))
    if (bare := name.removeprefix("params.")) in params:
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
    return head in ("moves", "chains", *what_if.IN_PERIODS)


def checked_level(name: str, value: Any) -> Level:
    """The value in its one spelling. Parameters and generator settings are checked in context."""
    head, _ = Name.of(name)
    if head == "objective":
        return _objective_text(Objective.of(value).weights())
    level = plain(value)
    if head == "weights":
        values.number("a weight", level)
    elif head in what_if.NEUTRAL:
        what_if.check_change(head, level)
    elif head in _CHECKS and not (level is None and SOLVE_DEFAULTS[head] is None):
        _CHECKS[head](level)
    return level


def settings_text(given: Mapping[str, Any]) -> str:
    """All that decides a run besides its instance and seed. Equal settings give equal text.

    Defaults are spelt out, so that a release with other defaults makes other runs. Left out are
    changes that change nothing, and parameters of other methods.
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
        elif name in settings:
            settings[name] = value
    if weights:
        settings["objective"] = _objective_text(_weights(settings["objective"]) | weights)
    return _encode({name: value for name, value in settings.items() if _counts(name, value)})


def solve_arguments(text: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """From `settings_text`: the arguments of `solve`, and the changes to the instance."""
    settings = json.loads(text)
    arguments = {name: settings[name] for name in SOLVE_DEFAULTS if name in settings}
    defaults = default_params(arguments["method"])
    arguments["params"] = {
        # An integer in a float's place would make the kernels compile again.
        key: float(value) if type(defaults.get(key)) is float and type(value) is int else value
        for name, value in settings.items()
        if (key := name.removeprefix("params.")) != name
    }
    changes = {name: settings[name] for name in settings if Name.of(name).head in what_if.NEUTRAL}
    return arguments, changes


_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


def _counts(name: str, value: object) -> bool:
    """Options that are off are left out, so that a new option leaves old runs as they are."""
    return name not in SOLVE_DEFAULTS or not (value is None or value is False)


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
