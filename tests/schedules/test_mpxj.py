"""MPXJ as a second reader of what we write, and as the way in for other formats."""

import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import frccp_fast as frccp
from frccp_fast.files.schedules import mpxj_bridge
from tests.schedules.files import (
    converted,
    earliest_plan,
    likely_hours,
    parts,
    planned_hours,
    random_xer,
)

needs_java = pytest.mark.skipif(not (shutil.which("java") or os.getenv("CI")), reason="needs Java")


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mpxj")
    instance = converted(random_xer(4, 40), folder, unit="week").instance
    frccp.write_schedule(instance, plan := earliest_plan(instance), folder / "plan.xml")
    script = Path(__file__).with_name("with_mpxj.py")
    command = [sys.executable, script, "plan.xml", "plan.mpx", "p6.xml"]
    printed = subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout
    return instance, plan, json.loads(printed.splitlines()[-1]), folder


@needs_java
def test_mpxj_reads_the_same_hours_and_links(exported):
    instance, plan, tasks, _ = exported
    found = Counter()
    for name, task in tasks.items():
        for resource, start, hours in task["pieces"]:
            found[name, resource, instance.calendar.period_of(start)] += hours
    assert +found == pytest.approx(planned_hours(instance, plan), abs=1e-3)
    for name, part in parts(instance).items():
        assert [link[:2] for link in tasks[name]["links"]] == [[x.task, x.type] for x in part.links]


@needs_java
@pytest.mark.parametrize("name", ["plan.mpx", "p6.xml"])
def test_other_formats(name, exported):
    instance, _, tasks, folder = exported
    conversion = frccp.read_schedule(folder / name)
    assert likely_hours(conversion.instance) == pytest.approx(likely_hours(instance), abs=0.01)
    links = sum(len(task["links"]) for task in tasks.values())
    assert f"Links: {links} of {links} are kept." in conversion.notes


@needs_java
def test_what_mpxj_cannot_read_is_refused(tmp_path):
    (path := tmp_path / "a.mpp").write_bytes(b"not a schedule" * 100)
    with pytest.raises(frccp.InputError, match=r"a\.mpp: MPXJ finds no schedule in it"):
        frccp.read(path)


def test_without_mpxj_the_message_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setattr(mpxj_bridge, "find_spec", lambda name: None)
    (path := tmp_path / "a.mpp").write_bytes(b"x")
    with pytest.raises(frccp.InputError, match=r"frccp-fast\[mpxj\].*or save it as Project XML"):
        frccp.read(path)
