"""The columns and instance names of a table that may span several studies."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from frccp_fast.studies.definition import what_if
from frccp_fast.studies.definition.settings import SOLVE_DEFAULTS, Name
from frccp_fast.studies.store.records import Measures

_FIRST_MEASURES = Measures._fields.index("version") + 1


def result_row(measures: Sequence[Any], instance_hash: str, run: str) -> tuple[Any, ...]:
    """Newer measures come last, so that every column keeps its place from release to release."""
    return (*measures[:_FIRST_MEASURES], instance_hash, run, *measures[_FIRST_MEASURES:])


RESULT_COLUMNS = result_row(Measures._fields, "instance_hash", "run")
HASH_LENGTH = 12


class StoredStudy(NamedTuple):
    id: int
    turn: int
    columns: dict[str, str]  # each factor's full name, and its name as typed
    fixed: dict[str, Any]
    sources: list[tuple[str, str]]  # names and digests; a generated instance has no digest here
    places: dict[str, list[str]]  # by name, the end of each file's path

    @classmethod
    def of(cls, row: tuple[int, int, str]) -> "StoredStudy":
        about = json.loads(row[2])
        return cls(
            *row[:2], about["columns"], about["fixed"], about["sources"], about.get("places", {})
        )


class Layout:
    """For studies in the order in which they last ran."""

    def __init__(self, studies: Sequence[StoredStudy]) -> None:
        self.studies = studies
        self._apart = _namesakes(studies)
        self._newest = dict(source for study in studies for source in self._sources(study))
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
            for name, digest in self._sources(study)
        ]

    def _sources(self, study: StoredStudy) -> Iterator[tuple[str, str]]:
        for name, digest in study.sources:
            yield self._apart.get((name, digest), name), digest

    def levels(self, study: StoredStudy, point: str, settings: str) -> list[Any]:
        """The factor columns of a row. Another study's factor shows what this run really had."""
        given = study.fixed | dict(zip(study.columns, json.loads(point), strict=True))
        if not given.keys() >= self.factors.keys():
            given = json.loads(settings) | given
        return [given[name] if name in given else _unset(name) for name in self.factors]


def _namesakes(studies: Sequence[StoredStudy]) -> dict[tuple[str, str], str]:
    """Different instances of one name, from different folders, get enough of their paths."""
    places: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for study in studies:
        for name, digest in study.sources:
            if name in study.places:
                places[name][digest] = tuple(study.places[name])
    names: dict[tuple[str, str], str] = {}
    for name, by_digest in places.items():
        if len(distinct := set(by_digest.values())) > 1:
            parts = next(n for n in count(1) if len({p[-n:] for p in distinct}) == len(distinct))
            names |= {(name, digest): "/".join(p[-parts:]) for digest, p in by_digest.items()}
    return names


def _unset(name: str) -> Any:
    return what_if.NEUTRAL.get(Name.of(name).head, SOLVE_DEFAULTS.get(name))


def _differing(studies: Sequence[StoredStudy]) -> Iterable[str]:
    """Settings that each study kept fixed, but not at the same value."""
    for name in dict.fromkeys(name for study in studies for name in study.fixed):
        if len({study.fixed.get(name, _unset(name)) for study in studies}) > 1:
            yield name
