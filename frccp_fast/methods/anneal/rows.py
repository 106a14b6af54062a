"""Views as the kernels take them: scaled, in single precision, and padded to whole vectors."""

import numpy as np

from frccp_fast.kernels.annealing.state import LANES, Rows
from frccp_fast.kernels.layout import Array, aligned_zeros
from frccp_fast.methods.anneal.scale import Scale
from frccp_fast.methods.anneal.views import View
from frccp_fast.model.arrays import Floats, InstanceArrays, row_numbers

_ENDLESS = 1e30
_LARGEST = 1e15  # its square still fits single precision


def encode_rows(arrays: InstanceArrays, views: list[View], scale: Scale) -> Rows:
    """Rows lie view by view, then resource by resource."""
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


def _curves(view: View, load_units: Floats, loss_unit: float, stride: int) -> Array:
    resources, periods, count = view.knots.shape
    knots = view.knots * load_units[:, None, None]
    losses = view.losses / loss_unit
    curves = np.zeros((resources, stride, count, 3), np.float32)
    curves[:, :periods, :, 0] = np.minimum(knots, _LARGEST)
    curves[:, :periods, :, 1] = np.minimum(losses, _LARGEST)
    slopes = np.diff(losses, axis=2) / np.maximum(np.diff(knots, axis=2), 1e-9)
    curves[:, :periods, :-1, 2] = np.clip(slopes, 0, _LARGEST)
    curves[:, :, -1, 0] = _ENDLESS
    return curves.reshape(resources, -1, LANES, count, 3).transpose(0, 1, 3, 4, 2)


def _singles(array: Array) -> Array:
    flat = aligned_zeros(array.size, np.float32)
    flat.reshape(array.shape)[...] = array
    return flat
