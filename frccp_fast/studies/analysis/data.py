"""The figures of an analysis."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, Ints
from frccp_fast.studies.analysis.ranking import Ranked
from frccp_fast.studies.analysis.terms import Kind
from frccp_fast.studies.definition.factors import Level
from frccp_fast.support.errors import unknown


class Effect(NamedTuple):
    """A change in the response. The interval is NaN if there are too few runs to tell the noise."""

    name: str
    kind: Kind
    factors: tuple[str, ...]
    contrast: str
    estimate: float
    low: float
    high: float
    significant: bool
    aliases: tuple[str, ...]  # effects that the design cannot separate from this one


class Responses(NamedTuple):
    """For the charts: each run's point, and its response with its block's level taken out."""

    points: list[tuple[Level, ...]]
    point: Ints
    adjusted: Floats
    fitted: list[
        tuple[tuple[str, ...], Floats]
    ]  # each effect's factors, and its part at each point

    def apart_from_others(self, factors: set[str | None]) -> Floats:
        """Without what the other factors explain, which an uneven design would mix in."""
        others = np.zeros(len(self.points))
        for involved, part in self.fitted:
            if not factors.issuperset(involved):
                others += part
        return self.adjusted - others[self.point] + others[self.point].mean()


@dataclass(frozen=True, kw_only=True)
class AnalysisData:
    """An `Analysis`, as far as its charts need it."""

    response: str
    relative: bool
    confidence: float
    factors: tuple[str, ...]
    runs: int
    instances: int
    effects: tuple[Effect, ...] = field(repr=False)  # the largest first
    best: tuple[Ranked, ...] = field(repr=False)
    notes: tuple[str, ...]
    _responses: Responses = field(repr=False, compare=False)

    def effect(self, *factors: str) -> Effect:
        """By its name, or an interaction by the names of its two main effects, in any order."""
        by_name = {effect.name: effect for effect in self.effects}
        for name in (" × ".join(factors), " × ".join(reversed(factors))):
            if name in by_name:
                return by_name[name]
        raise unknown("effect", " × ".join(factors), by_name)
