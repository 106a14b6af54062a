"""Least squares with a constant of its own for each block."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse, stats

from frccp_fast.model.arrays import Floats
from frccp_fast.studies.analysis import aliasing
from frccp_fast.studies.analysis.observations import Observations, means
from frccp_fast.studies.analysis.terms import Term

_ROUNDING = 1e-10  # of the largest response: the least noise that is assumed


class Fit(NamedTuple):
    kept: list[int]  # the terms that could be estimated; the next three follow this list
    estimates: Floats
    errors: Floats  # standard errors; NaN without degrees of freedom
    hidden: list[dict[int, float]]
    freedom: int
    adjusted: Floats  # each run's response, as it would be in an average block

    def reach(self, confidence: float) -> float:
        """Standard errors from an estimate to its interval's end, for all intervals at once."""
        return t_value(1 - (1 - confidence) / max(len(self.kept), 1), self.freedom)


def t_value(confidence: float, freedom: int) -> float:
    return float(stats.t.ppf((1 + confidence) / 2, freedom)) if freedom > 0 else math.nan


def gram_matrix(seen: Observations, columns: Floats) -> tuple[Floats, Floats]:
    """Of the columns over all runs: with the blocks taken out, and before that."""
    runs_at_point, runs_in_block = np.bincount(seen.point), np.bincount(seen.block)
    membership = sparse.csr_array((np.ones(len(seen.point)), (seen.block, seen.point)))
    block_sums = membership @ columns
    unblocked = columns.T @ (columns * runs_at_point[:, None])
    return unblocked - block_sums.T @ (block_sums / runs_in_block[:, None]), unblocked


def fit(seen: Observations, terms: Sequence[Term]) -> Fit:
    """Works on points, not runs, so that memory does not grow with runs times effects."""
    columns = np.column_stack([term.column for term in terms])
    gram, unblocked = gram_matrix(seen, columns)
    kept = aliasing.estimable(gram, np.diag(unblocked), sum(t.kind == "main" for t in terms))

    within = seen.response - means(seen.response, seen.block)[seen.block]
    inverse = np.linalg.inv(gram[np.ix_(kept, kept)])
    estimates = inverse @ (columns[:, kept].T @ np.bincount(seen.point, within))
    explained = (columns[:, kept] @ estimates)[seen.point]
    block_levels = means(seen.response - explained, seen.block)
    residuals = seen.response - explained - block_levels[seen.block]

    freedom = len(residuals) - len(block_levels) - len(kept)
    least = _ROUNDING * np.abs(seen.response).max()
    noise = max(math.sqrt(residuals @ residuals / freedom), least) if freedom > 0 else math.nan
    adjusted = explained + residuals + block_levels.mean()
    errors = noise * np.sqrt(np.diag(inverse))
    return Fit(kept, estimates, errors, aliasing.hidden_in(gram, kept), freedom, adjusted)
