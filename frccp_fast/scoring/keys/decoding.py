"""From the caller's keys to plans and their scores."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frccp_fast.kernels.decoding.plans import decode_keys
from frccp_fast.kernels.decoding.tables import Decoder
from frccp_fast.kernels.scoring.packed import score_packed, unpack_plans
from frccp_fast.kernels.scoring.tables import Packed, Tables
from frccp_fast.model.arrays import Floats
from frccp_fast.scoring import inputs
from frccp_fast.scoring.batches import in_pieces
from frccp_fast.support.errors import InputError

_EFFORT_A_KEY = 300


def decode(decoder: Decoder, periods: int, given: ArrayLike) -> Floats:
    keys, outer = _checked(decoder, given)
    out = np.zeros((len(keys), decoder.task_count, periods))

    def run(place: slice) -> None:
        unpack_plans(_packed(decoder, keys[place]), out[place])

    in_pieces(run, len(keys), _EFFORT_A_KEY * decoder.stage_count, 1, decoder.group)
    return out.reshape(*outer, *out.shape[1:])


def score_keys(decoder: Decoder, tables: Tables, given: ArrayLike, threads: int | None) -> Floats:
    keys, outer = _checked(decoder, given)
    out = np.empty((len(keys), 4))

    def run(place: slice) -> None:
        score_packed(tables.blocks, tables.rules, _packed(decoder, keys[place]), out[place])

    in_pieces(run, len(keys), _EFFORT_A_KEY * decoder.stage_count, threads, decoder.group)
    return out.reshape(*outer, 4)


def _packed(decoder: Decoder, keys: NDArray[Any]) -> Packed:
    return Packed(*decode_keys(decoder, inputs.readable(keys)))


def _checked(decoder: Decoder, given: ArrayLike) -> tuple[NDArray[Any], tuple[int, ...]]:
    """The keys with two axes, and the axes that they had before the last."""
    keys = inputs.real_numbers(given, "keys")
    if keys.ndim not in (1, 2) or keys.shape[-1] != decoder.stage_count:
        raise InputError(
            f"keys must have the shape (key_count,) or (plans, key_count), where key_count is "
            f"{decoder.stage_count}, not {keys.shape}"
        )
    if np.isnan(keys.min(initial=0)):
        raise InputError(f"keys{np.argwhere(np.isnan(keys))[0].tolist()} is NaN")
    return np.atleast_2d(keys), keys.shape[:-1]
