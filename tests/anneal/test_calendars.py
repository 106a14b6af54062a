"""How far a push must reach to cross shut periods."""

import numba
import numpy as np
import pytest

from frccp_fast import Instance, Project, Resource, Task
from frccp_fast.kernels.annealing.windows import open_edge
from frccp_fast.methods.anneal.encoding import Encoding
from frccp_fast.model.scores import Objective

PERIODS = 14


@numba.njit
def fast_open_edge(network, entry, edge, periods):
    return open_edge(network, entry, edge, periods)


def plain_open_edge(shut, period, step, periods):
    while True:
        periods -= period not in shut
        if periods == 0:
            return period
        period += step


@pytest.mark.parametrize("seed", range(8))
def test_a_task_reaches_across_the_shut_periods_of_its_most_often_shut_resource(seed):
    random = np.random.default_rng(seed)
    shut = {
        name: set(random.choice(PERIODS, count, replace=False).tolist())
        for name, count in {"open": 0, "dock": 6, "welders": 3, "bought": PERIODS}.items()
    }
    resources = [
        Resource(name, [8.0 * (t not in own) for t in range(PERIODS)], costs=[1, 2, 3])
        for name, own in shut.items()
    ]
    follows = {
        ("open",): set(),
        ("bought",): set(),
        ("bought", "welders"): shut["welders"],
        ("welders", "dock"): shut["dock"],
    }
    tasks = [Task("+".join(uses), 10, dict.fromkeys(uses, 1 / len(uses))) for uses in follows]
    instance = Instance(PERIODS, resources, [Project("ship", tasks, deadline=PERIODS)])
    encoding = Encoding(instance.arrays, 0.6, Objective.of("cost"))
    network = encoding.problem.network

    for node, task in enumerate(encoding.nodes.task):
        own = list(follows.values())[task]
        for period in range(PERIODS):
            for count in (1, 2, PERIODS):
                later = fast_open_edge(network, 2 * node + 1, period, count)
                earlier = -fast_open_edge(network, 2 * node, -period, count)
                assert later == plain_open_edge(own, period, 1, count)
                assert earlier == plain_open_edge(own, period, -1, count)
