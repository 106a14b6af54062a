"""The page in headless Chromium."""

import json
import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

import frccp_fast as frccp
from frccp_fast import Calendar
from frccp_fast.reports.charts.profile import DEGREE_COLORS
from tests.reports.cases import AWKWARD_NAMES, Page, earliest, named_after
from tests.reports.test_version_2 import refit

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
OFFLINE = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
MEASURE = """<script>
const all = [...document.querySelectorAll("table, figure, dl")];
const edge = document.documentElement.clientWidth;
const beyond = all.filter(each => each.getBoundingClientRect().right > edge);
document.documentElement.textContent =
  JSON.stringify([innerWidth, all.length, beyond.map(each => each.className)]);
</script>"""

pytestmark = pytest.mark.skipif(BROWSER is None, reason="chromium is not on the PATH")


def browse(page, *flags):
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    own = [f"--user-data-dir={page.parent / 'profile'}", *(["--no-sandbox"] if as_root else [])]
    command = [BROWSER, *OFFLINE, *own, "--dump-dom", *flags, page.as_uri()]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True)


def test_nothing_runs_off_a_screen_of_500_pixels(tmp_path):
    instance = refit(
        Calendar("2026-12-21", "day"), name="Afloat_and_alongside_the_fitting_out_quay"
    )
    [ferry] = instance.projects
    blast = ferry.tasks[0].replace(work=(200_000, 250_000, 300_000, 400_000))
    instance = instance.replace(
        projects=[ferry.replace(tasks=[blast, *ferry.tasks[1:]])],
        resources=[frccp.Resource("dock", 5e4, 1e4, 1e4, 1e4, costs=(20, 30, 40))],
    )
    arrays = instance.arrays
    late = frccp.Plan.from_slots(instance, arrays.step_slots(arrays.latest_steps))
    frccp.report(instance, late, earlier=earliest(instance).plan, now=2).write(
        page := tmp_path / "report.html"
    )
    html = re.sub("<meta http-equiv.*>", "", page.read_text(encoding="utf-8"))
    page.write_text(html.replace("<details", "<details open") + MEASURE, encoding="utf-8")
    width, count, beyond = json.loads(Page(browse(page, "--window-size=500,900").stdout).text)
    assert (width, beyond) == (500, [])
    assert count >= 15


def test_the_report_opens_draws_and_prints(tmp_path):
    page, picture, printed = (tmp_path / f"report.{kind}" for kind in ("html", "png", "pdf"))
    named_after(AWKWARD_NAMES[:3]).write(page)
    outputs = f"--screenshot={picture}", f"--print-to-pdf={printed}"
    browser = browse(page, "--enable-logging=stderr", "--window-size=1000,5500", *outputs)
    assert "CONSOLE" not in browser.stderr  # blocked resources and broken SVG are logged there
    shown = Page(browser.stdout)
    assert not {"script", "img"} & set(shown.tags)
    assert f"Capacity report: {AWKWARD_NAMES[0]}" in shown.texts
    assert shown.tags.count("figure") == 5

    # Bars cover far more than the keys and the guide, which have the same colour.
    in_bars = np.abs(imread(picture)[:, :, :3] - to_rgb(DEGREE_COLORS[0])).max(axis=2) < 0.01
    assert in_bars.sum() > 20_000
    assert printed.read_bytes().startswith(b"%PDF")
