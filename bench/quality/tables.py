"""Results as Markdown, which reads well on a terminal too."""

from collections.abc import Sequence

import click


def number(value: float | None, form: str = ".2f") -> str:
    return "-" if value is None else format(value, form)


def percent(value: float | None) -> str:
    return number(value, "z.2%")


def show(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    if not rows:
        return
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * (width - 1) + ":" for width in widths])
    click.echo(f"\n### {title}\n")
    for row in cells:
        padded = (cell.rjust(width) for cell, width in zip(row, widths, strict=True))
        click.echo(f"| {' | '.join(padded)} |")
