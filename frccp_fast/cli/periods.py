"""The type of every option that names a period. Each takes a date or a week too."""

import re
from typing import Any

import click

from frccp_fast.support.errors import InputError

_NUMBER = re.compile(r"\s*[+-]?\d{1,7}\s*")


def parsed_period(text: str) -> int | str | None:
    """A period's number, or a date, week or month in ISO form. None for any other text.

    Only an instance's calendar can turn the latter into a period: see `calendar.as_period`.
    """
    if _NUMBER.fullmatch(text):
        return int(text)
    from frccp_fast.files.dates import DateReader, iso_text

    span = DateReader().read(text)
    return iso_text(span) if span else None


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
