"""What the decoder knows of an instance. It plans *stages*: tasks, or parts of them."""

from typing import NamedTuple

from ..layout import Array

LANES = 16  # periods in one vector of float32
TICKS = 256  # in a period. Starts are averaged as whole ticks, so rounding breaks no link.


class Decoder(NamedTuple):
    task_count: int
    stage_count: int
    link_count: int
    worker_count: int
    most_values: int  # that one packed plan can have
    group: int  # the plans to decode at a time, so that they stay in the cache
    stage_offsets: Array  # by task
    # By stage.
    part: Array  # of its task's work
    max_fraction: Array
    length: Array  # the fewest periods
    longest: Array  # and the most that are of any use
    earliest: Array  # start
    latest: Array
    middle: Array  # the start that a key of one half asks for
    draft_offsets: Array  # where its window's fractions lie in a draft
    share_ranges: Array  # two by stage
    # By link, those into a stage before those out of it.
    before: Array
    after: Array
    gap: Array  # from the end of one to the start of the other
    workers: Array  # the stages that have work, heaviest first
    # By share.
    rows: Array  # where its resource's periods start in the next two arrays
    push: Array  # float32: the pressure that the whole task adds
    pull: Array  # float32: the fraction that a pressure of 1 drives out of a period
    # By resource and period, float32.
    idle_pressure: Array  # Overload starts to cost at 0, and costs its full price from 1.
    dearness: Array  # that price, against the resource's usual one
    numbers: Array  # float32: 0 to LANES - 1, and then as many zeros


class Draft(NamedTuple):
    """Room for one plan in the making."""

    start: Array  # by stage: its window
    end: Array
    fractions: Array  # float32
    pressure: Array  # float32
    wishes: Array  # float32, by period of one window
