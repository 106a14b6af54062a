"""The loss as drafts see it: scaled, in single precision, and padded to whole vectors."""

from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.annealing.state import LANES, ROWS, Banks, Network
from frccp_fast.kernels.layout import Array, Cells, aligned_zeros
from frccp_fast.methods.anneal.scale import Scale, price_knots_of, tier_prices_of
from frccp_fast.model.arrays import Floats, InstanceArrays, offsets_of, positions, row_numbers
from frccp_fast.model.scores import point_weights

_OUT_OF_REACH = 1e7  # typical loads
_LARGEST = 1e15  # its square still fits single precision
_LEAST_WEIGHT = 1e-4  # of a row, whose load is divided by its root
_OVERSHOOT = 1.6  # times the gradient step that cannot go too far
# Of the usual loss, for a typical load in a closed period: in exact plans, and in drafts.
_CLOSED_TIE, _CLOSED_DRIFT = 1e-9, 0.005


class Term(NamedTuple):
    """One term of the loss, on every resource."""

    is_robust: bool
    mix: Floats  # (ROWS, 4): each row's load, from the four points
    weights: Floats  # by row
    typical: Floats  # by resource: the loss of a typical load; 0 for no bank
    knots: Floats  # (resources, periods, knots), in hours
    prices: Floats  # (resources, knots): for an hour after each; or the limits' weights in r1
    r2_weights: Floats


def closed_loss_of(arrays: InstanceArrays, scale: Scale) -> Floats:
    """(resources, periods): for an hour where a resource has none, though it has some elsewhere."""
    closed = arrays.capacity[..., 2] + arrays.subcontracted == 0
    closed &= ~closed.all(axis=1, keepdims=True)
    return closed * (_CLOSED_TIE * scale.loss / scale.hours[:, None])


def terms_of(cells: Cells, scale: Scale, closed_loss: Floats) -> list[Term]:
    q, points, even = np.array(point_weights(cells.beta)), np.eye(ROWS), np.full(ROWS, 1 / ROWS)
    knots, prices, mean = price_knots_of(cells), tier_prices_of(cells), np.tile(q, (ROWS, 1))
    terms = [
        Term(False, mix, weights, scale.cost * weight, knots, prices * weight, 0 * prices)
        for mix, weights, weight in (
            (points, q, cells.cost_weight),
            (mean, even, cells.defuzzified_weight),
        )
        if weight > 0
    ]
    if cells.r1_weight or cells.r2_weight:
        limits = cells.limits.reshape(cells.resources, -1, 4)[..., : knots.shape[2]]
        weights = cells.limit_weights.reshape(-1, 4)[:, : knots.shape[2]]
        by_score = weights * cells.r1_weight, weights * cells.r2_weight
        terms.append(Term(True, points, q * [0, 2, 0, 2], scale.risk, limits, *by_score))
    if closed_loss.any():
        price = closed_loss.max(axis=1) * (_CLOSED_DRIFT / _CLOSED_TIE)
        opens = np.where(closed_loss > 0, 0.0, np.inf)[..., None] + np.zeros(knots.shape[2])
        drift = 0 * prices + price[:, None]
        terms.append(Term(False, points, even, price * scale.hours, opens, drift, 0 * prices))
    return terms


def encode_banks(terms: list[Term], scale: Scale, network: Network) -> Banks:
    """Banks lie resource by resource, and then term by term."""
    table = Term._make(map(np.array, zip(*terms, strict=True)))
    resource, term = np.nonzero(table.typical.T > 0)
    offsets = offsets_of(np.bincount(resource, minlength=len(scale.hours)))
    size = np.sqrt(table.typical[term, resource] / scale.loss)
    hour, is_robust = size / scale.hours[resource], np.array(table.is_robust)[term]
    roots = np.sqrt(np.maximum(table.weights[term], _LEAST_WEIGHT))
    mix = table.mix[term] * (roots * hour[:, None])[..., None]

    stride, knot_count = (network.periods // LANES + 2) * LANES, table.knots.shape[3]
    knots = np.full((len(size), knot_count, stride), np.inf)
    knots[..., : network.periods] = table.knots[term, resource].transpose(0, 2, 1)
    knots = np.minimum(knots * hour[:, None, None], _OUT_OF_REACH * size[:, None, None])
    per_unit = np.where(is_robust, 1.0, hour)[:, None] * scale.loss

    by_share = offsets_of(np.diff(offsets)[network.share_resources])
    use_banks, share = positions(offsets[network.share_resources], by_share), row_numbers(by_share)
    use_offsets = by_share[network.share_offsets]
    loads = np.einsum("urp,up->ur", mix[use_banks], network.share_hours.reshape(-1, 4)[share])
    curvature = np.bincount(row_numbers(use_offsets), (loads**2).sum(axis=1), network.node_count)
    return Banks(
        stride=stride,
        knot_count=knot_count,
        loss_unit=scale.loss,
        offsets=offsets.astype(np.int32),
        is_robust=is_robust.astype(np.uint8),
        mix=mix.ravel(),
        roots=_singles(roots),
        size=_singles(size),
        hour=_singles(hour),
        knots=_singles(knots),
        prices=_singles(table.prices[term, resource] / per_unit),
        r2_weights=_singles(table.r2_weights[term, resource] / per_unit),
        use_offsets=use_offsets.astype(np.int32),
        use_banks=use_banks.astype(np.int32),
        use_loads=_singles(loads),
        step=_singles(_OVERSHOOT / np.maximum(curvature, 1e-12)),
    )


def _singles(array: Array) -> Array:
    flat = aligned_zeros(array.size, np.float32)
    flat[:] = np.minimum(array, _LARGEST).ravel()
    return flat
