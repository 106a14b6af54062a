"""Read a schedule in the format that its name and its first bytes tell."""

from collections.abc import Iterable

from frccp_fast.files.schedules.conversion import Conversion, convert
from frccp_fast.files.schedules.mpxj_bridge import read_with_mpxj
from frccp_fast.files.schedules.primavera.reading import read_xer
from frccp_fast.files.schedules.project_xml.reading import read_project_xml
from frccp_fast.files.schedules.project_xml.tree import is_project_xml
from frccp_fast.files.schedules.source import Schedule
from frccp_fast.files.text import read_bytes
from frccp_fast.model.calendar import UNITS
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike, checked_path
from frccp_fast.support.errors import InputError, blamed_on, unknown

UNCERTAINTY = (0.9, 1.0, 1.3)
MAX_BYTES = 256_000_000
_LARGEST_FACTOR = 100


def read_schedule(
    path: PathLike,
    *,
    unit: str | None = None,
    uncertainty: str | float | Iterable[float] | None = None,
    encoding: str | None = None,
) -> Conversion:
    """Convert a P6 `.xer` file, Project XML or, with `mpxj`, another scheduler's file.

    `unit` is `day` (the default), `week` or `month`. `uncertainty` has one to four factors that
    make the file's hours fuzzy. `encoding` names the code page of an `.xer` file.
    """
    if unit is not None and unit not in UNITS:
        raise unknown("unit", unit, UNITS)
    factors = _factors(UNCERTAINTY if uncertainty is None else uncertainty)
    _check_encoding(encoding)
    source = checked_path(path)
    data = read_bytes(source, MAX_BYTES)
    with blamed_on(path):
        schedule = _schedule(data, source.suffix.lower(), encoding)
        schedule.name = source.stem.strip() or "Schedule"
        return convert(schedule, unit or "day", factors)


def _schedule(data: bytes, suffix: str, encoding: str | None) -> Schedule:
    if not data.strip():
        raise InputError("the file is empty")
    if suffix == ".xer" or data.startswith(b"ERMHDR"):
        return read_xer(data, encoding)
    if is_project_xml(data, suffix):
        return read_project_xml(data)
    return read_with_mpxj(data, suffix)


def _factors(uncertainty: str | float | Iterable[float]) -> list[float]:
    wrong = InputError(
        f"uncertainty must be one to four rising factors, such as 0.9,1,1.3, not {uncertainty!r}"
    )
    if isinstance(uncertainty, str):
        try:
            uncertainty = [float(factor) for factor in uncertainty.split(",")]
        except ValueError:
            raise wrong from None
    listed = values.listed("", uncertainty) if values.is_list(uncertainty) else [uncertainty]
    factors = [values.number("uncertainty", factor, 0, _LARGEST_FACTOR) for factor in listed]
    if not 1 <= len(factors) <= 4 or factors != sorted(factors) or not factors[-1]:
        raise wrong
    return factors


def _check_encoding(encoding: str | None) -> None:
    try:
        b"a".decode(encoding or "utf-8", "replace")
    except (LookupError, TypeError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}; name one such as cp1252") from None
