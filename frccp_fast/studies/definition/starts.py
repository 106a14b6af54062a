"""A study's start plans: found, and packed for the store and the workers."""

import hashlib
import json
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from frccp_fast.files.plan_json import plan_from_dict, read_plan
from frccp_fast.model.plan import Plan
from frccp_fast.studies.definition.factors import Level
from frccp_fast.studies.definition.solve_options import is_none
from frccp_fast.support.atomic import checked_path

_EACH_INSTANCE = "{instance}"


def packed_plan(plan: Plan) -> bytes:
    return zlib.compress(json.dumps(plan.to_dict()).encode())


def unpacked_plan(packed: bytes) -> Plan:
    return plan_from_dict(json.loads(zlib.decompress(packed)))


class Start(NamedTuple):
    """The digest covers the work, and not the record of how the plan was made."""

    digest: str
    packed: bytes

    @classmethod
    def of(cls, plan: Plan) -> "Start":
        work = json.dumps(sorted(plan.tasks())).encode()
        return cls(hashlib.sha256(work).hexdigest(), packed_plan(plan))


class StartPlans:
    """A level of `start` is a path as typed, or a label for a `Plan`."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._by_name: dict[str, Start] = {}

    def level(self, value: Any) -> Level:
        if is_none(value):
            return None
        if not isinstance(value, Plan):
            return checked_path(value).as_posix()
        start = Start.of(value)
        self._by_name[label := f"plan@{start.digest[:12]}"] = start
        return label

    def digests(self, level: Level, instances: list[str]) -> list[str | None]:
        """Of the plan that each instance starts from."""
        if level is None:
            return [None] * len(instances)
        return [self._named(str(level).replace(_EACH_INSTANCE, name)).digest for name in instances]

    def loaded(self) -> list[Start]:
        return sorted(self._by_name.values())

    def _named(self, name: str) -> Start:
        if name not in self._by_name:
            path = self._folder / checked_path(name).expanduser()
            typed_on_windows = self._folder / name.replace("\\", "/")
            self._by_name[name] = Start.of(read_plan(path if path.exists() else typed_on_windows))
        return self._by_name[name]
