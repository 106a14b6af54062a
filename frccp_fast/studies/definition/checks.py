"""Faults of a study that show only in context, found before any run starts."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from frccp_fast.methods.registry import method_named
from frccp_fast.model.arrays import InstanceArrays
from frccp_fast.model.calendar import as_period
from frccp_fast.model.instance import Instance
from frccp_fast.replanning.pins import checked_pins, pinned_tasks
from frccp_fast.studies.definition import what_if
from frccp_fast.studies.definition.factors import Factor, Level
from frccp_fast.studies.definition.settings import Name, default_params
from frccp_fast.studies.definition.solve_options import option_argument
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on, unknown

# Changes that not every instance has a use for.
CHOOSY_CHANGES = ("fuzziness", "subcontracting", "due_dates", "lateness_prices")


def check_params(method: str, fixed: Mapping[str, Any], factors: Mapping[str, Factor]) -> None:
    """Refuse a value that the method rejects whether the other factors are low or high.

    Parameters can depend on each other, so any other bad combination is left to fail as a run.
    """
    named = {*fixed, *factors}
    retired = [key for key in method_named(method).retired if f"params.{key}" in named]
    method_named(method).checked_params(dict.fromkeys(retired))  # which warns of each
    given = dict(_own(method, fixed))
    levels = {key: factor.samples() for key, factor in _own(method, factors)}
    contexts = [given | {key: each[end] for key, each in levels.items()} for end in (0, -1)]
    for tried in [{key: level} for key, each in levels.items() for level in each] or [{}]:
        faults = list(filter(None, (fault(method, context | tried) for context in contexts)))
        if len(faults) == len(contexts):
            raise faults[0]


def _own(method: str, table: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for key in default_params(method):
        if f"params.{key}" in table:
            yield key, table[f"params.{key}"]


def fault(method: str, params: Mapping[str, Any]) -> InputError | None:
    try:
        method_named(method).checked_params(params)
    except InputError as error:
        return error
    return None


def check_kept_work(frozen: Iterable[Level], pinned: Iterable[Level], instance: Instance) -> None:
    """A frozen period beyond the horizon is left to fail as a run: a what-if may extend that."""
    for level in filter(None, frozen):
        period = as_period("frozen_until", level, instance.calendar, end=True)
        values.whole_number("frozen_until", period)
    for level in filter(None, pinned):
        pins = checked_pins(option_argument("pinned", level))
        pinned_tasks(instance, pins, np.ones(instance.arrays.tasks, np.bool_))


def check_changes(names: list[str], instance: Instance) -> None:
    """Refuse a what-if that could not change this instance."""
    for name in names:
        head, tail = Name.of(name)
        with blamed_on(name):
            if tail:
                kind = what_if.PART[head]
                known = [part.name for part in getattr(instance, f"{kind}s")]
                if tail not in known:
                    raise unknown(kind, tail, known)
            if reason := _nothing_to_change(head, instance.arrays):
                raise InputError(reason)


def _nothing_to_change(change: str, arrays: InstanceArrays) -> str | None:
    work = arrays.work
    if change == "fuzziness" and work.any() and (work[:, 0] == work[:, -1]).all():
        return (
            "all work is crisp, so it has no spread to scale; "
            "set fuzzify = 0.1 at the top of the study"
        )
    if change == "subcontracting" and not arrays.limits_subcontracting:
        return "no resource limits its subcontracted hours, so there is no limit to scale"
    if change in ("due_dates", "lateness_prices") and not arrays.dues.price.any():
        return "no due date has a price for lateness; to move the hard dates, use deadlines"
    return None
