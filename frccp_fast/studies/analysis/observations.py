"""Rows of results, reduced to what the analysis needs."""

import itertools
import math
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.studies.definition.factors import Level, is_number, plain
from frccp_fast.support.errors import InputError, unknown


@dataclass(frozen=True)
class Observations:
    """One entry for each usable run. Points and blocks are numbered from 0."""

    factors: tuple[str, ...]
    points: list[tuple[Level, ...]]
    point: Ints
    instance: Ints
    block: Ints  # its instance and seed where seeds are paired, or else its instance
    response: Floats
    left_out: Counter[str]  # rows without a response, by their error if they have one
    repeats: int  # rows left out because they repeat another's run
    versions: Counter[str]  # rows with a response, by the release that made them

    @classmethod
    def of(
        cls, rows: Iterable[Mapping[str, Any]], factors: Sequence[str], response: str
    ) -> "Observations":
        points: dict[tuple[Level, ...], int] = {}
        instances: dict[object, int] = {}
        pairs: dict[object, int] = {}
        numbers, responses = array("q"), array("d")
        left_out: Counter[str] = Counter()
        versions: Counter[str] = Counter()
        for index, row in enumerate(_checked(rows, [*factors, response])):
            value = _level(row.get(response))
            if value is None:
                left_out[str(_level(row.get("error")) or "")] += 1
                continue
            if not is_number(value) or not math.isfinite(float(value)):
                raise InputError(f"the response {response} must be a number, not {value!r}")
            point = points.setdefault(tuple(_level(row.get(f)) for f in factors), len(points))
            instance = instances.setdefault(_level(row.get("instance")), len(instances))
            pair = pairs.setdefault((instance, _level(row.get("seed"))), len(pairs))
            # Runs from two stores may share a name.
            marks = (
                row.get("run"),
                row.get("instance_hash"),
                row.get("seed"),
                row.get("seconds"),
                value,
            )
            run = hash(marks) if row.get("run") else index
            versions[str(row.get("version") or "")] += 1
            numbers.extend((point, run, instance, pair))
            responses.append(float(value))
        if not responses:
            raise InputError(f"no run has a value for {response}")
        table = np.asarray(numbers).reshape(-1, 4)
        # A copy of an instance under a second name repeats the same runs, and is no evidence.
        kept = np.sort(np.unique(table[:, :2], axis=0, return_index=True)[1])
        instance_of, pair_of = (np.unique(table[kept, k], return_inverse=True)[1] for k in (2, 3))
        is_paired = (pair_of.max() + 1) * len(points) < 1.5 * len(kept)
        block = pair_of if is_paired else instance_of
        values = np.asarray(responses)[kept]
        return cls(
            tuple(factors),
            list(points),
            table[kept, 0],
            instance_of,
            block,
            values,
            left_out,
            len(table) - len(kept),
            versions,
        )


def means(values: Floats, group: Ints) -> Floats:
    """The mean of each group."""
    return np.bincount(group, values) / np.bincount(group)


def _checked(rows: Iterable[Mapping[str, Any]], needed: list[str]) -> Iterator[Mapping[str, Any]]:
    remaining = iter(rows)
    first = next(remaining)
    for name in needed:
        if name not in first:
            raise unknown("column", name, map(str, first))
    return itertools.chain([first], remaining)


def _level(value: Any) -> Level:
    return None if isinstance(value, float) and math.isnan(value) else plain(value)
