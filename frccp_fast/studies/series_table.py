"""The results of several solves as a table of text."""

from collections.abc import Mapping, Sequence
from typing import Any

_ROBUSTNESS = ("r1", "r2")


def amount(value: float) -> str:
    """Prices may be in any unit, so small ones keep their digits."""
    return f"{value:,.2f}" if abs(value) >= 10 or abs(value) < 1e-9 else f"{value:.4g}"


def text_table(rows: Sequence[Mapping[str, Any]]) -> str:
    """Right-aligned columns under the rows' keys. None shows as a dash."""
    lines = [list(rows[0]), *([_shown(*cell) for cell in row.items()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)


def _shown(column: str, value: Any) -> str:
    if not isinstance(value, float):
        return "-" if value is None else str(value)
    return f"{value:.5f}" if column in _ROBUSTNESS else amount(value)
