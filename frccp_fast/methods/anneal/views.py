"""Views of the loss: for each cell, a piecewise linear function of a single load."""

from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.annealing.curves import losses_along
from frccp_fast.kernels.layout import Cells
from frccp_fast.methods.anneal.scale import Scale, price_knots_of, tier_prices_of
from frccp_fast.model.arrays import Floats, InstanceArrays
from frccp_fast.model.scores import point_weights
from frccp_fast.scoring.encoding import in_fours

# Distances in typical hours. A crisp load steps over a limit in r1; r2 bends well past it.
_R1_BENDS = (0.02,)
_R2_BENDS = (0.02, 0.3, 1.0)
_LAST_STRETCH = 10
_LEAST_POINT = 1e-3  # of the mean: a point of 0 would never reach a limit


class View(NamedTuple):
    """The load `workload @ mix`, and its loss at some knots."""

    mix: Floats  # (4,)
    weight: float  # its part of the whole loss
    knots: Floats  # (resources, periods, knots), rising; the last stretch goes on without end
    losses: Floats


def mean_view(arrays: InstanceArrays, cells: Cells, scale: Scale) -> View:
    """The whole loss as a function of the mean load, were all work as fuzzy as the average."""
    points = np.maximum(scale.shapes, _LEAST_POINT)[:, None, None, :]
    hours = scale.hours[:, None, None, None]
    price_knots, limits = price_knots_of(cells)[..., None], arrays.capacity[..., None]
    bends = []
    if cells.cost_weight:
        bends.append(price_knots / points)
    if cells.defuzzified_weight:
        bends.append(price_knots)
    if cells.r1_weight or cells.r2_weight:
        past = _R2_BENDS if cells.r2_weight else _R1_BENDS
        bends += [limits / points, limits / points[..., :1] + hours * past]
    knots = np.sort(np.concatenate(bends, axis=3).reshape(*limits.shape[:2], -1))
    distinct = np.diff(knots, prepend=-1.0).any(axis=(0, 1))
    knots = _with_last_stretch(knots[..., distinct], scale)
    losses = np.empty_like(knots)
    losses_along(cells, in_fours(scale.shapes), knots, losses)
    return View(np.array(point_weights(cells.beta)), 1.0, knots, losses)


def point_views(cells: Cells, scale: Scale) -> list[View]:
    """The two costs exactly: one view for each point of the workload, and one for its mean."""
    knots = _with_last_stretch(price_knots_of(cells), scale)
    prices = np.zeros_like(knots)
    prices[..., 1:] = (np.diff(knots) * tier_prices_of(cells)[:, None]).cumsum(axis=2)
    q = np.array(point_weights(cells.beta))
    weights = [*(cells.cost_weight * q), cells.defuzzified_weight]
    return [
        View(mix, weight / sum(weights), knots, prices * weight)
        for mix, weight in zip([*np.eye(4), q], weights, strict=True)
        if weight > 0
    ]


def _with_last_stretch(knots: Floats, scale: Scale) -> Floats:
    last = knots[..., -1:] + _LAST_STRETCH * scale.hours[:, None, None]
    return np.ascontiguousarray(np.concatenate((knots, last), axis=2))
