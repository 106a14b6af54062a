"""Random numbers from a state that each chain keeps in an array (SplitMix64)."""

import math

import numpy as np

from .compiling import inline
from .layout import Array, chain_rows

_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIX = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIX = np.uint64(0x94D049BB133111EB)


def seeded_states(seed: int, chains: int) -> Array:
    """One row for each chain. A chain's numbers do not depend on how many chains there are."""
    states = chain_rows(chains, 1, np.uint64)
    states[:, 0] = np.random.SeedSequence(seed).generate_state(chains, np.uint64)
    return states


@inline
def random_bits(state: Array) -> int:
    """63 random bits."""
    mixed = state[0] + _STEP
    state[0] = mixed
    mixed = (mixed ^ (mixed >> np.uint64(30))) * _FIRST_MIX
    mixed = (mixed ^ (mixed >> np.uint64(27))) * _SECOND_MIX
    return np.int64(mixed >> np.uint64(1))  # type: ignore[return-value]


@inline
def random_below(state: Array, count: int) -> int:
    """A whole number from 0 to `count - 1`, for a count below 2**31."""
    return ((random_bits(state) >> 31) * count) >> 32


@inline
def random_unit(state: Array) -> float:
    """A number strictly between 0 and 1."""
    return ((random_bits(state) >> 11) + 0.5) * 2.0**-52


@inline
def random_allowance(state: Array, temperature: float) -> float:
    """Metropolis' rule as a threshold: accept a move whose loss rises by no more than this."""
    return -temperature * math.log(random_unit(state))
