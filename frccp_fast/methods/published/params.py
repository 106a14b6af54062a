"""The parameters of `sa1` and `sa2`."""

from dataclasses import dataclass, field

from frccp_fast.support import values
from frccp_fast.support.errors import InputError


@dataclass(frozen=True, kw_only=True)
class PublishedParams:
    """The iterations at each temperature, the paper's N_s, follow from these and the budget."""

    start_acceptance: float = 0.95  # the first temperature accepts more than this share of moves
    # As a share of the first.
    end_temperature: float = field(default=0.01, metadata={"tune": (1e-4, 0.1), "log": True})
    # The factor from one temperature to the next.
    cooling: float = field(default=0.95, metadata={"tune": (0.7, 0.99)})
    # Of the choices of a task: 0 is random selection, and 1 is guided.
    guided_share: float = field(default=0.1, metadata={"tune": (0.0, 0.5)})
    neighbours: float = 70.0  # the paper's η, with which sa2 starts
    literal: bool = False  # spread work to the letter of the paper; see docs/methods.md

    def __post_init__(self) -> None:
        values.number("start_acceptance", self.start_acceptance, 0, 0.999)
        values.number("end_temperature", self.end_temperature, 1e-15, 1)
        values.number("cooling", self.cooling, 0.001, 0.999999)
        values.number("guided_share", self.guided_share, 0, 1)
        values.number("neighbours", self.neighbours, 1, 1e9)
        if not isinstance(self.literal, bool):
            raise InputError(f"literal must be true or false, not {self.literal!r}")
