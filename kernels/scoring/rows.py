"""A plan as one row of fractions for each task, wherever they are stored."""

from typing import NamedTuple

from ..compiling import inline
from ..layout import Array
from .instructions import LANES, is_used, load_first


class Row(NamedTuple):
    """A task's fractions: `values[period - start]` from period `first` to `last`, else zero."""

    values: Array
    start: int
    first: int
    last: int  # first - 1 for a task without any fraction


class Rows(NamedTuple):
    """The fields of `Row` by task. The task `changed`, if there is one, has `row` instead."""

    values: Array
    start: Array
    first: Array
    last: Array
    changed: int
    row: Row


@inline
def rows_of(values: Array, start: Array, first: Array, last: Array) -> Rows:
    return Rows(values, start, first, last, -1, Row(values, 0, 0, -1))


@inline
def with_row(rows: Rows, task: int, row: Row) -> Rows:
    return Rows(rows.values, rows.start, rows.first, rows.last, task, row)


@inline
def row_of(rows: Rows, task: int) -> Row:
    if task == rows.changed:
        return rows.row
    return Row(rows.values, rows.start[task], rows.first[task], rows.last[task])


@inline
def fraction_in(row: Row, period: int) -> float:
    return row.values[period - row.start] if row.first <= period <= row.last else 0.0


@inline
def used_span(values: Array, begin: int, length: int) -> tuple[int, int]:
    """Of these entries, counted from `begin`, the first and the last that is not zero; or 0, -1."""
    first, last = length, -1
    for at in range(0, length, LANES):
        if is_used(load_first(values, begin + at, length - at)):
            first, last = min(first, at), min(at + LANES, length) - 1
    if last < 0:
        return 0, -1
    while values[begin + first] == 0:
        first += 1
    while values[begin + last] == 0:
        last -= 1
    return first, last


@inline
def find_spans(rows: Rows, tasks: int, periods: int) -> None:
    """Fill in the rows of a flat dense plan."""
    for task in range(tasks):
        rows.start[task] = -task * periods
        rows.first[task], rows.last[task] = used_span(rows.values, task * periods, periods)
