"""The parameters of `anneal`."""

from dataclasses import dataclass

from frccp_fast.support import values


@dataclass(frozen=True, kw_only=True)
class AnnealParams:
    """Temperatures are multiples of a scale that the method takes from the instance."""

    start_temperature: float = 1.0
    end_temperature: float = 0.001

    def __post_init__(self) -> None:
        values.number("start_temperature", self.start_temperature, 1e-9)
        values.number("end_temperature", self.end_temperature, 1e-9)
