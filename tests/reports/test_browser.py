"""The page in headless Chromium."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from frccp_fast.reports.charts.profile import DEGREE_COLORS
from tests.reports.cases import AWKWARD_NAMES, Page, named_after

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

pytestmark = pytest.mark.skipif(BROWSER is None, reason="chromium is not on the PATH")


def test_the_report_opens_draws_and_prints(tmp_path):
    page, picture, printed = (tmp_path / f"report.{kind}" for kind in ("html", "png", "pdf"))
    named_after(AWKWARD_NAMES[:3]).write(page)
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    browser = subprocess.run(
        [
            BROWSER,
            *OFFLINE,
            *(["--no-sandbox"] if as_root else []),
            f"--user-data-dir={tmp_path / 'profile'}",
            "--enable-logging=stderr",
            "--window-size=1000,4000",
            "--dump-dom",
            f"--screenshot={picture}",
            f"--print-to-pdf={printed}",
            page.as_uri(),
        ],
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        check=True,
    )
    assert "CONSOLE" not in browser.stderr  # blocked resources and broken SVG are logged there
    shown = Page(browser.stdout)
    assert not {"script", "img"} & set(shown.tags)
    assert f"Capacity report: {AWKWARD_NAMES[0]}" in shown.texts
    assert shown.tags.count("figure") == 5

    # Bars cover far more than the keys and the guide, which have the same colour.
    in_bars = np.abs(imread(picture)[:, :, :3] - to_rgb(DEGREE_COLORS[0])).max(axis=2) < 0.01
    assert in_bars.sum() > 20_000
    assert printed.read_bytes().startswith(b"%PDF")
