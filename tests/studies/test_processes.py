"""Sweeps in real processes, disturbed in the ways that long ones are."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

import frccp_fast as frccp
from frccp_fast.studies.store import database
from tests.studies.sweeps import start, stored, study_file, sweep_here, timeless, wait_until

SEEDS = 40
RUNS = 4 * SEEDS


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return study_file(tmp_path_factory.mktemp("study"), SEEDS, 20_000, "keep_plans = true")


@pytest.fixture(scope="module")
def undisturbed(study):
    return timeless(sweep_here(frccp.read_study(study), study.with_suffix(".db"))[0])


@pytest.fixture
def store(tmp_path):
    return tmp_path / "runs.db"


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def assert_resumes(study, store, undisturbed):
    kept = list(frccp.read_runs(store))
    assert 0 < len(kept) < RUNS
    runs, made = sweep_here(frccp.read_study(study), store)
    assert made == RUNS - len(kept)
    assert timeless(runs) == undisturbed
    rows = list(runs)
    assert all(row in rows for row in kept)


@pytest.mark.posix
@pytest.mark.parametrize(("blow", "code"), [("SIGKILL", -9), ("SIGINT", 130), ("SIGTERM", 130)])
def test_a_stopped_sweep_resumes_to_the_same_rows(blow, code, study, store, undisturbed):
    with start("sweep", study, "--store", store, "--workers", 1) as sweep:
        wait_until(lambda: stored(store))
        [worker] = psutil.Process(sweep.pid).children()
        os.killpg(sweep.pid, getattr(signal, blow))
        assert "Traceback" not in sweep.communicate()[1]
    assert sweep.returncode == code
    wait_until(lambda: has_ended(worker))
    assert_resumes(study, store, undisturbed)


def test_a_worker_in_a_long_run_dies_with_its_parent(tmp_path, store):
    path = study_file(tmp_path)
    path.write_text('instances = "case1.json"\nfactors.moves = [10, 1e15]')
    with start("sweep", path, "--store", store, "--workers", 1) as sweep:
        wait_until(lambda: stored(store))
        # On Windows an environment's Python starts the real one as its child.
        *_, worker = psutil.Process(sweep.pid).children(recursive=True)
        sweep.kill()
    try:
        wait_until(lambda: has_ended(worker), seconds=60)
    finally:
        with suppress(psutil.NoSuchProcess):
            worker.kill()
    assert stored(store) == 1


def test_a_killed_worker_is_replaced(study, store, undisturbed):
    others, killed = set(psutil.Process().children()), []

    def kill_one(progress):
        if progress.done and not killed:
            killed.append((set(psutil.Process().children()) - others).pop())
            killed[0].kill()

    assert timeless(frccp.sweep(study, store, workers=2, callback=kill_one)) == undisturbed
    assert killed
    assert set(psutil.Process().children()) <= others


@pytest.mark.posix
def test_a_full_disk_loses_nothing(study, store, undisturbed):
    import resource

    def small_disk():
        """Room for the study and some of its runs, but not for all their plans."""
        resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000))

    with start("sweep", study, "--store", store, "--workers", 1, preexec_fn=small_disk) as sweep:
        assert "free some disk space" in sweep.communicate()[1]
    assert sweep.returncode == 2
    assert_resumes(study, store, undisturbed)


def test_a_second_sweep_waits_and_duplicates_nothing(study, store, undisturbed):
    arguments = ("sweep", study, "--store", store, "--workers", 1, "--json")
    with database.writing(store, lambda: None):
        sweeps = [start(*arguments), start(*arguments)]
        for sweep in sweeps:
            assert "Waiting" in sweep.stderr.readline()
    made = [json.loads(sweep.communicate()[0])["made"] for sweep in sweeps]
    assert sorted(made) == [0, RUNS]
    assert timeless(frccp.read_runs(store)) == undisturbed
    assert list(store.parent.iterdir()) == [store]


def test_a_script_needs_no_main_guard(tmp_path):
    study_file(tmp_path)
    (tmp_path / "script.py").write_text(
        "import frccp_fast as frccp\nprint('once')\n"
        "print(len(frccp.sweep('study.toml', 'runs.db', workers=1)))"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([b"once", b"12"], b"")


def test_the_exit_code_tells_of_failed_runs(tmp_path, store, cli):
    path = study_file(tmp_path, seeds=1)
    path.write_text(path.read_text() + "deadlines = [0, -4]")
    done = cli("sweep", path, "--store", store, "--workers", 1)
    assert done.exit_code == 1
    assert "8 runs: 4 made, 0 already stored, 4 failed" in done.stdout
    assert "cannot be met" in done.stderr


def test_a_callback_sees_the_time_left_and_can_stop_the_sweep(study, store):
    seen = []

    def stop_when_known(progress):
        seen.append(progress)
        return progress.seconds_left is not None

    runs = frccp.sweep(study, store, workers=1, callback=stop_when_known)
    assert seen[-1].seconds_left > 0
    assert len(runs) == seen[-1].done < seen[-1].total == RUNS
