"""Rows of totals, which would count twice. Each is one fault, and is then left out."""

import math
from collections.abc import Callable, Container, Mapping
from contextlib import suppress
from functools import partial

from frccp_fast.files.tables.layout.schema import WORK_COLUMNS
from frccp_fast.files.tables.records.table import Record, Table
from frccp_fast.files.tables.spelling.names import NAMED_TOTALS, TOTALS
from frccp_fast.files.tables.spelling.units import split_unit
from frccp_fast.support.errors import InputError


def drop_all_totals(tables: Mapping[str, Table]) -> None:
    def listed(name: str, column: str) -> list[str]:
        return [record.shown(column) for record in tables[name].records] if name in tables else []

    if tasks := tables.get("tasks"):
        projects = [name for name in listed("projects", "project") if not TOTALS.fullmatch(name)]
        _drop_task_totals(tasks, set(projects))
    for name, column, user in (
        ("projects", "project", ("tasks", "project")),
        ("resources", "resource", ("tasks", "resources")),
        ("milestones", "project", ("projects", "project")),
        ("capacity", "resource", ("resources", "resource")),
    ):
        if name in tables:
            _drop_totals(tables[name], column, partial(listed, *user))


def _drop_task_totals(table: Table, projects: Container[str]) -> None:
    """Such a row has hours and no resources, or the sum of the hours above it."""
    kept: list[Record] = []
    for record in table.records:
        label = next((c for c in ("task", "project", "id", "wbs") if _is_total(record, c)), None)
        if label == "project" and record.shown("project") in projects:
            label = None
        work = next((column for column in WORK_COLUMNS if column in record.cells), None)
        is_idle = "resources" not in record.cells
        if label and work and _hours(record, work) and (is_idle or _is_sum(record, work, kept)):
            _refuse(record, label)
        elif work and is_idle and "task" not in record.cells:
            record.fault("", "it has hours but no task; if it is a row of totals, delete it")
        else:
            kept.append(record)
    table.records = kept


def _drop_totals(table: Table, column: str, references: Callable[[], list[str]]) -> None:
    """In another table than the tasks: one so named that no other table refers to."""
    kept = []
    for record in table.records:
        label = record.shown(column)
        if TOTALS.fullmatch(label) and not any(label in text for text in references()):
            _refuse(record, column)
        else:
            kept.append(record)
    table.records = kept


def _refuse(record: Record, column: str) -> None:
    label = record.shown(column)
    record.fault(
        column, f'this looks like a row of totals; delete it, or write "{label}" in quotes'
    )


def _is_total(record: Record, column: str) -> bool:
    return column in record.cells and NAMED_TOTALS.fullmatch(record.shown(column)) is not None


def _is_sum(record: Record, column: str, above: list[Record]) -> bool:
    total, running = _hours(record, column), 0.0
    for count, other in enumerate(reversed(above), 1):
        running += _hours(other, column)
        if running >= total * (1 - 1e-6):
            return count > 1 and math.isclose(running, total, rel_tol=1e-6)
    return False


def _hours(record: Record, column: str) -> float:
    if isinstance(cell := record.cells.get(column), str | float):
        if isinstance(cell, str) and cell.startswith("="):
            return math.inf
        with suppress(InputError):
            is_text = isinstance(cell, str)
            return record.table.numbers.read(split_unit(str(cell))[0]) if is_text else float(cell)
    return 0.0 if cell is None else math.inf
