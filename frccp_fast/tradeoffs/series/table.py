"""The results of several solves as a table of text."""

from collections.abc import Mapping, Sequence
from typing import Any

from frccp_fast.reports.wording import aligned, figure


def text_table(rows: Sequence[Mapping[str, Any]]) -> str:
    """Right-aligned columns under the rows' keys. None shows as a dash."""
    lines = [list(rows[0]), *([_shown(*cell) for cell in row.items()] for row in rows)]
    return aligned(lines, ">" * len(rows[0]))


def _shown(column: str, value: Any) -> str:
    if not isinstance(value, float):
        return "-" if value is None else str(value)
    return figure(column, value)
