"""The earlier plan that a run starts from, and what must stay of it."""

import hashlib
import reprlib
from collections.abc import Iterable
from typing import Any, NamedTuple

from frccp_fast.model.calendar import DateLike, as_period
from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan
from frccp_fast.replanning.pins import Pin, checked_pins
from frccp_fast.support import values
from frccp_fast.support.errors import InputError


class Baseline(NamedTuple):
    plan: Plan
    frozen_until: int
    pins: tuple[Pin, ...]

    def settings(self) -> dict[str, Any]:
        """The arguments of `solve` that keep the same work, as plain JSON values."""
        pins = [pin if isinstance(pin, str) else list(pin) for pin in self.pins]
        given = {"frozen_until": self.frozen_until, "pinned": pins}
        return {name: value for name, value in given.items() if value}

    def identity(self) -> dict[str, Any]:
        """What a new plan's record says of this one."""
        digest = hashlib.sha256()
        for array in (self.plan.first, self.plan.offsets, self.plan.values):
            digest.update(array.tobytes())
        return {"fingerprint": digest.hexdigest()[:16], "scores": self.plan.record.get("scores")}


def checked_baseline(
    instance: Instance,
    start: Plan | None,
    frozen_until: int | DateLike | None,
    pinned: Iterable[Pin] | None,
) -> Baseline | None:
    if start is not None and not isinstance(start, Plan):
        raise InputError(
            "start must be a Plan, such as result.plan or what frccp.read_plan gives, "
            f"not {reprlib.repr(start)}"
        )
    frozen = 0 if frozen_until is None else frozen_until
    frozen = as_period("frozen_until", frozen, instance.calendar, end=True)
    frozen = values.whole_number("frozen_until", frozen, 0, instance.periods)
    pins = checked_pins(pinned)
    if start is None and (frozen or pins):
        raise InputError(f"{'frozen_until' if frozen else 'pinned'} needs a start plan to keep")
    return None if start is None else Baseline(start, frozen, pins)
