"""The loss in the form that drafts are steered by: rows of piecewise linear curves."""

from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.annealing.curves import losses_along
from frccp_fast.kernels.annealing.state import LANES, Rows
from frccp_fast.kernels.layout import Cells, aligned_zeros
from frccp_fast.methods.anneal.scale import Scale
from frccp_fast.model.arrays import Floats, InstanceArrays, row_numbers
from frccp_fast.model.scores import point_weights
from frccp_fast.scoring.encoding import in_fours

_FAR = 1e30


class View(NamedTuple):
    """One row for each resource: the load `workload @ mix`, and its loss at some knots."""

    mix: Floats  # (4,)
    weight: float  # its part of the whole loss
    knots: Floats  # (resources, periods, knots), rising; past the last one the slope holds
    losses: Floats


def mean_view(arrays: InstanceArrays, cells: Cells, scale: Scale) -> View:
    """The whole loss as a function of the mean load, were all work as fuzzy as the average."""
    mix = np.array(point_weights(cells.beta))
    shapes = np.maximum(scale.shapes, 1e-3)[:, None, None, :]
    price_knots = cells.knots.reshape(arrays.resources, arrays.periods, 4)[:, :, :3]
    limits = arrays.capacity
    knots = []
    if cells.cost_weight:
        knots.append(price_knots[..., None] / shapes)
    if cells.defuzzified_weight:
        knots.append(price_knots[..., None])
    if cells.r1_weight or cells.r2_weight:
        knots.append(limits[..., None] / shapes)
        # A crisp load steps over a limit; r2 goes on bending well past it.
        beyond = [0.02] if not cells.r2_weight else [0.02, 0.3, 1.0]
        knots.append(
            limits[..., None] / shapes[..., :1] + scale.hours[:, None, None, None] * beyond
        )
    loads = np.concatenate([k.reshape(arrays.resources, arrays.periods, -1) for k in knots], 2)
    loads.sort(axis=2)
    loads = np.concatenate((loads, loads[..., -1:] + 10 * scale.hours[:, None, None]), 2)
    distinct = np.diff(loads, axis=2, prepend=-1.0).any(axis=(0, 1))
    loads = np.ascontiguousarray(loads[..., distinct])
    losses = np.empty_like(loads)
    losses_along(cells, in_fours(scale.shapes), loads, losses)
    return View(mix, 1.0, loads, losses)


def point_views(arrays: InstanceArrays, cells: Cells, scale: Scale) -> list[View]:
    """A cost exactly: one row for each point of the workload, and one for the mean."""
    knots = cells.knots.reshape(arrays.resources, arrays.periods, 4).copy()
    knots[..., 3] = knots[..., 2] + 10 * scale.hours[:, None]
    slopes = cells.rises.reshape(-1, 1, 4)[..., :3].cumsum(axis=2)
    prices = np.zeros_like(knots)
    prices[..., 1:] = (np.diff(knots, axis=2) * slopes).cumsum(axis=2)
    q = np.array(point_weights(cells.beta))
    weights = [*(cells.cost_weight * q), cells.defuzzified_weight]
    return [
        View(mix, weight / sum(weights), knots, prices * weight)
        for mix, weight in zip([*np.eye(4), q], weights, strict=True)
        if weight > 0
    ]


def encode_rows(arrays: InstanceArrays, views: list[View], scale: Scale) -> Rows:
    """Rows lie view by view, then resource by resource, each padded to whole vectors."""
    stride = -(-arrays.periods // LANES) * LANES
    size = len(views) * arrays.resources * stride
    users = row_numbers(arrays.share_offsets)
    units = [scale.load_units * np.sqrt(view.weight) for view in views]
    loads = np.stack(
        [
            (arrays.work @ view.mix)[users] * arrays.shares * unit[arrays.share_resources]
            for view, unit in zip(views, units, strict=True)
        ],
        axis=1,
    )
    curvature = np.bincount(users, (loads**2).sum(axis=1), arrays.tasks)
    row_of_use = arrays.share_resources[:, None] + arrays.resources * np.arange(len(views))
    fixed = np.zeros((len(views), arrays.resources, stride))
    for rows, view, unit in zip(fixed, views, units, strict=True):
        rows[:, : arrays.periods] = arrays.fixed_workload @ view.mix * unit[:, None]
    curves = [_curves(v, unit, scale.loss, stride) for v, unit in zip(views, units, strict=True)]
    return Rows(
        size=size,
        knot_count=views[0].knots.shape[2],
        use_offsets=(arrays.share_offsets * len(views)).astype(np.int32),
        use_origins=(row_of_use * stride).astype(np.int32).ravel(),
        use_loads=_singles(loads),
        step=_singles(1 / np.maximum(curvature, 1e-12)),
        fixed_load=_singles(fixed),
        curves=_singles(np.stack(curves)),
    )


def _curves(view: View, load_units: Floats, loss_unit: float, stride: int) -> Floats:
    resources, periods, count = view.knots.shape
    knots = view.knots * load_units[:, None, None]
    losses = view.losses / loss_unit
    curves = np.zeros((resources, stride, count, 3), np.float32)
    curves[:, :periods, :, 0] = knots
    curves[:, :periods, :, 1] = losses
    slopes = np.diff(losses, axis=2) / np.maximum(np.diff(knots, axis=2), 1e-9)
    curves[:, :periods, :-1, 2] = np.maximum(slopes, 0)
    curves[:, :, -1, 0] = _FAR
    return curves.reshape(resources, -1, LANES, count, 3).transpose(0, 1, 3, 4, 2)


def _singles(array: Floats) -> Floats:
    flat = aligned_zeros(array.size, np.float32)
    flat.reshape(array.shape)[...] = array
    return flat
