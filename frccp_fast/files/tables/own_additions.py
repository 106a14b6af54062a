"""Tables of version 1 may have sheets and columns of the user's own under titles of version 2.

Such tables must still open. So where only such a sheet or column keeps tables from being read, and
nothing shows that they were made for version 2, it is left out with a warning.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import NamedTuple

from frccp_fast.files.instance_json import version_needed
from frccp_fast.files.tables.layout import schema
from frccp_fast.files.tables.layout.faults import Faults, TooManyFaults
from frccp_fast.files.tables.layout.grid import Source, cell_text
from frccp_fast.files.tables.layout.header import find_header, is_in_version_1
from frccp_fast.files.tables.reading import instance_from_grids
from frccp_fast.model.instance import Instance
from frccp_fast.support.errors import InputWarning, LeftOut, holding_warnings, issue

_MOST_QUOTED = 3
_ADVICE = (
    f"If it is your own, put {schema.OWN_MARK} in front of its title. "
    "To make this an error, put 2 under version in a table named instance"
)


class _Addition(NamedTuple):
    """A whole table, or one of its columns."""

    table: str
    row: int = 0
    column: int = 0
    title: str = ""


class _Attempt(NamedTuple):
    instance: Instance | None
    faults: Faults
    warnings: list[InputWarning]


def read_leniently(source: Source) -> Instance | None:
    """None if there are faults. They are then noted in the source."""
    is_whole = not source.faults
    result = _attempt(source)
    if result.instance is None and is_whole:
        result = _without_the_users_own(source) or result
    for warning in result.warnings:
        issue(warning)
    return result.instance


def _attempt(source: Source) -> _Attempt:
    instance = None
    with holding_warnings() as held, suppress(TooManyFaults):
        instance = instance_from_grids(source)
    return _Attempt(instance, source.faults, held)


def _without_the_users_own(source: Source) -> _Attempt | None:
    additions = list(_additions(source))
    if not additions or _is_for_version_2(source, additions):
        return None
    best = _attempt(_without(source, additions))
    if best.instance is None or version_needed(best.instance) > 1:
        return None
    left_out = dict.fromkeys(additions, Faults())
    is_settled = False
    while not is_settled:  # One may need another, as successors need their IDs.
        is_settled = True
        for addition in list(left_out):
            trial = _attempt(_without(source, left_out.keys() - {addition}))
            left_out[addition] = trial.faults
            if trial.instance is not None:
                best, is_settled = trial, False
                del left_out[addition]
    notices = [_notice(source, *each) for each in left_out.items()]
    return best._replace(warnings=[*notices, *best.warnings])


def _additions(source: Source) -> Iterator[_Addition]:
    for name, each in schema.SCHEMAS.items():
        if (grid := source.grids.get(name)) and each.is_further:
            yield _Addition(name)
        elif grid:
            row = find_header(grid.rows, each).row
            titles = dict(grid.rows.get(row, {}))
            # Once one is gone, another title may be taken for the same column.
            while newer := [
                place
                for column, places in find_header({row: titles}, each).columns.items()
                for place in places
                if not is_in_version_1(cell_text(titles[place]), column, each)
            ]:
                yield from (_Addition(name, row, p, cell_text(titles.pop(p))) for p in newer)


def _is_for_version_2(source: Source, additions: Collection[_Addition]) -> bool:
    """By their stamp, or by a title such as `lateness_price`, which nobody chose by chance."""
    ours = {name for each in schema.SCHEMAS.values() for name in each.further if "_" in name}
    if any(addition.title in ours for addition in additions):
        return True
    rows = source.grids["instance"].rows if "instance" in source.grids else {}
    header = find_header(rows, schema.INSTANCE)
    below = next((cells for row, cells in rows.items() if row > header.row), {})
    stamps = (below.get(place, "") for place in header.columns.get("version", ()))
    return any(cell_text(stamp) not in ("", "1") for stamp in stamps)


def _without(source: Source, additions: Collection[_Addition]) -> Source:
    grids = {name: grid for name, grid in source.grids.items() if _Addition(name) not in additions}
    for table, row, column, title in additions:
        if column:
            rows = grids[table].rows
            marked = rows[row] | {column: f"{schema.OWN_MARK} {title}"}
            # A header that is repeated further down must stay the same as the first.
            rows = {n: marked if cells == rows[row] else cells for n, cells in rows.items()}
            grids[table] = grids[table]._replace(rows=rows)
    return source._replace(grids=grids, faults=Faults())


def _notice(source: Source, addition: _Addition, faults: Faults) -> LeftOut:
    grid = source.grids[addition.table]
    what = f"the column {addition.title!r} of" if addition.column else "the table"
    lines = [line.removeprefix(f"{grid.place}, ") for line in faults.lines()]
    more = [f"and {len(lines) - _MOST_QUOTED} more"] if lines[_MOST_QUOTED:] else []
    causes = "".join(f"\n  {line}" for line in [*lines[:_MOST_QUOTED], *more, _ADVICE])
    return LeftOut(grid.place, f"{what} {addition.table}, which cannot be read as ours", causes)
