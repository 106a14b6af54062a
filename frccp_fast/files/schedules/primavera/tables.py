"""The tables of an `.xer` file: lines of tab-separated fields, each line marked with its role."""

import re
from collections.abc import Collection

from frccp_fast.files.schedules.fields import Record
from frccp_fast.files.schedules.ledger import Ledger
from frccp_fast.files.text import unicode_encoding
from frccp_fast.model import limits
from frccp_fast.support.errors import InputError

Tables = dict[str, list[Record]]

_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gb18030"]
_NAMED_TABLES = re.compile(rb"^%T\t(?:PROJECT|PROJWBS|TASK|RSRC|ROLES)\s*$", re.MULTILINE)
# Where a pasted tab gives a row more fields than there are columns.
_FREE_TEXT = {
    "TASK": "task_name",
    "RSRC": "rsrc_notes",
    "ROLES": "role_descr",
    "TASKPRED": "comments",
}
_MOST_ROWS = 2_000_000
_FIELDS_JUDGED = 2000
_DAMAGED = "the file is damaged, so export it from P6 again"


def read_tables(
    data: bytes, wanted: Collection[str], encoding: str | None, ledger: Ledger
) -> Tables:
    if (
        not data[:400]
        .decode(unicode_encoding(data), "replace")
        .lstrip("\ufeff \r\n")
        .startswith("ERMHDR")
    ):
        raise InputError("this is not a Primavera .xer file, which begins with ERMHDR")
    content = _decoded(data, encoding, ledger).replace("\0", "")
    if not (end := re.search(r"[\r\n]%E(?!\w)(?!.*[\r\n]%[TFR]\t).*", content[-4096:], re.DOTALL)):
        raise InputError("it lacks the end mark %E, so it was cut short; export it from P6 again")
    content = content[: len(content) - len(end[0])]
    limits.check_size("rows", content.count("%R\t"), _MOST_ROWS)
    tables: Tables = {name: [] for name in wanted}
    # A field may hold line breaks, so only a mark begins a line.
    name, columns = "", None
    for line in re.split(r"[\r\n](?=%[TFR]\t)", content)[1:]:
        if line[1] == "T":
            name, columns = line[3:].strip(), None
        elif name in tables:
            values = line.rstrip("\r\n").replace('""', '"').split("\t")[1:]
            if line[1] == "F":
                columns = [column.strip().lower() for column in values]
            else:
                tables[name].append(_record(name, len(tables[name]) + 1, columns, values))
    return tables


def _record(table: str, row: int, columns: list[str] | None, values: list[str]) -> Record:
    if columns is None:
        raise InputError(f"table {table} has rows before its column names; {_DAMAGED}")
    if any(value.strip() for value in values[len(columns) :]):
        if (pasted := _FREE_TEXT.get(table, "?")) not in columns:
            raise InputError(f"row {row} of table {table} has more fields than columns; {_DAMAGED}")
        first = columns.index(pasted)
        rest = first + len(values) - len(columns) + 1
        values[first:rest] = [" ".join(values[first:rest])]
    return dict(zip(columns, values, strict=False))


def _decoded(data: bytes, encoding: str | None, ledger: Ledger) -> str:
    if encoding is not None:
        return data.decode(encoding, "replace")
    if (marked := unicode_encoding(data)) != "utf-8":
        return data.decode(marked, "replace")
    names = _accented_names(data)
    try:
        names.decode()
    except UnicodeDecodeError:
        page = _code_page(names)
        example = names.partition(b"\n")[0].decode(page, "replace")
        ledger.assumed.append(
            f"The code page is {page}, which gives {example[:60]!r}. If not, name it: --encoding."
        )
        return data.decode(page, "replace")
    return data.decode(errors="replace")


def _accented_names(data: bytes) -> bytes:
    """The table of currencies is full of signs that would mislead, so only names are judged."""
    fields: dict[bytes, None] = {}
    for table in _NAMED_TABLES.finditer(data):
        end = data.find(b"\n%T", table.end())
        if not (rows := data[table.end() : end]).isascii():
            fields |= {field: None for field in re.split(rb"[\t\r\n]", rows) if not field.isascii()}
    return b"\n".join(list(fields)[:_FIELDS_JUDGED])


def _code_page(names: bytes) -> str:
    from charset_normalizer import from_bytes

    from frccp_fast.files.tables.sources.code_pages import pick_code_page

    # On a few words our own judge is the surer one, but it knows only three alphabets.
    if (page := pick_code_page([names])) not in (None, "cp1251"):
        return str(page)
    best = from_bytes(names, cp_isolation=_CODE_PAGES).best()
    if best is not None and (page is None or best.encoding in ("cp1253", "cp1255")):
        return best.encoding
    return page or "cp1252"
