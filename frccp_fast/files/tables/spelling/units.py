"""Units in titles and cells: `work (days)`, `3 wks`, `regular (FTE)`, `€/day`."""

import re
from functools import lru_cache
from typing import NamedTuple

PEOPLE, PERCENT, PERIOD, ELAPSED_DAY = "people", "percent", "period", "calendar day"

_WORDS = {
    "minute": "m min mins minute minutes minuten",
    "hour": "h hr hrs hour hours std stunde stunden heure heures uur uren timer timmar horas ore "
    "mh mhr mhrs ph",
    "day": "d dy dys day days tag tage j jour jours dag dagen dager dagar dias días giorni "
    "md pd wd pt shift shifts",
    ELAPSED_DAY: "ed eday edays cd calendarday calendardays elapsedday elapseddays",
    "week": "w wk wks week weeks woche wochen semaine semaines weken uker veckor semanas mw pw "
    "ew ewk ewks weekno weeknumber kw cw yyww yyyyww",
    "month": "mo mon mons mth mths month months monat monate mois maanden meses pm",
    "year": "y yr yrs year years jahr jahre",
    PERIOD: "period periods",
    PEOPLE: "fte ftes people persons person heads headcount men workers staff",
    PERCENT: "% percent pct",
}
_UNITS = {word: unit for unit, words in _WORDS.items() for word in words.split()}
_CURRENCIES = (
    "eur usd gbp nok sek dkk isk chf pln czk huf ron try jpy cny rmb krw inr sgd aud nzd cad brl "
    "mxn zar aed kr zł kč euro euros dollars pounds"
)
CURRENCY = rf"(?:[$¢£¥\u20a0-\u20bf]|{_CURRENCIES.replace(' ', '|')})"
_NO_UNIT = re.compile(rf"{CURRENCY}|dates?|iso|[ymd]{{6,8}}|h+:mm(?::ss)?|optional|required|")
_THOUSANDS = re.compile(r"(?:k|x?1000s?|'000s?|thousands?(?:of)?)(.*)")
_OF_WORK = re.compile(r"(?:man|mann|person|personen|work|working|labou?r|business|arbeits)(.+)")
_PER = re.compile(r"/|\b(?:per|pro|par|a|an|each)\b")
_EVERY = re.compile(r"\b(hour|dai|week|month|year)ly\b")
_LONGEST = 40


class Unit(NamedTuple):
    """So many `of` for each `per`. None where nothing is said, and for money."""

    of: str | None = None
    per: str | None = None
    factor: float = 1


def read_unit(text: str) -> Unit | None:
    """None if it is not known."""
    return _read_unit(text) if len(text) <= _LONGEST else None


@lru_cache(maxsize=1024)
def _read_unit(text: str) -> Unit | None:
    words = re.sub(r"^in\b", "", text.casefold().replace("_", " ").strip())
    words = _EVERY.sub(lambda found: f"per {'day' if found[1] == 'dai' else found[1]}", words)
    amount, *rate = (re.sub(r"[\s.,?-]", "", part) for part in _PER.split(words))
    per = _measure(rate[0]) if rate else None
    if rate[1:] or (rate and per in (None, PEOPLE, PERCENT)):
        return None
    scaled = _THOUSANDS.fullmatch(amount)
    for word, factor in [(amount, 1), *([(scaled[1], 1000)] if scaled else [])]:
        if (of := _measure(word)) or _NO_UNIT.fullmatch(word):
            return Unit(of, per, factor)
    return None


def _measure(word: str) -> str | None:
    longer = _OF_WORK.fullmatch(word)
    return _UNITS.get(word) or (longer and _UNITS.get(longer[1])) or None


_LEADING_CURRENCY = re.compile(rf"{CURRENCY}\.? ?(?=[\d.,+-])", re.IGNORECASE)
_AMOUNT = re.compile(r"(.*\d)(?:[.,]-)? ?(\D*)")
_CLOCK = re.compile(r"(\d{1,9}) ?(?::|h ?)([0-5]\d)(?::([0-5]\d)| ?m(?:in)?)?", re.IGNORECASE)


def split_unit(text: str) -> tuple[str, Unit | None]:
    """The number in a cell's text, and the unit beside it if that is a known one."""
    if text.isdecimal() or len(text) > 2 * _LONGEST:
        return text, None
    if sign := _LEADING_CURRENCY.match(text):
        text = text[sign.end() :]
    found = _AMOUNT.fullmatch(text)
    if found and (unit := read_unit(found[2])) and unit.of != PERCENT:
        return found[1], unit if unit != Unit() else None
    return text, None


def clock_hours(text: str) -> float | None:
    """37.5 for `37:30` or `37h30`."""
    if found := _CLOCK.fullmatch(text):
        return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
    return None
