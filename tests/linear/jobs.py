from frccp_fast.methods.job import Job
from frccp_fast.methods.monitor import Monitor
from frccp_fast.model.scores import Objective


def job_for(instance, objective="cost"):
    return Job(instance.arrays, Objective.of(objective), 0.6, 0, 1, 1, None, None, Monitor(None, 1))
