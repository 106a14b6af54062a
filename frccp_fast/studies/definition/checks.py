"""Faults of a study that show only in context, found before any run starts."""

from collections.abc import Iterator, Mapping
from typing import Any

from frccp_fast.methods.registry import method_named
from frccp_fast.model.instance import Instance
from frccp_fast.studies.definition import what_if
from frccp_fast.studies.definition.factors import Factor
from frccp_fast.studies.definition.settings import Name, default_params
from frccp_fast.support.errors import InputError, blamed_on, unknown


def check_params(method: str, fixed: Mapping[str, Any], factors: Mapping[str, Factor]) -> None:
    """Refuse a value that the method rejects whether the other factors are low or high.

    Parameters can depend on each other, so any other bad combination is left to fail as a run.
    """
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
            work = instance.arrays.work
            if head == "fuzziness" and work.any() and (work[:, 0] == work[:, -1]).all():
                raise InputError(
                    "all work is crisp, so it has no spread to scale; "
                    "set fuzzify = 0.1 at the top of the study"
                )
