"""What version 2 of the model adds, by name, for the methods that do not take all of it."""

from collections.abc import Collection

import numpy as np

from frccp_fast.model.arrays import InstanceArrays
from frccp_fast.model.flat_parts import FS
from frccp_fast.support.errors import InputError

LINK_KINDS = "SS, FF or SF links"
LAGS = "lags"
CROSS_LINKS = "links between projects"
MILESTONES = "milestones"
DUE_DATES = "priced due dates"
LIMITED_SUBCONTRACTING = "limited subcontracting"

ALL_FEATURES = (LINK_KINDS, LAGS, CROSS_LINKS, MILESTONES, DUE_DATES, LIMITED_SUBCONTRACTING)


def features_of(arrays: InstanceArrays) -> tuple[str, ...]:
    """Those that bear on which plan is best. A calendar and an unpriced due date do not."""
    links = arrays.links
    project = np.concatenate((arrays.project, arrays.milestones.project))
    used = {
        LINK_KINDS: (links.type != FS).any(),
        LAGS: links.lag.any(),
        CROSS_LINKS: (project[links.before] != project[links.after]).any(),
        MILESTONES: arrays.nodes > arrays.tasks,
        DUE_DATES: arrays.dues.price.any(),
        LIMITED_SUBCONTRACTING: arrays.limits_subcontracting,
    }
    return tuple(name for name in ALL_FEATURES if used[name])


def check_features(arrays: InstanceArrays, taken: Collection[str], who: str, advice: str) -> None:
    """Refuse an instance that uses more than `who` takes."""
    if refused := [name for name in features_of(arrays) if name not in taken]:
        raise InputError(
            f"{who} does not take what this instance has: {'; '.join(refused)}. {advice}"
        )
