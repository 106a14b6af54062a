import math
import os
import threading

import numba
import pytest

from frccp_fast.kernels import threads
from frccp_fast.kernels.threads import available_threads, cgroup_cores, map_in_threads

V1 = {"cpu.cfs_quota_us": "300000\n", "cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, 1.5),
        ("0::/", {"cpu.max": "max 100000\n"}, math.inf),
        ("0::/a/b", {"a/cpu.max": "100000 50000", "a/b/cpu.max": "800000 100000"}, 2),
        ("0::/a/b", {"a/c/cpu.max": "100000 100000"}, math.inf),
        ("3:cpu,cpuacct:/docker/x", {f"cpu,cpuacct/{name}": V1[name] for name in V1}, 3),
        ("4:memory:/\n3:cpuacct,cpu:/x", {f"cpu/x/{name}": V1[name] for name in V1}, 3),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, math.inf),
        (None, {}, math.inf),
    ],
)
def test_quotas_of_both_cgroup_versions(tmp_path, groups, files, cores):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cgroup_cores(tmp_path) == cores


@pytest.mark.parametrize(
    ("affinity", "quota", "setting", "expected"),
    [(3, math.inf, 64, 3), (64, 4.0, 64, 4), (64, 0.2, 64, 1), (8, 8, 2, 2)],
)
def test_the_tightest_limit_sets_the_threads(monkeypatch, affinity, quota, setting, expected):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(affinity), raising=False)
    monkeypatch.setattr(threads, "cgroup_cores", lambda: quota)
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", setting)
    assert available_threads() == expected


def test_items_run_side_by_side_and_keep_their_order():
    meeting = threading.Barrier(3, timeout=60)

    def square(number):
        meeting.wait()
        return number**2

    assert map_in_threads(square, range(6), 3) == [0, 1, 4, 9, 16, 25]


def test_an_error_in_any_thread_reaches_the_caller():
    meeting, caller = threading.Barrier(2, timeout=60), threading.current_thread()

    def fail_elsewhere(_):
        meeting.wait()
        if threading.current_thread() is not caller:
            raise MemoryError

    with pytest.raises(MemoryError):
        map_in_threads(fail_elsewhere, range(2), 2)


def test_the_caller_does_the_work_where_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert map_in_threads(abs, [-1, -2, -3], 3) == [1, 2, 3]
