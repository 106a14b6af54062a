"""Small studies, and ways to run and compare them."""

import subprocess
import sys
import time
from concurrent.futures import Future

import frccp_fast as frccp
from frccp_fast.studies.running.batch import run_batch
from frccp_fast.studies.running.sweep import complete
from frccp_fast.studies.store import database

_CLOCKS = ("seconds", "search_seconds")


class InlinePool:
    """Makes the runs in this process, and remembers them."""

    def __init__(self):
        self.batches = []

    def size(self):
        return 1

    def submit(self, batch, instances):
        self.batches.append(batch)
        future = Future()
        future.set_result(run_batch(batch, instances))
        return future

    def result(self, future):
        return future.result()

    def close(self):
        pass


def sweep_here(study, store, pool=None):
    """The study's runs, and how many were made now."""
    seen = []
    with database.writing(store, lambda: None) as db:
        number = complete(study, db, pool or InlinePool(), seen.append)
    return frccp.Runs(store, number), seen[-1].done - seen[-1].reused


def small(seed=1):
    return frccp.generate(projects=1, tasks=6, resources=2, slack=3, utilisation=1.1, seed=seed)


def study_file(folder, seeds=3, moves=300, top=""):
    for seed in (1, 2):
        frccp.write(small(seed), folder / f"case{seed}.json")
    (path := folder / "study.toml").write_text(
        f'instances = ["case*.json"]\nseeds = {seeds}\n{top}\n'
        f"[solve]\nmoves = {moves}\n[factors]\nbeta = [0.5, 0.8]\n"
    )
    return path


def timeless(runs):
    return [{key: value for key, value in row.items() if key not in _CLOCKS} for row in runs]


def start(*arguments, **options):
    command = [sys.executable, "-m", "frccp_fast", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, start_new_session=True, **pipes, **options)


def wait_until(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


def stored(store):
    return len(frccp.read_runs(store)) if store.exists() else 0
