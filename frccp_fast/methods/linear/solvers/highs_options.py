"""Options for HiGHS. It answers one that it lacks with a status, and goes on without it."""

import warnings
from collections.abc import Mapping
from typing import Any

import highspy

from frccp_fast.support.errors import InputError

_ADVICE = "upgrade it with: pip install -U highspy"


def set_options(highs: highspy.Highs, options: Mapping[str, Any]) -> None:
    """For options without which a result could be wrong, or a limit be missed."""
    for name, value in options.items():
        if not _takes(highs, name, value):
            raise InputError(f"HiGHS {highs.version()} refuses {name}={value!r}; {_ADVICE}")


def usable_options(needed: Mapping[str, Any], for_speed: Mapping[str, Any]) -> dict[str, Any]:
    """All that are needed, and of the others those that this HiGHS takes. It warns of the rest."""
    highs = highspy.Highs()
    set_options(highs, needed)
    taken = {name: value for name, value in for_speed.items() if _takes(highs, name, value)}
    if lacking := [name for name in for_speed if name not in taken]:
        message = f"HiGHS {highs.version()} lacks {', '.join(lacking)}, and may be slower"
        warnings.warn(f"{message}; {_ADVICE}", RuntimeWarning, stacklevel=1)
    return {**needed, **taken}


def _takes(highs: highspy.Highs, name: str, value: Any) -> bool:
    return highs.setOptionValue(name, value) == highspy.HighsStatus.kOk
