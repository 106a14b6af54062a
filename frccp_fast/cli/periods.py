"""The type of every option that names a period. Each takes a date or a week too."""

import re
from typing import Any

import click

from frccp_fast.support.errors import InputError

_NUMBER = re.compile(r"\s*[+-]?\d{1,7}\s*|\s*\d{9}\s*")  # Eight digits are a date.
_TO = re.compile(r"\.\.|[-–:]| to ")
_LONGEST = 100


def parsed_period(text: str) -> int | str | None:
    """A period's number, or a date, week or month in ISO form. None for any other text.

    Only an instance's calendar can turn the latter into a period: see `calendar.as_period`.
    """
    if _NUMBER.fullmatch(text):
        return int(text)
    from frccp_fast.files.dates import DateReader, iso_text

    span = DateReader().read(text)
    return iso_text(span) if span else None


def parsed_range(text: str) -> tuple[int | str, int | str] | None:
    """The two ends of `8-12` or `2027-W05..2027-W09`, or one period twice."""
    from frccp_fast.files.dates import is_date

    if not text.lstrip().startswith("-") and (period := parsed_period(text)) is not None:
        return period, period
    for mark in _TO.finditer(text[:_LONGEST]):
        ends = text[: mark.start()], text[mark.end() :]
        if all(map(_NUMBER.fullmatch, ends)) or all(map(is_date, ends)):
            first, last = map(parsed_period, ends)
            return first or 0, last or 0
    return None


class _Period(click.ParamType):
    name = "period"

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        return "PERIOD|DATE"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            period = parsed_period(value) if isinstance(value, str) else value
        except InputError as error:
            self.fail(str(error), param, ctx)
        if period is None:
            cause = "is neither the number of a period nor a date like 2027-02-01 or 2027-W05"
            self.fail(f"{value!r} {cause}", param, ctx)
        return period


PERIOD = _Period()
