"""How a budget is split into rounds, and how each round cools."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.methods.job import Job

# A sweep is as many moves as there are tasks.
_PROBE_SWEEPS = 300
_MOST_PROBE_SHARE = 0.05
_MOST_WARM_PROBE_SHARE = 0.1
_ROUND_SWEEPS = 700
_LEAST_MAIN_SHARE = 0.3
_RESTART_CHANCE = 0.2
_GENTLE_SOFTNESS = 2.0
# Robustness bends at every limit, so its drafts must end much stiffer than those of a cost.
_ROBUST_END_SOFTNESS = 0.08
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


_FROZEN = Ramp(1e-9, 1e-9)
_WIDE_MARGIN = 3e-3

# The wide margin at its start finds a cost of exactly 0; the narrow one at its end wastes nothing.
SETTLING = Cooling(_FROZEN, Ramp(0.8, 0.07), Ramp(_WIDE_MARGIN, 2e-5), push_share=0.4)


class Round(NamedTuple):
    """One annealing of every chain, between two marks in the budget."""

    begin: float
    end: float
    cooling: Cooling
    fresh: bool  # from new starts, rather than from the best plan

    def mark(self, part: float) -> float:
        return self.begin + part * (self.end - self.begin)


def rounds(job: Job, robust_share: float, random: np.random.Generator) -> Iterator[Round]:
    """A probe, one long round, and then short ones of varied strength while the budget lasts.

    The probe is a quick descent: it gives a good plan early, and finds most ideal plans.
    """
    params: AnnealParams = job.params
    temperature = Ramp(params.start_temperature, params.end_temperature)
    end_softness = params.end_softness * _ROBUST_END_SOFTNESS**robust_share
    strengths = Ramp(min(_GENTLE_SOFTNESS, params.start_softness), params.start_softness)

    def cooling(temperature: Ramp, strength: float) -> Cooling:
        softness = Ramp(strengths.at(strength), end_softness)
        return Cooling(temperature, softness, Ramp(_WIDE_MARGIN, _WIDE_MARGIN), params.push_share)

    cold = job.start is None
    sweeps = max(_moves_a_chain(job) / job.arrays.tasks, 1.0)
    begin = _PROBE_SWEEPS / sweeps
    if not cold:
        begin = min(begin, _MOST_WARM_PROBE_SHARE)
        yield Round(0.0, begin, cooling(_FROZEN, 0.0), fresh=False)
    elif begin < _MOST_PROBE_SHARE:
        yield Round(0.0, begin, cooling(_FROZEN, 1.0), fresh=True)
    else:
        begin = 0.0

    short_share = _ROUND_SWEEPS / sweeps
    short_rounds = int((1 - begin - max(_LEAST_MAIN_SHARE, short_share)) / short_share)
    end = 1 - max(short_rounds, 0) * short_share
    yield Round(begin, end, cooling(temperature, 1.0), fresh=cold)
    for left in reversed(range(short_rounds)):
        begin, end = end, 1 - left * short_share
        fresh = random.random() < _RESTART_CHANCE
        yield Round(begin, end, cooling(temperature, 1.0 if fresh else random.random()), fresh)


def _moves_a_chain(job: Job) -> float:
    if job.monitor.moves is not None:
        return job.monitor.moves / job.chains
    turns = math.ceil(job.chains / job.threads)
    return job.monitor.remaining() * _MOVES_A_SECOND / turns
