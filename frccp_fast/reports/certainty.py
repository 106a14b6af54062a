"""The four degrees of certainty, in the words of section 6 of the paper."""

import re

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.scores import point_weights
from frccp_fast.support.errors import unknown

# Degree m holds the hours between the workload's point m - 1 and its point m.
DEGREES = ("certain", "quite certain", "completely possible", "possible")
DEFAULT_CERTAINTY = "completely possible"


def checked_certainty(certainty: object) -> str:
    """A degree's name, in any letter case, with a space, hyphen or underscore between words."""
    name = re.sub(r"[\s_-]+", " ", str(certainty)).strip().lower()
    if name not in DEGREES:
        raise unknown("degree of certainty", certainty, DEGREES)
    return name


def degree_weights(beta: float) -> Floats:
    """How much an hour of each degree counts in the expected cost: 1, (1+β)/2, β and β/2."""
    return np.cumsum(point_weights(beta)[::-1])[::-1]
