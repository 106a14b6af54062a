"""The results of several solves as a table of text."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from frccp_fast.methods.result import Result
from frccp_fast.reports.wording import aligned, figure

_ROUNDING = 1e-9


def shortfalls(results: Iterable[Result]) -> tuple[str, ...]:
    """Of lateness and unmet hours, the fields that are above 0 in any of these results."""
    results = list(results)
    names = ("lateness_cost", "unmet_hours")
    return tuple(name for name in names if any(getattr(r, name) > _ROUNDING for r in results))


def score_columns(result: Result, apart: Iterable[str]) -> dict[str, float]:
    return result.scores._asdict() | {name: getattr(result, name) for name in apart}


def text_table(rows: Sequence[Mapping[str, Any]]) -> str:
    """Right-aligned columns under the rows' keys. None shows as a dash."""
    lines = [list(rows[0]), *([_shown(*cell) for cell in row.items()] for row in rows)]
    return aligned(lines, ">" * len(rows[0]))


def _shown(column: str, value: Any) -> str:
    if not isinstance(value, float):
        return "-" if value is None else str(value)
    return figure(column, value)
