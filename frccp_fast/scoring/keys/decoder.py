"""From an instance to the tables of the decoder."""

from typing import Any

import numpy as np

from frccp_fast.kernels.decoding.tables import LANES, Decoder
from frccp_fast.model.arrays import Floats, InstanceArrays, offsets_of, row_numbers
from frccp_fast.model.scores import point_weights
from frccp_fast.model.tiers import cost_curve
from frccp_fast.scoring.keys.stages import Stages, stages_of

_GROUP_VALUES = 1 << 18
_WORK_CLAIM = 4  # A stage's work claims this many times as much slack as its length does.
# A pressure of 1 is an overload of this mix of a resource's regular hours and of one task's.
_REGULAR_WIDTH, _TASK_WIDTH = 0.8, 0.2
_PRESSURE_WHEN_FULL = 0.27  # Work is uncertain, so a period costs before its mean load fills it.
_STRIDE = 1.4  # of a gradient step, against the one that would level a stage by itself
_MOST_PULL = 10  # steps of a task. Beyond it a very light one would jump about.
_MOST_DEARNESS = 100


def encode_decoder(arrays: InstanceArrays, beta: float) -> Decoder:
    stages = stages_of(arrays)
    task = row_numbers(stages.offsets)
    mean_work = arrays.work @ point_weights(beta)
    work = np.pad(mean_work[task], (0, len(stages.part) - len(task))) * stages.part
    widest = stages.latest + stages.length - stages.earliest
    share_ranges = np.column_stack((arrays.share_offsets[task], arrays.share_offsets[task + 1]))
    workers = np.argsort(-work, kind="stable")[: np.count_nonzero(work)].copy()
    most_values = int(arrays.slot_offsets[-1])
    return Decoder(
        task_count=arrays.tasks,
        stage_count=len(stages.part),
        link_count=len(stages.gap),
        worker_count=len(workers),
        most_values=most_values,
        group=max(_GROUP_VALUES // max(most_values, 1), 1),
        stage_offsets=stages.offsets,
        part=stages.part,
        max_fraction=arrays.max_fraction[task],
        length=stages.length,
        longest=np.where(work > 0, widest, stages.length),
        earliest=stages.earliest,
        latest=stages.latest,
        middle=_middle_starts(stages, work),
        draft_offsets=offsets_of(-(-widest[: len(task)] // LANES) * LANES),
        share_ranges=share_ranges.ravel(),
        before=stages.before,
        after=stages.after,
        gap=stages.gap,
        workers=workers,
        rows=arrays.share_resources * (arrays.periods + LANES),
        **_pressures(arrays, mean_work[row_numbers(arrays.share_offsets)] * arrays.shares),
        numbers=np.pad(np.arange(LANES, dtype=np.float32), (0, LANES)),
    )


def _middle_starts(stages: Stages, work: Floats) -> Floats:
    """Each chain's slack up to its due dates, shared out by the length and work of its stages."""
    claims = (stages.length + _WORK_CLAIM * work * stages.length.sum() / (work.sum() or 1)).tolist()
    head, tail, latest = [0.0] * len(claims), claims.copy(), stages.due.tolist()
    distances = stages.length[stages.before] + stages.gap
    links = np.column_stack((stages.before, stages.after, distances)).tolist()
    for before, after, _ in links:
        head[after] = max(head[after], head[before] + claims[before])
    for before, after, distance in reversed(links):
        tail[before] = max(tail[before], tail[after] + claims[before])
        latest[before] = min(latest[before], latest[after] - distance)
    ahead = np.divide(head, np.maximum(np.add(head, tail), 1e-9))
    return stages.earliest + (latest - stages.earliest) * ahead


def _pressures(arrays: InstanceArrays, hours: Floats) -> dict[str, Any]:
    """The fields that turn loads into prices, given each share's mean hours."""
    task, resource = row_numbers(arrays.share_offsets), arrays.share_resources
    regular = arrays.capacity[..., 0]
    busy = np.bincount(resource, arrays.min_periods[task], arrays.resources)
    pace = np.bincount(resource, hours, arrays.resources) / np.maximum(busy, 1)
    usual = regular.sum(axis=1) / np.maximum(np.count_nonzero(regular, axis=1), 1)
    width = np.maximum(_REGULAR_WIDTH * usual + _TASK_WIDTH * pace, 1e-100)[:, None]

    knots, rises = cost_curve(arrays)
    beyond = np.maximum(1 - (knots - regular[..., None]) / width[..., None], 0)
    price = np.einsum("rtk,rk->rt", beyond, rises)
    price = price / (price.max() or 1) + 1e-9  # Work that costs nothing is levelled too.
    typical = np.median(price, axis=1)

    push, worth = hours / width[resource, 0], hours * typical[resource]
    stiffness = np.bincount(task, worth * push, arrays.tasks) / _STRIDE
    least = np.bincount(task, worth, arrays.tasks) / (_MOST_PULL * arrays.max_fraction)
    pull = worth / np.maximum(np.maximum(stiffness, least), 1e-300)[task]
    return {
        "push": push.astype(np.float32),
        "pull": pull.astype(np.float32),
        "idle_pressure": _rows(_PRESSURE_WHEN_FULL - regular / width),
        "dearness": _rows(np.minimum(price / typical[:, None], _MOST_DEARNESS)),
    }


def _rows(cells: Floats) -> Any:
    return np.pad(cells, ((0, 0), (0, LANES))).astype(np.float32).ravel()
