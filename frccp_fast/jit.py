"""The scoring backend for your own `@njit` code. See docs/scoring.md.

Pass `Scorer.handle` or `PlanState.handle` into your function, and on to these as first argument.
"""

from frccp_fast.kernels.scoring.public import (
    apply,
    broken_rule,
    decode,
    delta,
    fractions,
    measures,
    reset,
    score,
    score_batch,
    score_keys,
    scores,
    undo,
    violation,
)
from frccp_fast.kernels.scoring.rules import RULES

__all__ = [
    "RULES",
    "apply",
    "broken_rule",
    "decode",
    "delta",
    "fractions",
    "measures",
    "reset",
    "score",
    "score_batch",
    "score_keys",
    "scores",
    "undo",
    "violation",
]
