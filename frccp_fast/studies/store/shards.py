"""Which of a study's runs a job of an array makes."""

import re
from typing import Any, NamedTuple

from frccp_fast.support import values
from frccp_fast.support.errors import InputError

_MOST_SHARDS = 1_000_000


class Shard(NamedTuple):
    number: int  # from 1
    among: int

    @classmethod
    def of(cls, given: Any) -> "Shard":
        """From "K/N" or (K, N). None is the whole study."""
        parts: Any = (1, 1) if given is None else given
        if isinstance(given, str) and (
            match := re.fullmatch(r"\s*(\d{1,9})\s*/\s*(\d{1,9})\s*", given)
        ):
            parts = int(match[1]), int(match[2])
        if not isinstance(parts, tuple | list) or len(parts) != 2:
            raise InputError(f"a shard is K/N, such as 1/8 for the first of eight, not {given!r}")
        among = values.whole_number("the number of shards", parts[1], 1, _MOST_SHARDS)
        number = values.whole_number("the shard's number", parts[0])
        if not 1 <= number <= among:
            raise InputError(f"there is no shard {number} of {among}; they count from 1 to {among}")
        return cls(number, among)

    def holds(self, place: str) -> str:
        """SQL for whether it holds the run at this place in the study's order.

        Each N runs in a row go to all N shards. The deal starts at a scattered one, or a shard
        could get every run of one slow level.
        """
        first = (
            f"({place}) / {self.among} % 1000000007 * 2654435761 % 4294967296 * {self.among} >> 32"
        )
        return f"(({place}) + ({first})) % {self.among} = {self.number - 1}"


WHOLE = Shard(1, 1)
