"""The columns and instance names of a table that may span several studies."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from frccp_fast.studies.definition import what_if
from frccp_fast.studies.definition.settings import SOLVE_DEFAULTS, Name
from frccp_fast.studies.store.records import Measures

RESULT_COLUMNS = (*Measures._fields, "instance_hash", "run")
HASH_LENGTH = 12


class StoredStudy(NamedTuple):
    id: int
    turn: int
    columns: dict[str, str]  # each factor's full name, and its name as typed
    fixed: dict[str, Any]
    sources: list[tuple[str, str]]  # names and digests; a generated instance has no digest here

    @classmethod
    def of(cls, row: tuple[int, int, str]) -> "StoredStudy":
        return cls(row[0], row[1], **json.loads(row[2]))


class Layout:
    """For studies in the order in which they last ran."""

    def __init__(self, studies: Sequence[StoredStudy]) -> None:
        self.studies = studies
        self._newest = dict(source for study in studies for source in study.sources)
        typed = {name: text for study in studies for name, text in study.columns.items()}
        for name in _differing(studies):
            typed.setdefault(name, name)
        taken = ("instance", "seed", *RESULT_COLUMNS)
        self.factors = {name: name if text in taken else text for name, text in typed.items()}
        self.columns = ("instance", "seed", *self.factors.values(), *RESULT_COLUMNS)

    def instance_names(self, study: StoredStudy) -> list[str]:
        """An instance that has since been changed gets its hash after its name."""
        return [
            name if self._newest[name] == digest else f"{name}@{digest[:HASH_LENGTH]}"
            for name, digest in study.sources
        ]

    def levels(self, study: StoredStudy, point: str, settings: str) -> list[Any]:
        """The factor columns of a row. Another study's factor shows what this run really had."""
        given = study.fixed | dict(zip(study.columns, json.loads(point), strict=True))
        if not given.keys() >= self.factors.keys():
            given = json.loads(settings) | given
        return [given[name] if name in given else _unset(name) for name in self.factors]


def _unset(name: str) -> Any:
    return what_if.NEUTRAL.get(Name.of(name).head, SOLVE_DEFAULTS.get(name))


def _differing(studies: Sequence[StoredStudy]) -> Iterable[str]:
    """Settings that each study kept fixed, but not at the same value."""
    for name in dict.fromkeys(name for study in studies for name in study.fixed):
        if len({study.fixed.get(name, _unset(name)) for study in studies}) > 1:
            yield name
