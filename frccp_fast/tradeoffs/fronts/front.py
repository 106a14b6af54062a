"""The non-dominated plans found so far, and where to look for more."""

import math
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from frccp_fast.methods.result import Result
from frccp_fast.model.scores import Objective

# Scores that differ by less, as a part of their size, differ only by rounding.
_SAME = 1e-9
# The pull of the other score at an end of the front: enough to break ties, and no more.
_TIE_BREAK = 1e-3
# A gap that gave nothing is tried again with the first weight times these. A hollow in the front
# holds no optimum of any weighted sum, but plans beside it may still be found.
_TILTS = (1.0, 1.0, 0.6, 1 / 0.6, 0.3, 1 / 0.3)

Losses = tuple[float, float]


class Point(NamedTuple):
    losses: Losses  # the two scores, signed so that less is better
    result: Result


class Aim(NamedTuple):
    objective: dict[str, float]
    start: Result


class Front:
    """Points from the best in the first score to the best in the second."""

    def __init__(self, names: tuple[str, str]) -> None:
        self.names = names
        self.points: list[Point] = []
        self._found: list[Point] = []
        self._tries: Counter[tuple[Losses, Losses]] = Counter()

    def add(self, result: Result) -> None:
        first, second = (Objective.of(name).value(result.scores) for name in self.names)
        new = Point((first, second), result)
        self._found.append(new)
        if not any(_covers(point, new) for point in self.points):
            kept = [point for point in self.points if not _covers(new, point)]
            self.points = sorted([*kept, new], key=lambda point: point.losses)

    def aim_at_end(self, end: int) -> Aim:
        """Improve the best plan in one score (0 or 1), and break its ties by the other."""
        weights = [1 / span for span in self._spans()]
        weights[1 - end] *= _TIE_BREAK
        return self._aim(weights, self.points[-end])

    def aim_at_widest_gap(self) -> Aim:
        """Weights under which the gap's two ends tie, so that any gain is a new plan."""
        if len(self.points) == 1:
            return self._aim([1 / span for span in self._spans()], self.points[0])
        left, right = max(pairwise(self.points), key=lambda gap: self._promise(*gap))
        tries = self._tries[left.losses, right.losses]
        self._tries[left.losses, right.losses] += 1
        weights = [left.losses[1] - right.losses[1], right.losses[0] - left.losses[0]]
        weights[0] *= _TILTS[tries % len(_TILTS)]
        return self._aim(weights, right if tries % 2 else left)

    def thinned(self, most: int) -> list[Result]:
        """Both ends, and the plans that spread best between them, by the first score rising."""
        points = list(self.points)
        while len(points) > most:
            inner = range(1, len(points) - 1)
            del points[min(inner, key=lambda k: self._width(points[k - 1], points[k + 1]))]
        results = [point.result for point in points]
        return sorted(results, key=lambda result: getattr(result.scores, self.names[0]))

    def _aim(self, weights: list[float], start: Point) -> Aim:
        least = min(weights)
        scaled = {name: weight / least for name, weight in zip(self.names, weights, strict=True)}
        return Aim(scaled, start.result)

    def _spans(self) -> list[float]:
        """Each score's range over the front or, while that is one plan, over all plans seen."""
        points = self.points if len(self.points) > 1 else self._found
        columns = zip(*(point.losses for point in points), strict=True)
        return [max(max(c) - min(c), _SAME * abs(c[0])) or 1.0 for c in columns]

    def _width(self, left: Point, right: Point) -> float:
        sides = zip(left.losses, right.losses, self._spans(), strict=True)
        return math.hypot(*((a - b) / span for a, b, span in sides))

    def _promise(self, left: Point, right: Point) -> float:
        return self._width(left, right) / 2 ** self._tries[left.losses, right.losses]


def _covers(point: Point, other: Point) -> bool:
    """Whether it is no worse in either score."""
    return all(a <= b + _SAME * abs(b) for a, b in zip(point.losses, other.losses, strict=True))
