"""Which effects a design can estimate, and which others hide in them.

Everything here works on the Gram matrix of the model's columns, with the blocks taken out.
"""

from collections.abc import Sequence

import numpy as np

from frccp_fast.model.arrays import Floats

_TOLERANCE = 1e-8
_NOTABLE_SHARE = 0.05


def estimable(gram: Floats, sizes: Floats, mains: int) -> list[int]:
    """The columns to fit, of which the first `mains` are main effects.

    Of columns that always move together, the first stands for all. Second-order columns that are
    tangled in a wider way, as in a Plackett-Burman design, are all left out: any choice among
    them would be arbitrary. `sizes` are the columns' sums of squares before blocking.
    """
    varying = np.flatnonzero(np.diag(gram) > _TOLERANCE * sizes).tolist()
    scale = np.sqrt(np.maximum(np.diag(gram), np.finfo(float).tiny))
    correlation = gram / scale / scale[:, None]
    first_order: list[int] = []
    second_order: list[int] = []
    for column in varying:
        if _lies_within(correlation, column, first_order):
            continue
        if column < mains:
            first_order.append(column)
        elif not (np.abs(correlation[column, second_order]) > 1 - _TOLERANCE).any():
            second_order.append(column)
    both = first_order + second_order
    strengths, directions = np.linalg.eigh(correlation[np.ix_(both, both)])
    tangled = (directions[:, strengths < _TOLERANCE] ** 2).sum(axis=1) > _TOLERANCE
    return [c for c, lost in zip(both, tangled, strict=True) if c < mains or not lost]


def hidden_in(gram: Floats, kept: Sequence[int]) -> list[dict[int, float]]:
    """For each fitted column, the columns left out that its estimate includes, and how much."""
    others = sorted(set(range(len(gram))) - set(kept))
    shares = np.linalg.pinv(gram[np.ix_(kept, kept)], hermitian=True) @ gram[np.ix_(kept, others)]
    return [
        {
            others[k]: float(row[k])
            for k in np.argsort(-np.abs(row).round(6), kind="stable")
            if abs(row[k]) > _NOTABLE_SHARE
        }
        for row in shares
    ]


def _lies_within(correlation: Floats, column: int, basis: list[int]) -> bool:
    overlap = correlation[basis, column]
    explained = overlap @ np.linalg.solve(correlation[np.ix_(basis, basis)], overlap)
    return bool(explained > 1 - _TOLERANCE)
