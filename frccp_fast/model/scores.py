"""The four scores, and objectives made from them."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown

DEFAULT_BETA = 0.6


class Scores(NamedTuple):
    """The two costs (lower is better) and the two robustness measures (1 is best)."""

    cost: float
    defuzzified_cost: float
    r1: float
    r2: float


SCORE_NAMES = Scores._fields


class Objective(NamedTuple):
    """Weights of the scores. The value to minimise is the costs minus the robustness."""

    cost: float = 0.0
    defuzzified_cost: float = 0.0
    r1: float = 0.0
    r2: float = 0.0

    @classmethod
    def of(cls, objective: "ObjectiveLike") -> "Objective":
        """From a score's name, a mapping of names to weights, or text like `cost=1,r1=500`."""
        if isinstance(objective, Objective):
            objective = objective._asdict()
        weights = _parse(objective) if isinstance(objective, str) else objective
        if not isinstance(weights, Mapping):
            raise InputError(f"objective must be a score's name or weights, not {objective!r}")
        for name in weights:
            if name not in SCORE_NAMES:
                raise unknown("score", name, SCORE_NAMES)
        result = cls(**{k: values.number(f"the weight of {k}", w) for k, w in weights.items()})
        if not any(result):
            raise InputError("the objective needs a positive weight on at least one score")
        return result

    @property
    def is_cost(self) -> bool:
        """Whether only costs count, which makes the problem linear within fixed windows."""
        return self.r1 == 0 and self.r2 == 0

    @property
    def ideal(self) -> float:
        """The value at no cost and full robustness."""
        return 0.0 - self.r1 - self.r2

    def value(self, scores: Scores) -> float:
        costs = self.cost * scores.cost + self.defuzzified_cost * scores.defuzzified_cost
        return costs - self.r1 * scores.r1 - self.r2 * scores.r2

    def weights(self) -> dict[str, float]:
        return {name: weight for name, weight in self._asdict().items() if weight}


ObjectiveLike = str | Mapping[str, float] | Objective


def checked_beta(beta: object) -> float:
    return values.number("beta", beta, 0, 1)


def point_weights(beta: float) -> tuple[float, float, float, float]:
    """The paper's q: how much each of the four points of a fuzzy number counts."""
    return (1 - beta) / 2, (1 - beta) / 2, beta / 2, beta / 2


def figure(name: str, value: float) -> str:
    """A score or a sum of money by its name, with enough digits to tell two plans apart."""
    if name in ("r1", "r2"):
        return f"{value:.5f}"
    # Prices may be in thousands or millions.
    places = max(2, 3 - math.floor(math.log10(abs(value)))) if abs(value) > 1e-9 else 2
    return f"{value:z,.{places}f}"


def _parse(text: str) -> dict[str, float]:
    weights = {}
    for term in text.split(","):
        name, has_weight, weight = (part.strip() for part in term.partition("="))
        if name in weights:
            raise InputError(f"the objective names {name!r} twice")
        try:
            weights[name] = float(weight) if has_weight else 1.0
        except ValueError:
            raise InputError(f"the weight of {name} must be a number, not {weight!r}") from None
    return weights
