"""The columns of the linear model, coded so that each coefficient is an effect."""

import itertools
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.studies.definition.factors import Level, is_number, plain
from frccp_fast.support.errors import InputError

Kind = Literal["main", "curvature", "interaction"]

_MOST_CATEGORIES = 100
_MOST_TERMS = 1_000
_MOST_ENTRIES = 200_000_000  # points times terms
_LOG_FROM_RATIO = 4


class Term(NamedTuple):
    name: str
    kind: Kind
    factors: tuple[str, ...]
    contrast: str  # what is compared with what
    column: Floats  # (points,)


def shown(level: Level) -> str:
    if is_number(level):
        return f"{level:,}" if isinstance(level, int) else f"{level:.6g}"
    return "unset" if level is None else str(level)


def is_logarithmic(distinct: Floats) -> bool:
    """Whether these sorted levels are spread more evenly on a logarithmic scale."""
    low, high, middle = distinct[0], distinct[-1], np.median(distinct)
    if len(distinct) < 3 or low <= 0 or high < _LOG_FROM_RATIO * low:
        return False
    on_line, on_log = (middle - low) / (high - low), np.log(middle / low) / np.log(high / low)
    return bool(abs(on_log - 0.5) < abs(on_line - 0.5))


def model_terms(factors: Sequence[str], points: Sequence[Sequence[Level]]) -> list[Term]:
    """Main effects first, then curvatures, then interactions."""
    own = [
        term
        for name, levels in zip(factors, zip(*points, strict=True), strict=True)
        for term in (_numeric if all(map(is_number, levels)) else _categorical)(name, levels)
    ]
    mains = [term for term in own if term.kind == "main"]
    pairs = [(a, b) for a, b in itertools.combinations(mains, 2) if a.factors != b.factors]
    size = len(own) + len(pairs)
    if size > _MOST_TERMS or size * len(points) > _MOST_ENTRIES:
        raise InputError(f"the model would have {size:,} effects; analyse fewer factors at a time")
    # As is usual, an interaction is half the change in one effect that the other factor makes.
    interactions = [
        Term(
            f"{a.name} × {b.name}",
            "interaction",
            a.factors + b.factors,
            "",
            2 * a.column * b.column,
        )
        for a, b in pairs
    ]
    return mains + [term for term in own if term.kind == "curvature"] + interactions


def _numeric(name: str, levels: Sequence[Level]) -> list[Term]:
    values = np.array(levels, np.float64)
    distinct = np.unique(values)
    if len(distinct) == 1:
        return []
    contrast = f"{shown(plain(distinct[0]))} to {shown(plain(distinct[-1]))}"
    if is_logarithmic(distinct):
        values, contrast = np.log(values), f"{contrast}, log scale"
    coded = (values - values.min()) / np.ptp(values) - 0.5
    terms = [Term(name, "main", (name,), contrast, coded)]
    if len(distinct) > 2:
        terms.append(Term(f"{name}²", "curvature", (name,), "middle to ends", 4 * coded**2))
    return terms


def _categorical(name: str, levels: Sequence[Level]) -> list[Term]:
    """Each level against the first. Centred, so that other effects are means over all levels."""
    first, *others = dict.fromkeys(levels)
    if len(others) >= _MOST_CATEGORIES:
        raise InputError(f"{name} has {len(others) + 1:,} categories, which is too many to compare")
    return [
        Term(
            name if len(others) == 1 else f"{name}[{shown(other)}]",
            "main",
            (name,),
            f"{shown(first)} to {shown(other)}",
            np.array([level == other for level in levels]) - 1 / (len(others) + 1),
        )
        for other in others
    ]
