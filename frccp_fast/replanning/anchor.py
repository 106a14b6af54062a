"""What a search needs to price the hours that it moves."""

from typing import NamedTuple

from frccp_fast.model.arrays import Floats


class Anchor(NamedTuple):
    """A task's hours moved are its `hours` times the sum of its fractions above these `slots`."""

    slots: Floats  # the earlier plan, as far as it lies within the windows
    hours: Floats  # by task: the mean of its four points, or 0 if the earlier plan lacks it
    price: float
