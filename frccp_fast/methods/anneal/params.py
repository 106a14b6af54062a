"""The parameters of `anneal`. docs/anneal.md explains them."""

from dataclasses import dataclass, field, fields
from typing import Any

from frccp_fast.support import values


def _scale(default: float, low: float, high: float) -> Any:
    return field(default=default, metadata={"tune": (low, high), "log": True, "valid": (1e-6, 1e6)})


def _share(default: float, low: float, high: float) -> Any:
    return field(default=default, metadata={"tune": (low, high), "valid": (0, 0.99)})


@dataclass(frozen=True, kw_only=True)
class AnnealParams:
    """None has a unit: the method takes its scales from the instance."""

    start_temperature: float = _scale(0.1, 0.01, 0.5)
    end_temperature: float = _scale(0.005, 0.001, 0.1)
    start_softness: float = _scale(30.0, 4, 100)
    end_softness: float = _scale(0.8, 0.2, 3)
    push_share: float = _share(0.8, 0.3, 0.95)

    def __post_init__(self) -> None:
        for entry in fields(self):
            value = values.number(entry.name, getattr(self, entry.name), *entry.metadata["valid"])
            object.__setattr__(self, entry.name, value)
