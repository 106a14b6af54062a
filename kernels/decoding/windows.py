"""From keys to a window of periods for each stage. Any work inside them keeps all links."""

from ..compiling import inline, part
from ..layout import Array
from .tables import TICKS, Decoder, Draft


@inline
def _asked_start(decoder: Decoder, stage: int, key: float) -> int:
    side = 2 * min(max(key, 0.0), 1.0) - 1
    middle = decoder.middle[stage]
    room = decoder.latest[stage] - middle if side > 0 else middle - decoder.earliest[stage]
    return int(TICKS * (middle + room * side) + 0.5)


@inline
def _agree_on_starts(decoder: Decoder, keys: Array, starts: Array, sooner: Array) -> None:
    """Halfway between delaying every successor and advancing every predecessor that must give way.

    Both keep the links, and so does their mean. Unlike either, it favours no end of the horizon.
    """
    for stage in range(decoder.stage_count):
        starts[stage] = sooner[stage] = _asked_start(decoder, stage, keys[stage])
    for link in range(decoder.link_count):
        before, after = decoder.before[link], decoder.after[link]
        distance = TICKS * (decoder.length[before] + decoder.gap[link])
        starts[after] = max(starts[after], starts[before] + distance)
    for link in range(decoder.link_count - 1, -1, -1):
        before, after = decoder.before[link], decoder.after[link]
        distance = TICKS * (decoder.length[before] + decoder.gap[link])
        sooner[before] = min(sooner[before], sooner[after] - distance)
    for stage in range(decoder.stage_count):
        starts[stage] = (starts[stage] + sooner[stage] + TICKS) // (2 * TICKS)


@part
def set_windows(decoder: Decoder, keys: Array, draft: Draft) -> None:
    """A window runs from the end of the last predecessor to the start of the first successor."""
    start, end = draft.start, draft.end
    _agree_on_starts(decoder, keys, start, end)
    for stage in range(decoder.stage_count):
        last_end = decoder.latest[stage] + decoder.length[stage]
        end[stage] = min(last_end, start[stage] + decoder.longest[stage])
    for link in range(decoder.link_count):
        before = decoder.before[link]
        end[before] = min(end[before], start[decoder.after[link]] - decoder.gap[link])
    for stage in range(decoder.stage_count):
        start[stage] = max(decoder.earliest[stage], end[stage] - decoder.longest[stage])
    for link in range(decoder.link_count):
        after = decoder.after[link]
        start[after] = max(start[after], end[decoder.before[link]] + decoder.gap[link])
