"""The methods by name. Each one's code loads only when it is used."""

import dataclasses
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, NamedTuple

from frccp_fast.methods.job import Found, Job
from frccp_fast.support.errors import InputError, unknown, warn


class Method(NamedTuple):
    run: Callable[[Job], Found]
    params: type  # a frozen dataclass that checks its fields, all of which have defaults
    costs_only: bool = False
    features: tuple[str, ...] = ()  # those of `model.features` that it takes
    prices_change: bool = False  # whether it looks at a job's anchor
    published: bool = False  # its plan is the published method's, and is tidied only at a price

    @property
    def retired(self) -> tuple[str, ...]:
        """Parameters that an earlier release had. The class lists them as `RETIRED`."""
        return getattr(self.params, "RETIRED", ())

    def checked_params(self, params: Any) -> Any:
        """The parameter object, from itself, a mapping of its fields, or None."""
        if isinstance(params, self.params):
            return params
        if params is not None and not isinstance(params, Mapping):
            raise InputError(f"params must be a mapping or {self.params.__name__}, not {params!r}")
        known = [field.name for field in dataclasses.fields(self.params)]
        for name in params or ():
            if name in self.retired:
                warn(f"the parameter {name} no longer exists, and is ignored")
            elif name not in known:
                raise unknown("parameter", name, known)
        return self.params(
            **{name: value for name, value in (params or {}).items() if name in known}
        )


_HOMES = {
    "anneal": ("anneal.method", "ANNEAL"),
    "sa1": ("published.method", "SA1"),
    "sa2": ("published.method", "SA2"),
    "lp-search": ("linear.lp_search.method", "LP_SEARCH"),
    "milp": ("linear.milp", "MILP"),
    "branch-and-price": ("linear.branch_and_price.method", "BRANCH_AND_PRICE"),
    "polish": ("linear.polishing", "POLISH"),
}
METHOD_NAMES = tuple(_HOMES)
DEFAULT_METHOD = "anneal"


def method_named(name: str) -> Method:
    if not isinstance(name, str) or name not in METHOD_NAMES:
        raise unknown("method", name, METHOD_NAMES)
    module, attribute = _HOMES[name]
    return getattr(import_module(f"frccp_fast.methods.{module}"), attribute)
