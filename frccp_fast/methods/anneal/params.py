"""The parameters of `anneal`. docs/anneal.md explains them."""

from dataclasses import dataclass, field, fields
from typing import Any

from frccp_fast.support import values


def _parameter(default: float, valid: tuple[float, float], tune: tuple[float, float]) -> Any:
    return field(default=default, metadata={"valid": valid, "tune": tune, "log": valid[0] > 0})


_SCALE = (1e-6, 1e6)


@dataclass(frozen=True, kw_only=True)
class AnnealParams:
    """None has a unit: the method takes its scales from the instance."""

    start_temperature: float = _parameter(0.05, _SCALE, tune=(0.005, 0.5))
    end_temperature: float = _parameter(0.003, _SCALE, tune=(0.0005, 0.05))
    start_softness: float = _parameter(80.0, _SCALE, tune=(10, 500))
    end_softness: float = _parameter(1.2, _SCALE, tune=(0.2, 3))
    push_share: float = _parameter(0.6, (0, 1), tune=(0.3, 0.95))

    def __post_init__(self) -> None:
        for entry in fields(self):
            value = values.number(entry.name, getattr(self, entry.name), *entry.metadata["valid"])
            object.__setattr__(self, entry.name, value)
