"""What only a real process shows: signals, terminals, encodings and imports."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

import frccp_fast as frccp
from frccp_fast.cli.watching import watching
from tests import builders, plain

FRCCP = [sys.executable, "-m", "frccp_fast"]
CASE = builders.CASES / "grid-3x20.json"


@pytest.fixture(autouse=True)
def _ctrl_c_works():
    """A test run in the background inherits, and would pass on, an ignored Ctrl-C."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@contextmanager
def started(*args, **settings):
    with subprocess.Popen([*FRCCP, *map(str, args)], stdout=subprocess.PIPE, **settings) as process:
        try:
            yield process
        finally:
            process.kill()


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", *FRCCP[1:], "--help"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    packages = {line.split("|")[-1].strip().split(".")[0] for line in imports.splitlines()}
    assert "click" in packages
    assert not packages & {"numpy", "numba", "scipy", "matplotlib", "openpyxl", "highspy"}


@pytest.mark.posix
def test_ctrl_c_on_a_terminal_writes_the_best_plan(tmp_path):
    screen, terminal = os.openpty()
    flags = "--time-limit", 600, "--out", tmp_path / "plan.json", "--json"
    with started("solve", CASE, *flags, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while shown.count(b"best") < 4:  # The progress bar has been drawn a few times.
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        printed = json.loads(process.communicate(timeout=120)[0])
    os.close(screen)
    assert (process.returncode, printed["stop_reason"]) == (130, "interrupted")
    instance = frccp.read(CASE)
    fractions = frccp.read_plan(tmp_path / "plan.json", instance).fractions
    plain.assert_feasible(instance, fractions)
    assert printed["scores"]["cost"] == pytest.approx(plain.scores(instance, fractions).cost)


@pytest.mark.posix
def test_compiling_is_announced_and_ctrl_c_ends_it_quietly(tmp_path):
    (out := tmp_path / "plan.json").write_text("earlier")
    cold = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    with started(
        "solve", CASE, "--out", out, "--overwrite", stderr=subprocess.PIPE, env=cold
    ) as process:
        assert process.stderr.readline().startswith(b"Compiling")
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=120) == (b"", b"")
    assert (process.returncode, out.read_text()) == (-signal.SIGINT, "earlier")


def test_ctrl_c_waits_for_the_compiler_once_there_is_a_plan():
    progress = frccp.Progress(seconds=1, moves=1000, best=5, bound=None, done=0.5)
    with watching() as watch:
        assert not watch(progress)
        watch.enter_compiler()
        signal.raise_signal(signal.SIGINT)
        watch.leave_compiler()
        assert watch(progress)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.posix
def test_a_plan_can_be_appended_to_standard_output_of_a_legacy_console(yard, tmp_path):
    frccp.write(yard.replace(name="Werft 船"), path := tmp_path / "yard.json")
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("a") as stdout:
        done = subprocess.run(
            [*FRCCP, "solve", path, "--moves=100", "--out=/dev/stdout"],
            stdout=stdout,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONIOENCODING": "cp437"},
            check=True,
        )
    earlier, plan = log.read_text().split("\n", 1)
    assert (earlier, json.loads(plan)["format"]) == ("earlier", "frccp-plan")
    assert rb"Werft \u8239: 2 projects" in done.stderr
    assert b"\r" not in done.stderr
