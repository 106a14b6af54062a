"""Runs as a Parquet file, written piece by piece."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, get_args

from frccp_fast.studies.extras import extra
from frccp_fast.studies.store.records import Measures
from frccp_fast.support.atomic import PathLike, replacing

_ROWS_A_GROUP = 50_000
_DECLARED = {name: (*get_args(hint), hint)[0] for name, hint in Measures.__annotations__.items()}
_LARGEST_INTEGER = 2**63 - 1


def write_parquet(
    path: PathLike, columns: Sequence[str], rows: Callable[[], Iterator[Sequence[Any]]]
) -> int:
    """Returns the number of rows. A factor of numbers and text becomes text."""
    arrow, parquet = extra("pyarrow", "parquet"), extra("pyarrow.parquet", "parquet")
    types = {bool: arrow.bool_(), int: arrow.int64(), float: arrow.float64(), str: arrow.string()}
    kinds = _column_kinds(columns, rows())
    schema = arrow.schema([(name, types[kind]) for name, kind in zip(columns, kinds, strict=True)])
    written = 0
    with (
        replacing(path) as scratch,
        scratch.open("wb") as file,
        parquet.ParquetWriter(file, schema) as writer,
    ):
        for group in _groups(rows()):
            typed = [
                [None if value is None else kind(value) for value in column]
                for kind, column in zip(kinds, zip(*group, strict=True), strict=True)
            ]
            writer.write_table(arrow.table(typed, schema=schema))
            written += len(group)
    return written


def _groups(rows: Iterator[Sequence[Any]]) -> Iterator[list[Sequence[Any]]]:
    while group := list(islice(rows, _ROWS_A_GROUP)):
        yield group


def _column_kinds(columns: Sequence[str], rows: Iterator[Sequence[Any]]) -> list[type]:
    seen: list[set[type]] = [set() for _ in columns]
    for group in _groups(rows):
        for kinds, column in zip(seen, zip(*group, strict=True), strict=True):
            kinds.update(map(_kind, set(column) - {None}))
    return [
        _DECLARED.get(name) or _common(kinds) for name, kinds in zip(columns, seen, strict=True)
    ]


def _kind(value: Any) -> type:
    return float if type(value) is int and abs(value) > _LARGEST_INTEGER else type(value)


def _common(kinds: set[type]) -> type:
    if kinds == {int, float}:
        return float
    return next(iter(kinds)) if len(kinds) == 1 else str
