"""SIGTERM, which Slurm and Docker send, counts as Ctrl-C in commands, and only there."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

import frccp_fast as frccp
from frccp_fast.cli.signals import handling_stop_requests
from frccp_fast.cli.watching import watching
from tests import builders, plain

CASE = builders.CASES / "grid-3x20.json"

# The command as it is, but with the progress that it would draw on a terminal.
WATCHED = """
import sys, frccp_fast.cli.watching as watching
watching.ProgressBar.show = lambda self, done, text: print("progress", file=sys.stderr, flush=True)
from frccp_fast.cli import main
main()
"""


def terminated(*arguments, when=lambda process: True, **options):
    """Sent as a job scheduler does: more than once, and to every process."""
    command = [sys.executable, "-c", WATCHED, *map(str, arguments), "--time-limit=600", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes, **options) as process:
        try:
            own, shown = psutil.Process(process.pid), 0
            while shown < 12 or not when(own):
                line = process.stderr.readline()
                assert line
                shown += line == "progress\n"
            for each in (own, *own.children(), own):
                with suppress(psutil.NoSuchProcess):
                    each.terminate()
            printed, errors = process.communicate(timeout=240)
        finally:
            process.kill()
    assert (process.returncode, "Traceback" in errors) == (130, False), errors
    return json.loads(printed)


@pytest.mark.posix
@pytest.mark.parametrize("method", ["anneal", "milp"])
def test_solve_writes_its_plan_also_in_a_background_job(method, tmp_path):
    printed = terminated(
        *("solve", CASE, "--method", method, "--out", tmp_path / "plan.json"),
        when=lambda process: method == "anneal" or process.children(),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
    )
    assert printed["stop_reason"] == "interrupted"
    instance = frccp.read(CASE)
    fractions = frccp.read_plan(tmp_path / "plan.json", instance).fractions
    plain.assert_feasible(instance, fractions)
    assert printed["scores"]["cost"] == pytest.approx(plain.scores(instance, fractions).cost)


@pytest.mark.posix
def test_a_series_writes_the_plans_that_it_has(tmp_path):
    printed = terminated("pareto", CASE, "--out", tmp_path)
    written = [plan["file"] for plan in printed["plans"]]
    assert written == sorted(path.name for path in tmp_path.glob("plan-*.json")) != []


def test_an_echo_of_the_signal_is_no_second_ctrl_c():
    with watching() as watch:
        watch.finish()
        signal.raise_signal(signal.SIGTERM)
        signal.raise_signal(signal.SIGTERM)
        assert watch.interrupted
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


def test_any_other_command_is_interrupted_and_tidies_up(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGTERM))
    assert cli("generate", "--out", tmp_path / "case.json").exit_code == 130
    assert list(tmp_path.iterdir()) == []


def test_a_hosts_own_handler_stays():
    seen = []
    before = signal.signal(signal.SIGTERM, lambda *_: seen.append("host"))
    try:
        with handling_stop_requests():
            signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, before)
    assert seen == ["host"]


def test_the_python_interface_installs_no_handler(yard, monkeypatch, tmp_path):
    monkeypatch.setattr(signal, "signal", lambda *_: pytest.fail("a handler was installed"))
    assert frccp.solve(yard, moves=100).moves
    assert len(frccp.sweep(frccp.Study(yard, solve={"moves": 10}), tmp_path / "runs.db")) == 1
