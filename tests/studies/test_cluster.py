"""A real scheduler and two worker processes, all on loopback."""

import os
import socket

import dask
import psutil
import pytest
from distributed import Client, LocalCluster

import frccp_fast as frccp
from frccp_fast.studies.running import cluster as remote
from tests.studies.sweeps import study_file, sweep_here, timeless, wait_until

LOOPBACK = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}


def loopback_cluster(workers):
    """Without the dashboard, though Dask still opens that port for its health checks."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        scheduler_kwargs={"dashboard": False},
        silence_logs=50,
        **LOOPBACK,
    )


@pytest.fixture(scope="module")
def client():
    with (
        dask.config.set({"distributed.worker.profile.enabled": False}),
        loopback_cluster(2) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Its files are gone before it runs: workers need no shared disk."""
    folder = tmp_path_factory.mktemp("study")
    study = frccp.read_study(study_file(folder, seeds=25, moves=10_000))
    for path in folder.iterdir():
        path.unlink()
    return study


@pytest.fixture(scope="module")
def local(study, tmp_path_factory):
    return timeless(sweep_here(study, tmp_path_factory.mktemp("local") / "runs.db")[0])


def test_a_cluster_gives_the_local_rows_and_gets_each_instance_once(
    client, study, local, tmp_path, monkeypatch
):
    sent, submit = [], client.submit

    def watched(function, *arguments, **options):
        sent.extend(argument for argument in arguments if isinstance(argument, bytes))
        return submit(function, *arguments, **options)

    monkeypatch.setattr(client, "submit", watched)
    assert timeless(frccp.sweep(study, tmp_path / "runs.db", client=client)) == local
    assert sent == [source.packed for source in study.files]
    wait_until(lambda: not client.cluster.scheduler.tasks)


def test_the_command_takes_a_schedulers_address(client, tmp_path, cli):
    path, store = study_file(tmp_path), tmp_path / "runs.db"
    done = cli("sweep", path, "--store", store, "--scheduler", client.scheduler.address)
    assert done.exit_code == 0
    local, _ = sweep_here(frccp.read_study(path), tmp_path / "local.db")
    assert timeless(frccp.read_runs(store)) == timeless(local)


def test_a_killed_worker_changes_no_row(client, study, local, tmp_path):
    alive = list(client.run(os.getpid).values())

    def kill_one(progress):
        if progress.done and len(alive) == 2:
            assert progress.done < progress.total
            psutil.Process(alive.pop()).kill()

    runs = frccp.sweep(study, tmp_path / "runs.db", client=client, callback=kill_one)
    assert len(alive) == 1
    assert timeless(runs) == local


def test_a_cluster_without_workers_is_waited_for_until_it_is_lost(study, tmp_path):
    waits = []
    with loopback_cluster(0) as cluster, dask.config.set({"distributed.comm.timeouts.connect": 1}):

        def close_it(progress):
            waits.append(progress.waiting_for)
            if len(waits) == 2:
                cluster.close()

        with pytest.raises(frccp.InputError, match="scheduler was lost"):
            frccp.sweep(
                study, tmp_path / "runs.db", scheduler=cluster.scheduler_address, callback=close_it
            )
    assert waits[0] == "workers"


def test_a_scheduler_that_does_not_answer_is_named(study, tmp_path, monkeypatch):
    monkeypatch.setattr(remote, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(frccp.InputError, match=f"no Dask scheduler answers at {address}"):
            frccp.sweep(study, tmp_path / "runs.db", scheduler=address)
    assert not list(tmp_path.iterdir())
