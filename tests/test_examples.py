"""The examples for other optimisers run, and find good plans."""

import re
import subprocess
import sys

import pytest

import frccp_fast as frccp
from tests.builders import ROOT

SCRIPTS = sorted((ROOT / "examples" / "optimisers").glob("*.py"))


@pytest.fixture(scope="module")
def annealed():
    return frccp.solve(frccp.generate(projects=3, tasks=10, seed=1), moves=200_000).value


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_an_example_comes_near_the_annealer(script, annealed, tmp_path):
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert float(re.search(r"cost ([\d.]+)", done.stdout)[1]) < 1.15 * annealed
