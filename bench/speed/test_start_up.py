"""Whole processes, from launch to exit."""

import json
import os
import subprocess
import sys

import pytest

import frccp_fast as frccp
from tests import plain
from tests.builders import ROOT, YARD


def _command(*args, **environment):
    command = [sys.executable, "-m", "frccp_fast", *map(str, args)]
    settings = {**os.environ, **environment}
    return lambda: subprocess.check_output(command, cwd=ROOT, env=settings, text=True)


def _tiny_solve(folder, **environment):
    options = "--moves", 1000, "--json", "--out", folder / "plan.json"
    return _command("solve", YARD, *options, **environment)


def _check(output, folder):
    yard = frccp.read(YARD)
    fractions = frccp.read_plan(folder / "plan.json", yard).fractions
    plain.assert_feasible(yard, fractions)
    assert json.loads(output)["scores"] == pytest.approx(plain.scores(yard, fractions)._asdict())


def test_help(measure):
    assert "solve" in measure("Start-up", "frccp --help", "process", _command("--help"), rounds=10)


def test_tiny_solve(measure, tmp_path):
    solve = _tiny_solve(tmp_path)
    solve()
    _check(measure("Start-up", "a tiny solve", "process", solve, rounds=5), tmp_path)


def test_first_compilation(measure, tmp_path):
    solve = _tiny_solve(tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "cache"))
    _check(measure("Start-up", "the same, compiling first", "process", solve, rounds=1), tmp_path)
    assert any((tmp_path / "cache").rglob("*.nbi"))
