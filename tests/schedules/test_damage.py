"""Whatever a file holds, it gives a solvable instance or a clear refusal."""

import random
import re

import pytest

import frccp_fast as frccp
from frccp_fast.files.schedules import reading
from frccp_fast.files.schedules.primavera import tables
from frccp_fast.files.schedules.project_xml import tree
from tests.schedules.files import Mspdi, Xer, after, earliest_plan, random_xer, saved, tag

ODD_VALUES = [
    *("", "0", "1", "2", "-1", "7", "0.001", "-400", "1e9", "1e99", "nan", "x", "é", "<a/>", "\t"),
    *("1900-01-01", "2027-02-30", "2026-06-06 00:00", "2027-01-09 23:59", "9999-12-31 00:00"),
    *("PT0H0M0S", "-PT9H0M0S", "PT0H0M1S", "PT99999999H0M0S", "TT_LOE", "TT_WBS", "TK_Active"),
]


def sample_xml():
    span = tag("TimePeriod", FromDate="2027-01-05T00:00:00", ToDate="2027-03-01T23:59:00")
    rule = tag("Exception", span, Type=5, Period=1, MonthItem=5, MonthPosition=1, DayWorking=0)
    xml = Mspdi(tag("Exceptions", rule))
    xml.resource("Welding", AvailableFrom="2027-01-05T00:00:00")
    dates = {"Start": "2027-01-04T08:00:00", "Finish": "2027-01-05T17:00:00"}
    xml.task("A", 16, work={1: 16}, PercentComplete=50, **dates)
    xml.task("Sum", 16, after(1), work={1: 2}, Deadline="2027-01-06T17:00:00", **dates)
    xml.task("B", 4, work={1: 4}, OutlineLevel=2, ConstraintType=2, ConstraintDate="2027-01-06")
    xml.task("C", 0, after(3, "FF", 8), OutlineLevel=2, Active=1, DurationFormat=7, **dates)
    xml.task("D", 60, after(2), after(1, "SS", 8), work={1: 9})
    return xml


def outcome(path, unit="day"):
    try:
        instance = frccp.read_schedule(path, unit=unit).instance
    except frccp.InputError as error:
        message = str(error)
    else:
        frccp.check_plan(instance, earliest_plan(instance))
        return "read"
    assert message.startswith(str(path))
    assert "cannot be met" not in message
    return "refused"


@pytest.mark.parametrize(
    ("schedule", "field"),
    [
        (random_xer(0, 8, constrained=0.5), r"(?<=\t)[^\t\r]*"),
        (sample_xml(), r"(?<=>)[^<>\n]+(?=</)"),
    ],
    ids=["xer", "xml"],
)
def test_fuzzed_files(schedule, field, tmp_path):
    rng, text, path = random.Random(1), schedule.text(), saved(schedule, tmp_path)
    spans = [found.span() for found in re.finditer(field, text)]
    outcomes = []
    for _ in range(200):
        changed = text
        for start, end in sorted(rng.sample(spans, rng.randint(1, 3)), reverse=True):
            changed = changed[:start] + rng.choice(ODD_VALUES) + changed[end:]
        data = bytearray(changed.encode())
        if rng.random() < 0.3:
            place = rng.randrange(len(data))
            data[place : place + rng.randrange(40)] = rng.randbytes(rng.randrange(4))
        path.write_bytes(data)
        outcomes.append(outcome(path, rng.choice(["day", "week", "month"])))
    assert min(outcomes.count("read"), outcomes.count("refused")) > 30


@pytest.mark.parametrize("schedule", [random_xer(0, 8), sample_xml()], ids=["xer", "xml"])
def test_a_file_that_is_cut_short_is_refused(schedule, tmp_path):
    path = saved(schedule, tmp_path)
    data = path.read_bytes().rstrip()
    for length in [*range(0, len(data), 37), len(data) - 1]:
        path.write_bytes(data[:length])
        assert outcome(path) == "refused"


def deep_outline():
    xml = Mspdi()
    for level in range(1, 300):
        xml.task("A", 8, OutlineLevel=level)
    return xml.text()


ENTITY = '<!DOCTYPE Project [<!ENTITY a "aaaa">]><Project><Title>&a;</Title></Project>'


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.xer", "", "the file is empty"),
        ("a.xer", "Task,Hours\n", "not a Primavera .xer file"),
        ("a.xer", "ERMHDR\n%E\n", "holds no project"),
        ("a.xer", Xer().text().replace("(0||Exc", "(0||a()(" * 99), "nested too deeply"),
        ("a.xer", Xer(plan_end_date="soon").text(), "'Ferry': plan_end_date must be a date"),
        ("a.xml", "<html><p/></html>", "not a schedule in XML"),
        ("a.xml", ENTITY, "declares a document type"),
        (
            "a.xml",
            "<!--<Project>--><?pad <Project " + " " * 20_000 + "?>" + ENTITY,
            "document type",
        ),
        ("a.xml", "<Project>" + "<a>" * 10_000 + "</Project>", "nested more than 64 deep"),
        ("a.xml", deep_outline(), "outline is nested more than 200 deep"),
        (
            "a.xml",
            sample_xml().text().replace("PT60H0M0S", "2 days"),
            "'D': Duration must be a time",
        ),
    ],
    ids=range(11),
)
def test_refusals_name_the_cause(name, content, message, tmp_path):
    (path := tmp_path / name).write_text(content, encoding="utf-8")
    with pytest.raises(frccp.InputError, match=message):
        frccp.read(path)


def test_oversized_files(tmp_path, monkeypatch):
    with (path := tmp_path / "huge.xer").open("wb") as file:
        file.truncate(reading.MAX_BYTES + 1)
    with pytest.raises(frccp.InputError, match="larger than the limit of 256,000,000 bytes"):
        frccp.read(path)
    monkeypatch.setattr(tree, "_MOST_ELEMENTS", 20)
    with pytest.raises(frccp.InputError, match="too many elements"):
        frccp.read(saved(sample_xml(), tmp_path))
    monkeypatch.setattr(tables, "_MOST_ROWS", 1)
    with pytest.raises(frccp.InputError, match="too many rows: 2, where the limit is 1"):
        frccp.read(saved(Xer(), tmp_path))
