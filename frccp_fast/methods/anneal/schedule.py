"""How a budget is split into rounds, and each round into stages."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.job import Job

K = dict(
    ROUND=2000,
    FIRST=0.4,
    RLO=2.0,
    RHI=1.0,
    FINE=0.15,
    EXACT=0.02,
    FS0=1.5,
    FS1=0.1,
    FT0=1e-9,
    FT1=1e-9,
    FPU=0.4,
    PD=0.25,
    PS=0.25,
    UP=2,
    XT0=1e-4,
    XT1=1e-6,
    RX=0.3,
    RXT0=0.03,
    RXT1=3e-4,
    OPT=0.0,
    MM=3e-3,
    FM0=3e-3,
    FM1=2e-5,
    WARM=6,
    PROBE=300,
)

# Only the number of rounds in a timed run depends on this rough figure.
_MOVES_A_SECOND = 2e6


class Ramp(NamedTuple):
    """A value that changes geometrically over a stage."""

    start: float
    end: float

    def at(self, done: float) -> float:
        return self.start * (self.end / self.start) ** done


class Cooling(NamedTuple):
    temperature: Ramp
    softness: Ramp
    margin: Ramp
    push_share: float


class Round(NamedTuple):
    """One annealing of every chain, between two marks in the budget."""

    begin: float
    end: float
    cooling: Cooling

    def mark(self, part: float) -> float:
        return self.begin + part * (self.end - self.begin)


def rounds(job: Job, random: np.random.Generator) -> Iterator[Round]:
    """A long first round; then, as far as the budget goes, reheatings of varied strength."""
    params: AnnealParams = job.params
    moves = _moves_a_chain(job)
    reheatings = int((1 - K["FIRST"]) * moves / (K["ROUND"] * job.arrays.tasks))
    first = max(K["FIRST"], 1 / (reheatings + 1))
    softness = params.start_softness if job.start is None else K["WARM"]
    begin = 0.0
    temperature = Ramp(params.start_temperature, params.end_temperature)
    if (probe := K["PROBE"] * job.arrays.tasks / max(moves, 1)) < 0.05:
        cooling = Cooling(
            Ramp(1e-9, 1e-9),
            Ramp(softness, params.end_softness),
            Ramp(K["MM"], K["MM"]),
            params.push_share,
        )
        yield Round(0.0, probe, cooling)
        begin = probe
    for index in range(reheatings + 1):
        end = first + (1 - first) * index / reheatings if index < reheatings else 1.0
        temperature = Ramp(params.start_temperature, params.end_temperature)
        cooling = Cooling(
            temperature,
            Ramp(softness, params.end_softness),
            Ramp(K["MM"], K["MM"]),
            params.push_share,
        )
        yield Round(begin, end, cooling)
        begin = end
        softness = Ramp(K["RLO"], K["RHI"] * params.start_softness).at(random.random())


def _moves_a_chain(job: Job) -> float:
    if job.monitor.moves is not None:
        return job.monitor.moves / job.chains
    turns = math.ceil(job.chains / job.threads)
    return max(job.monitor.remaining(), 0) * _MOVES_A_SECOND / turns
