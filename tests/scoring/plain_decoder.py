"""The decoder's kernels in plain Python and float64, on the same tables."""

import numpy as np

from frccp_fast.kernels.decoding.levelling import MOST_TRIES, NEAR_ENOUGH, ROUNDS
from frccp_fast.kernels.decoding.plans import CRUMB
from frccp_fast.kernels.decoding.tables import TICKS
from frccp_fast.scoring.keys.decoder import encode_decoder


def plain_decode(instance, beta, keys):
    tables = encode_decoder(instance.arrays, beta)
    windows, rows = _windows(tables, keys), {}
    task_of = np.repeat(np.arange(tables.task_count), np.diff(tables.stage_offsets))
    pressure = tables.idle_pressure.astype(float)

    def shares(stage):
        for share in range(*tables.share_ranges[2 * stage : 2 * stage + 2]):
            yield share, tables.rows[share] + windows[stage]

    def hold(stage, row):
        for share, cells in shares(stage):
            pressure[cells] += (row - rows.get(stage, 0)) * tables.push[share]
        rows[stage] = row

    for stage, window in enumerate(windows[: len(task_of)]):
        hold(stage, np.full(len(window), tables.part[stage] / len(window)))
    for stage in tables.workers.tolist() * ROUNDS:
        prices = sum(
            pressure[cells].clip(0, 1) * tables.dearness[cells] * tables.pull[share]
            for share, cells in shares(stage)
        )
        hold(stage, _stepped(rows[stage], prices, tables.part[stage], tables.max_fraction[stage]))
    plan = np.zeros((tables.task_count, instance.periods))
    for stage, row in rows.items():
        exact = _exact(row, tables.part[stage], tables.max_fraction[stage])
        plan[task_of[stage], windows[stage]] = exact
    return plan


def _windows(tables, keys):
    sides = zip(keys, tables.earliest, tables.middle, tables.latest, strict=True)
    later = [round(TICKS * np.interp(key, [0, 0.5, 1], starts)) for key, *starts in sides]
    sooner, links = later.copy(), list(zip(tables.before, tables.after, tables.gap, strict=True))
    for before, after, gap in links:
        later[after] = max(later[after], later[before] + TICKS * (tables.length[before] + gap))
    for before, after, gap in reversed(links):
        sooner[before] = min(sooner[before], sooner[after] - TICKS * (tables.length[before] + gap))
    agreed = np.floor(np.add(later, sooner) / (2 * TICKS) + 0.5).astype(int)
    ends = np.minimum(tables.latest + tables.length, agreed + tables.longest)
    for before, after, gap in links:
        ends[before] = min(ends[before], agreed[after] - gap)
    starts = np.maximum(tables.earliest, ends - tables.longest)
    for before, after, gap in links:
        starts[after] = max(starts[after], ends[before] + gap)
    return list(map(np.arange, starts, ends))


def _stepped(row, prices, part, most):
    wishes = row - prices + row @ prices / part
    for tries in range(MOST_TRIES):
        missing = part - wishes.clip(0, most).sum()
        free = np.count_nonzero((wishes > 0) & (wishes < most))
        wishes += missing / free if free else missing * 2**tries
        if abs(missing) <= NEAR_ENOUGH * part:
            break
    return wishes.clip(0, most)


def _exact(row, part, most):
    row = np.where(row > CRUMB * min(most, part), row, 0)
    if row.sum() >= part - 1e-12:
        return row * part / row.sum()
    room = (most - row) * (row > 0)
    room = room if room.sum() >= part - row.sum() - 1e-12 else most - row
    return row + room * (part - row.sum()) / room.sum()
