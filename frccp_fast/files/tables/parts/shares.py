"""The cell that says who does the work: `steel[80%]; piping[20%]`, or `Steel 80%, Piping 20%`."""

import re
from collections.abc import Mapping

from frccp_fast.files.tables.records.table import Record
from frccp_fast.files.tables.spelling.names import Known, list_items, name_text
from frccp_fast.files.tables.spelling.numbers import read_share, share_text
from frccp_fast.support.errors import InputError

_BRACKETED = re.compile(r"(.*)\[([^\[\]]*)\]", re.DOTALL)
_NUMERIC = re.compile(r"[\d\s.,%e+-]+")
_NUMBER = r"\d{1,3}(?:[.,]\d{1,20})?"
_TYPED = (
    re.compile(rf"(?P<name>.*?)[\s:=(–-]*(?P<share>{_NUMBER} ?%)\)?"),
    re.compile(rf"(?P<share>{_NUMBER} ?%)[\s:–-]*(?P<name>.*)"),
    re.compile(rf"(?P<name>.*?) ?(?:[:=(] ?|(?<= )(?=0[.,]))(?P<share>{_NUMBER})\)?"),
)
_JOINT = r"(?:[\s,;/+&]|\band\b)*"
_RUNS = (
    re.compile(rf"{_JOINT}([^%]+%[)\]]?)"),  # each ends with its share
    re.compile(rf"({_NUMBER} ?%.+?){_JOINT}(?={_NUMBER} ?%|$)"),  # or begins with it
)
_LONGEST_TYPED = 300


def shares_text(shares: Mapping[str, float]) -> str:
    if list(shares.values()) == [1]:
        return name_text(*shares)
    return "; ".join(f"{name_text(name)}[{share_text(share)}]" for name, share in shares.items())


def read_shares(record: Record, resources: Known | None) -> dict[str, float] | None:
    """None if they cannot be read."""
    if resources is None or "resources" not in record.table.columns:
        return None
    faults_before = len(record.table.faults)
    listed = _items(record.text("resources") or "", resources)
    shares = {}
    for item in listed:
        text, share = _split(item, resources)
        with record.caught("resources"):
            name = resources.find(text)
            if name in shares:
                record.fault("resources", f"{name!r} is listed twice; keep one")
            shares[name] = _share(text, share, len(listed) == 1)
    return shares if len(record.table.faults) == faults_before else None


def _items(text: str, resources: Known) -> list[str]:
    def is_known(item: str) -> bool:
        return _split(item, resources)[0] in resources

    listed = list_items(text, is_known)
    if all(map(is_known, listed)) or len(text) > _LONGEST_TYPED:
        return listed
    for run in _RUNS:
        items = run.findall(text)
        if items[1:] and not run.sub("", text).strip(" ;,") and is_known(items[0]):
            return items
    return listed


def _split(item: str, resources: Known) -> tuple[str, str | None]:
    """The resource's name and its share, unless what looks like one is part of the name."""
    if item.endswith("]") and (match := _BRACKETED.fullmatch(item)):
        name, share = match[1].rstrip(), match[2]
        if (name in resources and _NUMERIC.fullmatch(share)) or item not in resources:
            return name, share
    if item not in resources and len(item) <= _LONGEST_TYPED:
        for form in _TYPED:
            if (match := form.fullmatch(item)) and match["name"]:
                return match["name"], match["share"]
        name, _, number = item.rpartition(" ")
        if number.isdecimal() and name in resources and int(number) > 1:
            return name, number  # refused, with the way to write it
    return item, None


def _share(name: str, text: str | None, is_alone: bool) -> float:
    if text is not None:
        return read_share(text)
    if is_alone:
        return 1.0
    raise InputError(f"{name!r} has no share; with several resources write each like {name}[50%]")
