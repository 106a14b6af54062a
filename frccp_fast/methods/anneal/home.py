"""The earlier plan, or *home*, from which work moves only at a price."""

import numpy as np

from frccp_fast.kernels.annealing.putting_back import put_back
from frccp_fast.kernels.annealing.state import LANES, Problem
from frccp_fast.methods.anneal.encoding import Encoding, encoding_of
from frccp_fast.methods.anneal.network import slot_offsets
from frccp_fast.methods.anneal.plans import empty_plan, hold_start, slots_of
from frccp_fast.methods.job import Job
from frccp_fast.model.arrays import Floats, offsets_of, positions, row_numbers
from frccp_fast.replanning.anchor import Anchor

# Besides any price, moving all the hours must gain this part of the loss, and fewer hours less.
_LEAST_GAIN = 1e-3


def with_home(encoding: Encoding, anchor: Anchor | None) -> Problem:
    if anchor is None:
        return encoding.problem
    arrays, nodes, network = encoding.arrays, encoding.nodes, encoding.problem.network
    working = np.flatnonzero(nodes.task >= 0)
    first = -network.bounds[2 * working]
    offsets = offsets_of(network.bounds[2 * working + 1] - first + 1)
    owner, periods = working[row_numbers(offsets)], positions(first, offsets)
    home = np.zeros(slot_offsets(network)[-1] + LANES)
    fractions = anchor.slots[arrays.slot_origin[nodes.task[owner]] + periods] / nodes.part[owner]
    home[network.origin[owner] + periods] = np.minimum(fractions, 1.0)
    hours = anchor.hours[nodes.task] * nodes.part * (nodes.task >= 0)
    network = network._replace(
        has_home=True,
        change_price=anchor.price,
        calm=float(_LEAST_GAIN / hours.sum()) if hours.any() else 0.0,
        home_hours=hours,
        home=home,
        draft_home=home.astype(np.float32),
    )
    return encoding.problem._replace(network=network)


def with_needless_moves_undone(job: Job, slots: Floats) -> Floats:
    """For a plan that has changed since the search. Stages might not hold one with cut tasks."""
    encoding = encoding_of(job)
    if job.start is None or (encoding.nodes.part < 1).any():
        return slots
    problem = with_home(encoding, job.anchor)
    layout = job.arrays, encoding.nodes, problem.network
    plan, start = empty_plan(problem.network), empty_plan(problem.network)
    hold_start(*layout, plan, slots)
    hold_start(*layout, start, job.start)
    put_back(problem, plan, start)
    return slots_of(*layout, plan)
