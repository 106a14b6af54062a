"""What each trade works on in one period, in likely hours."""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.instance import Instance
from frccp_fast.replanning.ledger import Ledger, Past, ledger_of
from frccp_fast.reports.loading import Loading


class Assignment(NamedTuple):
    resource: str
    period: int
    project: str
    task: str
    hours: float
    starts: bool  # it is the task's first period
    ends: bool
    done: float  # of the whole task by the period's end, with what earlier rounds have done


def list_assignments(instance: Instance, loading: Loading, now: int) -> tuple[Assignment, ...]:
    """For the first period from `now` on that has work: by resource, the most hours first."""
    plan, (task, resource, period, part) = loading.plan, loading.jobs
    hours = part * loading.likely.arrays.work[task, 0]
    ahead = (period >= now - 1) & (hours > 0)
    if not ahead.any():
        return ()
    t = int(period[ahead].min())
    chosen = np.flatnonzero(ahead & (period == t))
    history, rows = (ledger_of(plan) or Ledger()).history, []
    for job in chosen[np.lexsort((-hours[chosen], resource[chosen]))].tolist():
        j = int(task[job])
        fractions = plan.values[plan.offsets[j] : plan.offsets[j + 1]]
        step = t - int(plan.first[j])
        ends = step == len(fractions) - 1
        before = history.get(instance.task_keys[j], Past()).done
        done = 1.0 if ends else before + (1 - before) * float(fractions[: step + 1].sum())
        names = instance.resources[resource[job]].name, t + 1, *instance.task_keys[j]
        rows.append(Assignment(*names, float(hours[job]), step == 0 and not before, ends, done))
    return tuple(rows)
